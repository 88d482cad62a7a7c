// What is taken for granted about rates where the quotes do not tell.
import type { Prior } from './american-carry';
import { parityPairs } from './parity';
import type { Estimate, Series } from './types';

export const USUAL_RATE: Prior = { value: 0.03, error: 0.04 };
export const ROUGH_DISCOUNT = 'rough, since this expiry is too short or too thinly quoted to tell the rate';

const ANY_RATE = { low: -0.02, high: 0.15 };
/** A rate known less well than this is not known. */
const WORST_RATE_ERROR = 0.05;
const LONGEST_UNDATED_YEARS = 2;
/** No share is calmer than this. A straddle at the money is worth about 0.8 σ√T of the strike. */
const CALMEST_SHARE = 0.07;
const STRADDLE_PER_TOTAL_VOL = 0.8;

export function isRateKnown(error: number): boolean {
  return error < WORST_RATE_ERROR;
}

/** A range that holds at any plausible rate. */
export function unknownDiscount(series: Series): Estimate {
  const years = longestLife(series);
  const origin = 'taken as 1, since the quotes do not tell the rate';
  return {
    value: 1,
    source: 'guess',
    origin,
    low: Math.exp(-ANY_RATE.high * years),
    high: Math.exp(-ANY_RATE.low * years),
  };
}

/** The discount factor of a rate that is good to within `margin`. */
export function discountAtRate(rate: number, margin: number, years: number, origin: string): Estimate {
  const at = (annual: number): number => Math.exp(-annual * years);
  return { value: at(rate), source: 'parity', origin, low: at(rate + margin), high: at(rate - margin) };
}

/** The years to expiry, or with no dates the most that they can be: a cheap straddle on a share expires soon. */
export function longestLife(series: Series): number {
  if (series.years) return series.years.value;
  if (series.style?.value !== 'american' || series.onFutures) return LONGEST_UNDATED_YEARS;
  const straddle = parityPairs(series).reduce(
    (least, { x, call, put }) => Math.min(least, (call.ask + put.ask) / x),
    Infinity,
  );
  return Math.min((straddle / STRADDLE_PER_TOTAL_VOL / CALMEST_SHARE) ** 2, LONGEST_UNDATED_YEARS);
}
