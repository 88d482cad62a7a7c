import type { Chain, Quote } from '../chain/types';
import { memoize } from '../common/collections';
import type { Slice } from '../market/types';
import { volatilityAt, type Tradable } from './book';
import { exhibitOf, type Exhibit } from './exhibit';
import { cellWriter, roundTo } from './number-style';
import { leastShifts, type LinearSolver, type Shift } from './repair-program';
import { findCalendarTrades, surfacesOf } from './rules/calendar';
import { findSliceTrades } from './rules/slice';
import { enabledTrades, type Settings } from './settings';
import type { Trade } from './trade';

/** Each round adds the worst breach of every quote, so even a noisy surface is done in a few dozen. */
const MOST_ROUNDS = 200;
/** Between equal changes, the one to a blamed quote wins. Too small to move the optimum. */
const BLAMED_DISCOUNT = 1e-6;

export type PriceCell = 'bid' | 'ask' | 'price' | 'volatility';
export type NewValues = Partial<Record<PriceCell, number>>;

export interface RepairContext {
  /** The file as it stands, for the way that it writes numbers. */
  readonly stepOf: (quote: Quote, cell: PriceCell) => number;
  readonly settings: Settings;
  readonly isBlamed: (quote: Quote) => boolean;
  readonly solve: LinearSolver;
}

export function stepsOf(chain: Chain): RepairContext['stepOf'] {
  const known = new Map<string, number>();
  return (quote, cell) => {
    const key = `${quote.line} ${quote.type} ${quote.strike} ${cell}`;
    const step =
      known.get(key) ?? cellWriter(chain, quote.line, quote.fields[cell] ?? 0, quote[cell] ?? 0).step;
    known.set(key, step);
    return step;
  };
}

/** A spread is rounded outwards, and a single price by no more than its slack, so neither undoes the repair. */
function shifted(item: Tradable, { down, up }: Shift, { stepOf }: RepairContext): Tradable {
  const { quote, basis } = item;
  const isNoise = (shift: number): boolean => Math.abs(shift) < item.slack / 1e3;
  if (basis === 'quoted') {
    const bid = isNoise(down) ? item.bid : roundTo(item.bid - down, stepOf(quote, 'bid'), 'down');
    const ask = isNoise(up) ? item.ask : roundTo(item.ask + up, stepOf(quote, 'ask'), 'up');
    return { ...item, bid: bid > 0 ? bid : -Infinity, ask };
  }
  if (isNoise(up - down)) return item;
  const exact = item.bid + up - down;
  const price = basis === 'single' ? roundTo(exact, item.tick || stepOf(quote, 'price'), 'nearest') : exact;
  return { ...item, bid: price, ask: price };
}

function newValuesOf(before: Tradable, after: Tradable, slice: Slice, context: RepairContext): NewValues {
  const { quote, basis } = before;
  if (basis === 'quoted') {
    return {
      ...(after.bid !== before.bid && { bid: Math.max(after.bid, 0) }),
      ...(after.ask !== before.ask && { ask: after.ask }),
    };
  }
  if (after.bid === before.bid) return {};
  if (basis === 'single') return { price: after.bid };
  const volatility = volatilityAt(slice, quote, after.bid);
  return volatility === null
    ? {}
    : { volatility: roundTo(volatility, context.stepOf(quote, 'volatility'), 'nearest') };
}

/** The breaches with the `moved` quotes in place, stated in the quotes as they were. */
function tradesAfter(
  exhibits: readonly Exhibit[],
  moved: ReadonlyMap<Tradable, Tradable>,
  settings: Settings,
): Trade[] {
  const books = new Map(
    exhibits.map(({ slice, live }) => {
      const [call, put] = [live.call, live.put].map((side) => side.map((item) => moved.get(item) ?? item));
      return [slice, { call, put }];
    }),
  );
  const bookFor = (slice: Slice): Exhibit['live'] => books.get(slice) ?? { call: [], put: [] };
  const trades = [
    ...exhibits.flatMap(({ slice, terms }) => findSliceTrades(bookFor(slice), terms)),
    ...surfacesOf([...books.keys()]).flatMap((surface) =>
      (['call', 'put'] as const).flatMap((type) =>
        findCalendarTrades(
          surface,
          type,
          surface.expiries.map(({ slice }) => bookFor(slice)[type]),
        ),
      ),
    ),
  ];
  const originals = new Map([...moved].map(([before, after]) => [after, before]));
  return enabledTrades(trades, settings).map((trade) => ({
    ...trade,
    positions: trade.positions.map(({ item, quantity }) => ({ item: originals.get(item) ?? item, quantity })),
  }));
}

/** What a change of one unit of premium counts for: one over the forward. */
function unitWeight({ slice, live }: Exhibit): number {
  const side = live.call.length > 0 ? live.call : live.put;
  return slice.premiumInUnderlying ? 1 : 1 / (slice.forward?.value ?? side[side.length >> 1].strike);
}

/** Repairs the expiries of one underlying at one time, with their forwards held fixed. */
export function repairGroup(slices: readonly Slice[], context: RepairContext): Map<Quote, NewValues> {
  const exhibits = slices.map((slice) => exhibitOf(slice, context.settings, 'exact'));
  const homes = new Map(
    exhibits.flatMap((exhibit) =>
      [...exhibit.live.call, ...exhibit.live.put].map((item) => [item, exhibit] as const),
    ),
  );
  const homeOf = (item: Tradable): Exhibit => homes.get(item) ?? exhibits[0];
  const weightOf = memoize(
    (item: Tradable) => unitWeight(homeOf(item)) * (context.isBlamed(item.quote) ? 1 - BLAMED_DISCOUNT : 1),
  );

  let constraints: Trade[] = [];
  let moved = new Map<Tradable, Tradable>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const broken = tradesAfter(exhibits, moved, context.settings);
    if (broken.length === 0) break;
    constraints = constraints.concat(broken);
    const shifts = leastShifts(constraints, weightOf, context.solve);
    if (!shifts) break;
    moved = new Map([...shifts].map(([item, shift]) => [item, shifted(item, shift, context)]));
  }
  return new Map(
    [...moved].map(([before, after]) => [
      before.quote,
      newValuesOf(before, after, homeOf(before).slice, context),
    ]),
  );
}
