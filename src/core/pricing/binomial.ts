// The early-exercise premium by the binomial Black-Scholes tree of Broadie and Detemple (1996). It is the
// American value less the European on one tree, so most of the lattice's error cancels. Slower than the
// boundary method: use it for what that cannot do, which is cash dividends and two exercise boundaries.
import type { OptionType } from '../common/option';
import { blackPrice } from './black';
import { dividendValue, type Carry } from './carry';

const STEPS = 240;
/** At the last step, a node this many standard deviations from the strike has no time value left. */
const TIME_VALUE_REACH = 6;

const american = new Float64Array(STEPS);
const european = new Float64Array(STEPS);

/** A present value. The tree carries the forward, a martingale, so it is sound at any rate and volatility. */
export function treePremium(type: OptionType, strike: number, totalVol: number, carry: Carry): number {
  const { forward, years, rate, dividendYield, dividends } = carry;
  const sign = type === 'call' ? 1 : -1;
  const stepVol = totalVol / Math.sqrt(STEPS);
  const up = Math.exp(stepVol);
  const spacing = up * up;
  const stepDiscount = Math.exp((-rate * years) / STEPS);
  const upWeight = stepDiscount / (1 + up);
  const downWeight = stepDiscount - upWeight;

  const reach = Math.exp(TIME_VALUE_REACH * stepVol);
  for (let node = 0, level = forward * up ** (1 - STEPS); node < STEPS; node++, level *= spacing) {
    const hasTimeValue = level < strike * reach && level * reach > strike;
    european[node] = american[node] =
      stepDiscount * blackPrice(type, level, strike, hasTimeValue ? stepVol : 0);
  }

  for (let step = STEPS - 1; step >= 0; step--) {
    const time = (years * step) / STEPS;
    // The step nearest an ex-date is the last chance to exercise for that dividend.
    const netStrike = strike - dividendValue(dividends, rate, Math.max(time - years / STEPS / 2, 0));
    let share = forward * Math.exp((dividendYield - rate) * (years - time) - step * stepVol);
    for (let node = 0; node <= step; node++, share *= spacing) {
      if (step < STEPS - 1) {
        european[node] = downWeight * european[node] + upWeight * european[node + 1];
        american[node] = downWeight * american[node] + upWeight * american[node + 1];
      }
      const exercise = sign * (share - netStrike);
      if (exercise > american[node]) american[node] = exercise;
    }
  }
  return american[0] - european[0];
}
