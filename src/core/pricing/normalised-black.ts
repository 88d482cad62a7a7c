// The Black (1976) formula in the coordinates of Jäckel (2015), "Let's be rational":
//   x = -|ln(F/K)|,  s = σ√T,  h = x/s,  t = s/2,  b = time value / √(FK).
// With Mills's ratio Y = Φ/φ, b = vega · (Y(h+t) - Y(h-t)). Keeping vega and that ratio apart avoids
// both the underflow and the cancellation of the textbook form.
import erfcx from '@stdlib/math-base-special-erfcx';
import { SQRT_TWO_PI } from '../numeric/normal';

/** Below this t the two Mills ratios nearly cancel, and seven Taylor terms give their difference in full. */
const SERIES_LIMIT = 0.2;
const SERIES_ORDER = 13;
/** Vega has underflowed long before this |h|, and the series' recurrence would overflow after it. */
const FARTHEST = 50;
const LOG_SQRT_TWO_PI = Math.log(SQRT_TWO_PI);

/** x, exact also when the strike is next to the forward. */
export function negativeLogMoneyness(forward: number, strike: number): number {
  return -Math.log1p(Math.abs(forward - strike) / Math.min(forward, strike));
}

export function logNormalisedVega(x: number, s: number): number {
  const h = x / s;
  return -0.5 * h * h - 0.125 * s * s - LOG_SQRT_TWO_PI;
}

/** b / vega. */
export function valueOverVega(x: number, s: number): number {
  const h = x / s;
  const t = s / 2;
  if (t >= SERIES_LIMIT || h < -FARTHEST) return millsRatio(h + t) - millsRatio(h - t);

  // Y' = 1 + hY, and so Y⁽ⁿ⁺¹⁾ = hY⁽ⁿ⁾ + nY⁽ⁿ⁻¹⁾.
  let even = millsRatio(h);
  let odd = 1 + h * even;
  let factor = s;
  let total = factor * odd;
  for (let n = 1; n < SERIES_ORDER; n += 2) {
    even = h * odd + n * even;
    odd = h * even + (n + 1) * odd;
    factor *= (t * t) / ((n + 1) * (n + 2));
    total += factor * odd;
  }
  return total;
}

/** (b's upper limit e^(x/2), less b) / vega. */
export function headroomOverVega(x: number, s: number): number {
  return millsRatio(-x / s - s / 2) + millsRatio(x / s - s / 2);
}

/** b. */
export function normalisedTimeValue(x: number, s: number): number {
  const vega = Math.exp(logNormalisedVega(x, s));
  const nearItsLimit = x / s + s / 2 > 1;
  return nearItsLimit ? Math.exp(x / 2) - vega * headroomOverVega(x, s) : vega * valueOverVega(x, s);
}

function millsRatio(z: number): number {
  return 0.5 * SQRT_TWO_PI * erfcx(-z * Math.SQRT1_2);
}
