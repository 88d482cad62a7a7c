// Where options may be American, one long expiry of a root tells its rate, and whether it is exercised early.
import { groupBy, memoize, minBy } from '../common/collections';
import { sumBy } from '../numeric/averages';
import { bendsParity, forwardNearTheMoney, solveCarry, type CarryFit } from './american-carry';
import { rateOf } from './estimates';
import { parityPairs } from './parity';
import { discountAtRate, USUAL_RATE } from './rates';
import type { Series } from './types';

/** The American solver is slow, so it runs on one expiry of each of the largest roots. */
const MAX_ANCHORS = 3;
const ANCHOR = { years: 1, leastPairs: 5 };

export interface Anchor {
  readonly series: Series;
  readonly fit: CarryFit;
}

export function anchorsOf(live: readonly Series[]): Anchor[] {
  const candidates = live.filter((series) => series.style?.value !== 'european' && series.years !== null);
  const size = (root: readonly Series[]): number => sumBy(root, (series) => series.quotes.length);
  return [...groupBy(candidates, (series) => series.root).values()]
    .sort((left, right) => size(right) - size(left))
    .slice(0, MAX_ANCHORS)
    .flatMap((root) => {
      const paired = root.filter((series) => parityPairs(series).length >= ANCHOR.leastPairs);
      const series = minBy(paired, ({ years }) => Math.abs(Math.log((years?.value ?? 0) / ANCHOR.years)));
      const fit = series && anchorFit(series);
      return fit ? [{ series, fit }] : [];
    });
}

const anchorFit = memoize((series: Series): CarryFit | null => {
  const pairs = parityPairs(series);
  if (!series.years || (!series.style && !bendsParity(pairs))) return null;
  const years = series.years.value;
  const { discount: stated } = series.stated;
  const rate = stated ? { value: rateOf(stated.value, years), error: 0 } : USUAL_RATE;
  const forward = forwardNearTheMoney(pairs, discountAtRate(rate.value, 0, years, ''));
  return forward && solveCarry(series, years, pairs, forward.value, rate);
});
