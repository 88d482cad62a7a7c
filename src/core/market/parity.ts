// Put-call parity, C - P = B·(F - K), as a regression on strike (Shimko 1993, eq. A1), here weighted by
// the spreads and robust to wrong quotes.
import type { Quote } from '../chain/types';
import { memoize, minBy } from '../common/collections';
import { plural } from '../common/format';
import { fitRobustLine, type Line, type Measurement } from '../numeric/robust-line';
import { within } from './estimates';
import { quotedPrices, type QuotedPrice } from './quoted-prices';
import type { Estimate, Series } from './types';

/** `x` is the strike and `y` the call less the put. */
export interface ParityPair extends Measurement {
  readonly call: QuotedPrice;
  readonly put: QuotedPrice;
}

/** A discount factor from one expiry alone. */
export interface DiscountEvidence {
  readonly discount: number;
  readonly standardError: number;
  /** What the truth can be relied on to lie within: wider, for quotes may all lean one way in their spreads. */
  readonly margin: number;
}

/** One market maker's model sets a whole expiry, so hundreds of strikes are not hundreds of opinions. */
const INDEPENDENT_STRIKES = 12;
/** With fewer pairs, a small scatter is luck. */
const PAIRS_TO_TRUST_SCATTER = 6;
/** The scatter, in tolerances, of mids that lie anywhere in the middle half of their spreads. */
const LEAST_SCATTER = 0.3;
export const MARGIN_IN_ERRORS = 4;
/** The least tolerance of a pair of single prices, in those of the pair at the money. */
const DRIFT = 5;
const PLAUSIBLE_DISCOUNT = { low: 0.1, high: 1.25 };

/** The strikes with both a call and a put price, ascending. */
export const parityPairs = memoize((series: Series): ParityPair[] => {
  const { calls, puts } = quotedPrices(series);
  const pairs: ParityPair[] = [];
  let next = 0;
  for (const call of calls) {
    const { strike } = call.quote;
    while (next < puts.length && puts[next].quote.strike < strike) next++;
    if (next === puts.length || puts[next].quote.strike !== strike) continue;
    const put = puts[next++];
    const tolerance = Math.sqrt(call.tolerance * call.tolerance + put.tolerance * put.tolerance);
    // A repeated strike counts once.
    while (next < puts.length && puts[next].quote.strike === strike) next++;
    pairs.push({ x: strike, y: call.mid - put.mid, tolerance, call, put });
  }
  if (series.basis !== 'price') {
    // Half the ask overstates an option with no bid, at both ends, which would tilt the line.
    const bid = pairs.filter(({ call, put }) => call.bid > 0 && put.bid > 0);
    return bid.length >= PAIRS_TO_TRUST_SCATTER ? bid : pairs;
  }
  // Single prices are from different moments, and the underlying's moves between them touch every strike.
  const drift = DRIFT * (minBy(pairs, ({ tolerance }) => tolerance)?.tolerance ?? 0);
  return pairs.map((pair) => ({ ...pair, tolerance: Math.max(pair.tolerance, drift) }));
});

export function pairsWithout(
  pairs: readonly ParityPair[],
  excluded: ReadonlyMap<Quote, string>,
): ParityPair[] {
  return pairs.filter(({ call, put }) => !excluded.has(call.quote) && !excluded.has(put.quote));
}

export function discountFromParity(pairs: readonly ParityPair[]): DiscountEvidence | null {
  if (pairs.length < 3) return null;
  const line = fitRobustLine(pairs);
  const discount = -line.slope;
  if (!(discount > PLAUSIBLE_DISCOUNT.low && discount < PLAUSIBLE_DISCOUNT.high)) return null;
  const { standardError, margin } = errorsOf(line, line.slopeError);
  return { discount, standardError, margin };
}

export function forwardFromParity(pairs: readonly ParityPair[], discount: Estimate): Estimate | null {
  if (pairs.length === 0) return null;
  const line = fitRobustLine(pairs, -discount.value);
  const forward = line.centre + line.level / discount.value;
  const fromDiscount = Math.abs(line.level) * (1 / discount.low - 1 / discount.high);
  return parityEstimate(
    forward,
    errorsOf(line, line.levelError).margin / discount.value + fromDiscount,
    line,
  );
}

/** With premiums in coin, C - P = 1 - K/F, and so each pair gives 1/F outright. */
export function forwardFromCoinParity(pairs: readonly ParityPair[]): Estimate | null {
  if (pairs.length === 0) return null;
  const inverses = pairs.map(({ x, y, tolerance }) => ({ x, y: (1 - y) / x, tolerance: tolerance / x }));
  const line = fitRobustLine(inverses, 0);
  return parityEstimate(1 / line.level, errorsOf(line, line.levelError).margin / line.level ** 2, line);
}

export function parityOrigin(strikes: number): string {
  return `from put-call parity on ${plural(strikes, 'strike')}`;
}

function parityEstimate(forward: number, margin: number, { count }: Line): Estimate | null {
  return forward > margin ? within(forward, margin, 'parity', parityOrigin(count)) : null;
}

function errorsOf({ scatter, count }: Line, unitError: number): Omit<DiscountEvidence, 'discount'> {
  const error = unitError * Math.sqrt(Math.max(count / INDEPENDENT_STRIKES, 1));
  const trusted = count >= PAIRS_TO_TRUST_SCATTER ? scatter : Math.max(scatter || 0, 2 * LEAST_SCATTER);
  return {
    standardError: error * trusted,
    margin: MARGIN_IN_ERRORS * error * Math.max(trusted, LEAST_SCATTER),
  };
}
