// The risk-neutral chance of ending below, between and above two prices.
import { isFailure } from '../../common/result';
import { cdfBounds, type Bounds } from '../../density/cdf-bounds';
import type { Fit } from '../../density/types';
import { isQuoted } from '../quoted';

export interface Chance {
  readonly fitted: number;
  /** What the bids and asks allow, whatever the model. Null where they cannot say. */
  readonly bounds: Bounds | null;
  /** A level of it lies beyond the quoted strikes. */
  readonly extrapolated: boolean;
}

interface RangeChances {
  readonly below: Chance;
  readonly between: Chance;
  readonly above: Chance;
}

/** `low` is at most `high`. The bounds between the two follow from those at each, so they hold but may be loose. */
export function rangeChances(fit: Fit, low: number, high: number): RangeChances {
  const bounds = cdfBounds(fit.priced);
  const upTo = (price: number): Chance => ({
    fitted: fit.distribution.cdf(price),
    bounds: isFailure(bounds) ? null : bounds.at(price),
    extrapolated: !isQuoted(fit, price),
  });
  const [below, belowHigh] = [upTo(low), upTo(high)];
  return { below, between: without(belowHigh, below), above: without(CERTAIN, belowHigh) };
}

const CERTAIN: Chance = { fitted: 1, bounds: { low: 1, high: 1 }, extrapolated: false };

/** The chance of one event but not of another that lies within it. */
function without(whole: Chance, part: Chance): Chance {
  return {
    fitted: whole.fitted - part.fitted,
    bounds: whole.bounds &&
      part.bounds && {
        low: Math.max(whole.bounds.low - part.bounds.high, 0),
        high: whole.bounds.high - part.bounds.low,
      },
    extrapolated: whole.extrapolated || part.extrapolated,
  };
}
