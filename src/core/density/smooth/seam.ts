// Where the forward does not come from the quotes themselves, the puts below it and the calls above it may
// have been quoted against another. Their volatilities then jump at the forward, and a fit would draw a hump.
import { outOfTheMoneyType } from '../../common/option';
import type { Observation, PricedSlice } from '../../market/types';
import { minimizeSquares } from '../../numeric/least-squares';
import { blackPrice } from '../../pricing/black';
import { LEAST_NOISE } from './stiffness';

const QUOTES_A_SIDE = 6;
const LEAST_A_SIDE = 3;
/** Of the forward's shift in standard deviations, then of the terms of a cubic in log volatility. */
const PRIOR_DOUBTS = [0.2, 1, 1, 0.3, 0.1];
/** In standard errors. */
const SIGNIFICANT = 2;

/** The forward at which the nearest puts and calls lie on one smile. Null if the given one does as well. */
export function seamlessForward(
  { forward, atmTotalVol }: PricedSlice,
  observations: readonly Observation[],
): number | null {
  if (forward.source === 'parity') return null;
  const outside = observations.filter(
    ({ type, strike, bid }) => bid > 0 && type === outOfTheMoneyType(forward.value, strike),
  );
  const puts = outside.filter(({ type }) => type === 'put').slice(-QUOTES_A_SIDE);
  const calls = outside.filter(({ type }) => type === 'call').slice(0, QUOTES_A_SIDE);
  if (Math.min(puts.length, calls.length) < LEAST_A_SIDE) return null;

  const nearest = [...puts, ...calls];
  const forwardAt = (shift: number): number => forward.value * Math.exp(atmTotalVol * shift);
  const { parameters, standardErrors } = minimizeSquares(
    (scores) => {
      const [shift, ...smile] = scores;
      const misses = nearest.map(({ type, strike, mid, tolerance }) => {
        const deviations = Math.log(strike / forward.value) / atmTotalVol;
        const totalVol = atmTotalVol * Math.exp(smile.reduceRight((sum, term) => sum * deviations + term));
        return (blackPrice(type, forwardAt(shift), strike, totalVol) - mid) / (LEAST_NOISE * tolerance);
      });
      return misses.concat(scores.map((score, index) => score / PRIOR_DOUBTS[index]));
    },
    PRIOR_DOUBTS.map(() => 0),
    { tolerance: 1e-4 },
  );
  return Math.abs(parameters[0]) > SIGNIFICANT * standardErrors[0] ? forwardAt(parameters[0]) : null;
}
