// The value of early exercise, by the binomial Black-Scholes tree with Richardson extrapolation of Broadie
// and Detemple (1996). Only the American value's excess over the European comes from the tree, so most of
// the lattice's error cancels (Hull and White 1988). Cash dividends are escrowed: the share less their
// present value is lognormal, which keeps the European value equal to Black's on the same forward.
import type { OptionType } from '../common/option';
import { sumBy } from '../numeric/averages';
import { blackPrice, blackVega } from './black';
import { impliedTotalVol, type NoVolatility } from './implied-volatility';

/** A cash dividend that goes ex `years` from now, before expiry. */
export interface Payout {
  readonly years: number;
  readonly amount: number;
}

export interface Carry {
  readonly forward: number;
  readonly years: number;
  readonly rate: number;
  /** Continuous, on top of any cash dividends. It equals the rate for an option on a future. */
  readonly dividendYield: number;
  readonly dividends: readonly Payout[];
}

const STEPS = 128;
/** Cash dividends fall between steps, so they need a finer tree. */
const STEPS_WITH_DIVIDENDS = 240;
/** At the last step, a node this many standard deviations from the strike has no time value left. */
const TIME_VALUE_REACH = 6;
const MAX_INVERSION_STEPS = 30;
/** Far inside the tree's own error, yet fine enough for finite differences of the result. */
const VOLATILITY_TOLERANCE = 1e-6;

const american = new Float64Array(STEPS_WITH_DIVIDENDS);
const european = new Float64Array(STEPS_WITH_DIVIDENDS);

export function spotOf({ forward, years, rate, dividendYield, dividends }: Carry): number {
  return forward * Math.exp((dividendYield - rate) * years) + dividendValue(dividends, rate);
}

/** The value at `time` of the dividends still to come. */
export function dividendValue(dividends: readonly Payout[], rate: number, time = 0): number {
  if (dividends.length === 0) return 0;
  return sumBy(dividends, ({ years, amount }) =>
    years > time ? amount * Math.exp(rate * (time - years)) : 0,
  );
}

/** The American value less the European, undiscounted like `blackPrice`. */
export function earlyExercisePremium(
  type: OptionType,
  strike: number,
  totalVol: number,
  carry: Carry,
): number {
  const { rate, dividendYield, dividends, years } = carry;
  const neverExercised =
    type === 'call'
      ? dividendYield <= 0 && rate >= 0 && dividends.length === 0
      : rate <= 0 && dividendYield >= 0;
  if (neverExercised) return 0;

  const onTree = (steps: number): number => treePremium(type, strike, totalVol, carry, steps);
  const premium =
    totalVol <= 0
      ? 0
      : dividends.length > 0
        ? onTree(STEPS_WITH_DIVIDENDS)
        : 2 * onTree(STEPS) - onTree(STEPS / 2);
  const floor = exerciseValue(type, strike, carry) - blackPrice(type, carry.forward, strike, totalVol);
  return Math.max(premium * Math.exp(rate * years), floor, 0);
}

/** Undiscounted, like `blackPrice`. */
export function americanPrice(type: OptionType, strike: number, totalVol: number, carry: Carry): number {
  return (
    blackPrice(type, carry.forward, strike, totalVol) + earlyExercisePremium(type, strike, totalVol, carry)
  );
}

/** The σ√T at which `americanPrice` gives this undiscounted price. At the exercise value it is `too-low`. */
export function americanTotalVol(
  type: OptionType,
  strike: number,
  price: number,
  carry: Carry,
): number | NoVolatility {
  const asEuropean = impliedTotalVol(type, carry.forward, strike, price);
  if (typeof asEuropean !== 'number') return asEuropean;
  if (price <= exerciseValue(type, strike, carry) * (1 + VOLATILITY_TOLERANCE)) return 'too-low';

  // The secant method, kept inside a bracket. The European volatility is the upper end.
  let [low, high] = [0, asEuropean];
  let totalVol = asEuropean;
  let excess = earlyExercisePremium(type, strike, totalVol, carry);
  let slope = blackVega(carry.forward, strike, totalVol);
  for (let step = 0; step < MAX_INVERSION_STEPS; step++) {
    const secant = totalVol - excess / slope;
    if (Math.abs(secant - totalVol) <= VOLATILITY_TOLERANCE * totalVol) return secant;
    const next = secant > low && secant < high ? secant : (low + high) / 2;
    const nextExcess = americanPrice(type, strike, next, carry) - price;
    if (nextExcess > 0) high = next;
    else low = next;
    slope = (nextExcess - excess) / (next - totalVol);
    [totalVol, excess] = [next, nextExcess];
  }
  return low > 0 ? totalVol : 'too-low';
}

/** What exercising now brings, carried to expiry. */
function exerciseValue(type: OptionType, strike: number, carry: Carry): number {
  return (type === 'call' ? 1 : -1) * (spotOf(carry) - strike) * Math.exp(carry.rate * carry.years);
}

/** A present value. The tree carries the forward, a martingale, so it is sound at any rate and volatility. */
function treePremium(
  type: OptionType,
  strike: number,
  totalVol: number,
  carry: Carry,
  steps: number,
): number {
  const { forward, years, rate, dividendYield, dividends } = carry;
  const sign = type === 'call' ? 1 : -1;
  const stepVol = totalVol / Math.sqrt(steps);
  const up = Math.exp(stepVol);
  const spacing = up * up;
  const stepDiscount = Math.exp((-rate * years) / steps);
  const upWeight = stepDiscount / (1 + up);
  const downWeight = stepDiscount - upWeight;

  const reach = Math.exp(TIME_VALUE_REACH * stepVol);
  for (let node = 0, level = forward * up ** (1 - steps); node < steps; node++, level *= spacing) {
    const hasTimeValue = level < strike * reach && level * reach > strike;
    european[node] = american[node] =
      stepDiscount * blackPrice(type, level, strike, hasTimeValue ? stepVol : 0);
  }

  for (let step = steps - 1; step >= 0; step--) {
    const time = (years * step) / steps;
    // The step nearest an ex-date is the last chance to exercise for that dividend.
    const netStrike = strike - dividendValue(dividends, rate, Math.max(time - years / steps / 2, 0));
    let share = forward * Math.exp((dividendYield - rate) * (years - time) - step * stepVol);
    for (let node = 0; node <= step; node++, share *= spacing) {
      if (step < steps - 1) {
        european[node] = downWeight * european[node] + upWeight * european[node + 1];
        american[node] = downWeight * american[node] + upWeight * american[node + 1];
      }
      const exercise = sign * (share - netStrike);
      if (exercise > american[node]) american[node] = exercise;
    }
  }
  return american[0] - european[0];
}
