import { formatList, formatNumber, formatPercent } from '../../common/format';
import type { Distribution, Fit } from '../../density/types';
import type { ClosestOptions } from '../../studies/belief/closest-options';
import { breakEvens, costOf, tradedPrice, type Leg } from '../../studies/belief/position';
import { BINARY_PAYOUT, plainStrategies } from '../../studies/belief/strategies';
import type { Action, Column, Formatted, Table } from '../page';

/** Enough decimals to show a cent on a share, and a basis point on a currency or a coin. */
export function decimalsFor(level: number): Formatted {
  return { format: 'fixed', digits: Math.max(2, 2 - Math.floor(Math.log10(level)) + Number(level < 10)) };
}

export function legsTable(fit: Fit, { legs, match }: ClosestOptions, contractSize: number): Table {
  const { priceScale, slice, forward } = fit.priced;
  const typed = (value: number): number => Number((value / priceScale).toPrecision(12));
  const price = decimalsFor(forward.value / priceScale);
  const evens = breakEvens(legs).map((level) => formatNumber(level, 5));
  const inCoin = slice.premiumInUnderlying ? ', coin' : '';
  const sentences = [
    `They reproduce ${formatPercent(Math.max(match, 0), 0)} of the optimal payoff's variance`,
    evens.length > 0 ? ` and break even at ${formatList(evens)}.` : '.',
    ` A contract is ${formatNumber(contractSize)} of the underlying.`,
  ];
  return {
    kind: 'table',
    id: 'closest-options',
    title: 'The closest listed options',
    caption: sentences.join(''),
    columns: [
      { title: 'Trade' },
      { title: 'Contracts', format: 'count' },
      { title: 'Option' },
      { title: `Bid${inCoin}`, ...price },
      { title: `Ask${inCoin}`, ...price },
      {
        title: `Cost${inCoin}`,
        ...price,
        hint: 'At the ask to buy and the bid to sell. Negative is a credit',
      },
    ],
    rows: [
      ...legs.map((leg) => {
        const { contract, quantity } = leg;
        return {
          cells: [
            quantity > 0 ? 'Buy' : 'Sell',
            Math.round(Math.abs(quantity) / contractSize),
            `${contract.strike} ${contract.type}`,
            typed(contract.bid),
            typed(contract.ask),
            typed(quantity * tradedPrice(leg)),
          ],
          action: reveal(leg),
        };
      }),
      { cells: ['Net', '', '', '', '', typed(costOf(legs))], emphasised: true },
    ],
  };
}

export function strategiesTable(fit: Fit, belief: Distribution): Table {
  const { priceScale, slice, forward } = fit.priced;
  const price = decimalsFor(forward.value / priceScale);
  const inCoin = slice.premiumInUnderlying ? ', coin' : '';
  const gain = (title: string, hint: string): Column => ({ title, hint, ...decimalsFor(forward.value) });
  return {
    kind: 'table',
    id: 'strategies',
    title: 'Expected gain of plain strategies',
    caption:
      "At expiry and after the premium, for one unit, under the market's distribution and under your belief. " +
      `The binary pays ${BINARY_PAYOUT} outside its strikes. * Not listed, so priced from the fit.`,
    columns: [
      { title: 'Strategy' },
      { title: `Bid${inCoin}`, ...price },
      { title: `Ask${inCoin}`, ...price },
      gain('Buy: market', "Bought at the ask, under the market's distribution"),
      gain('Buy: belief', 'Bought at the ask, under your belief'),
      gain('Sell: market', "Sold at the bid, under the market's distribution"),
      gain('Sell: belief', 'Sold at the bid, under your belief'),
    ],
    rows: plainStrategies(fit, belief).map(({ name, strikes, listed, bid, ask, bought, sold }) => ({
      cells: [
        `${name} ${strikes.join('/')}${listed ? '' : ' *'}`,
        bid / priceScale,
        ask / priceScale,
        bought.market,
        bought.belief,
        sold.market,
        sold.belief,
      ],
    })),
  };
}

function reveal({ contract: { quote }, quantity }: Leg): Action | undefined {
  if (!quote) return undefined;
  const { bid, ask, price, strike } = quote.fields;
  return { kind: 'reveal', line: quote.line, field: (quantity > 0 ? ask : bid) ?? price ?? strike };
}
