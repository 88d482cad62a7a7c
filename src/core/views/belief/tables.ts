import { formatList, formatNumber, formatPercent } from '../../common/format';
import type { Distribution, Fit } from '../../density/types';
import type { ClosestOptions } from '../../studies/belief/closest-options';
import { breakEvens, costOf, tradedPrice, type Leg } from '../../studies/belief/position';
import { binaryPayout, plainStrategies } from '../../studies/belief/strategies';
import { decimalsFor } from '../fit-parts';
import type { Action, Column, Table } from '../page';

/** How the file types premiums: present values or coin, as a bid and an ask or as one price. */
interface Premiums {
  readonly hasSpread: boolean;
  readonly quoteColumns: readonly Column[];
  column(title: string): Column;
  typed(value: number): number;
  quoteCells(quote: { readonly bid: number; readonly ask: number }): number[];
}

/** An underlying dearer than this still has its premiums shown to the cent. */
const CENT_LEVEL = 100;
/** Enough to undo the rounding of carrying a premium to expiry and back. */
const TYPED_DIGITS = 12;

export function legsTable(fit: Fit, { legs, match }: ClosestOptions, contractSize: number): Table {
  const premiums = premiumsOf(fit);
  const evens = breakEvens(legs).map((level) => formatNumber(level, 5));
  const sentences = [
    `They reproduce ${formatPercent(Math.max(match, 0), 0)} of the optimal payoff's variance`,
    evens.length > 0 ? ` and break even at ${formatList(evens)}.` : '.',
    contractSize === 1
      ? ' For whole contracts, set their size under Options.'
      : ` A contract is ${formatNumber(contractSize)} units of the underlying.`,
  ];
  const rows = legs.map((leg) => {
    const { contract, quantity } = leg;
    return {
      cells: [
        `${quantity > 0 ? 'Buy' : 'Sell'} ${contract.strike} ${contract.type}`,
        Math.round(Math.abs(quantity) / contractSize),
        ...premiums.quoteCells(contract),
        premiums.typed(quantity * tradedPrice(leg)),
      ],
      action: reveal(leg),
    };
  });
  const cost = costOf(legs);
  const net = [
    cost < 0 ? 'Net credit' : 'Net debit',
    '',
    ...premiums.quoteColumns.map(() => ''),
    premiums.typed(cost),
  ];
  return {
    kind: 'table',
    id: 'closest-options',
    title: 'The closest listed options',
    caption: sentences.join(''),
    columns: [
      { title: 'Trade' },
      { title: contractSize === 1 ? 'Units' : 'Contracts', format: 'count' },
      ...premiums.quoteColumns,
      { ...premiums.column('Cost'), hint: 'At the ask to buy and the bid to sell. Negative is a credit' },
    ],
    rows: [...rows, { cells: net, emphasised: true }],
  };
}

/** With one price, selling is the mirror image of buying and is left out. */
export function strategiesTable(fit: Fit, belief: Distribution): Table {
  const premiums = premiumsOf(fit);
  const format = decimalsFor(Math.min(fit.priced.forward.value, CENT_LEVEL));
  const gainColumns = (side: string, how: string): Column[] => [
    { title: `${side}: market`, hint: `${how}, under the market's distribution`, ...format },
    { title: `${side}: belief`, hint: `${how}, under your belief`, ...format },
  ];
  return {
    kind: 'table',
    id: 'strategies',
    title: 'Expected gain of plain strategies',
    caption:
      "At expiry and after the premium, for one unit, under the market's distribution and under your belief. " +
      `The binary pays ${formatNumber(binaryPayout(fit))} outside its strikes. * Not quoted, so priced from the fit.`,
    columns: [
      { title: 'Strategy' },
      ...premiums.quoteColumns,
      ...gainColumns('Buy', 'Bought at the ask'),
      ...(premiums.hasSpread ? gainColumns('Sell', 'Sold at the bid') : []),
    ],
    rows: plainStrategies(fit, belief).map((strategy) => {
      const { name, strikes, listed, bought, sold } = strategy;
      const gains = premiums.hasSpread ? [bought, sold] : [bought];
      return {
        cells: [
          `${name} ${strikes.join('/')}${listed ? '' : '*'}`,
          ...premiums.quoteCells(strategy),
          ...gains.flatMap((gain) => [gain.market, gain.belief]),
        ],
      };
    }),
  };
}

function premiumsOf({ priced: { priceScale, slice, forward } }: Fit): Premiums {
  const hasSpread = slice.basis === 'spread';
  const column = (title: string): Column => ({
    title: slice.premiumInUnderlying ? `${title}, coin` : title,
    ...decimalsFor(Math.min(forward.value / priceScale, CENT_LEVEL)),
  });
  const typed = (value: number): number => Number((value / priceScale).toPrecision(TYPED_DIGITS));
  return {
    hasSpread,
    quoteColumns: (hasSpread ? ['Bid', 'Ask'] : ['Price']).map(column),
    column,
    typed,
    quoteCells: ({ bid, ask }) => (hasSpread ? [bid, ask] : [ask]).map(typed),
  };
}

function reveal({ contract: { quote }, quantity }: Leg): Action | undefined {
  if (!quote) return undefined;
  const { bid, ask, price, strike } = quote.fields;
  return { kind: 'reveal', line: quote.line, field: (quantity > 0 ? ask : bid) ?? price ?? strike };
}
