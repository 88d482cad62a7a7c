// Inverts Black (1976) by Householder's third-order method on the logarithm of the price, as Jäckel (2015)
// proposes. The symbols are those of normalised-black.ts. Two steps reach full precision on most quotes.
import { intrinsicValue, type OptionType } from '../common/option';
import { normalQuantile, SQRT_TWO_PI } from '../numeric/normal';
import { headroomOverVega, logNormalisedVega, negativeLogMoneyness, valueOverVega } from './normalised-black';

/** `too-low`: at or below intrinsic value. `too-high`: at or above the forward (a call) or strike (a put). */
export type NoVolatility = 'too-low' | 'too-high';

/** The error after a step is about the fourth power of that step's relative size. */
const LAST_STEP = 1e-4;
const MAX_STEPS = 60;

/** The σ√T at which `blackPrice` gives this undiscounted price, or which way the price is out of reach. */
export function impliedTotalVol(
  type: OptionType,
  forward: number,
  strike: number,
  price: number,
): number | NoVolatility {
  const timeValue = price - intrinsicValue(type, forward, strike);
  const headroom = (type === 'call' ? forward : strike) - price;
  if (!(timeValue > 0)) return 'too-low';
  if (!(headroom > 0)) return 'too-high';

  const x = negativeLogMoneyness(forward, strike);
  const scale = Math.sqrt(forward * strike);
  // Work from whichever limit is nearer: that distance is what the price determines well.
  if (headroom < timeValue) {
    return solve(x, Math.log(headroom / scale), true, highGuess(x, headroom / Math.min(forward, strike)));
  }
  const b = timeValue / scale;
  return b > 0 ? solve(x, Math.log(b), false, lowGuess(x, b)) : 'too-low';
}

export function totalVolOrNull(
  type: OptionType,
  forward: number,
  strike: number,
  price: number,
): number | null {
  const totalVol = impliedTotalVol(type, forward, strike, price);
  return typeof totalVol === 'number' ? totalVol : null;
}

function solve(x: number, logTarget: number, fromAbove: boolean, guess: number): number {
  let s = guess;
  let low = 0;
  let high = Infinity;
  for (let step = 0; step < MAX_STEPS; step++) {
    const ratio = fromAbove ? headroomOverVega(x, s) : valueOverVega(x, s);
    const slope = (fromAbove ? -1 : 1) / ratio;
    const newton = (logTarget - logNormalisedVega(x, s) - Math.log(ratio)) / slope;
    if (newton > 0) low = s;
    else high = s;

    // The second and third derivatives over the first: of b, then of its logarithm.
    const hOverS = x / (s * s);
    const second = hOverS * hOverS * s - s / 4;
    const third = second * second - 3 * hOverS * hOverS - 0.25;
    const logSecond = second - slope;
    const logThird = third - 3 * second * slope + 2 * slope * slope;
    const next =
      s + (newton * (1 + 0.5 * logSecond * newton)) / (1 + newton * (logSecond + (logThird * newton) / 6));

    if (Math.abs(newton) <= LAST_STEP * s) return Number.isFinite(next) ? next : s + newton;
    if (next > low && next < high) s = next;
    else s = high === Infinity ? 2 * s : (low + high) / 2;
  }
  return s;
}

/**
 * For small s the model is Bachelier's, where z = ln(1 + |x|/b) depends on h alone: z = h²/2 + c|h|, and c
 * falls slowly from √(2π). The rational form for c puts the guess within about 2%.
 */
function lowGuess(x: number, b: number): number {
  if (x === 0) return SQRT_TWO_PI * b;
  const z = Math.log1p(Math.min(-x / b, Number.MAX_VALUE));
  const c = (SQRT_TWO_PI * (1 + 0.02 * z)) / (1 + 0.1 * z);
  return (-x * (c + Math.sqrt(c * c + 2 * z))) / (2 * z);
}

/** Exact at the money, where the headroom's share of the limit is 2Φ(-d1). */
function highGuess(x: number, share: number): number {
  const d1 = -normalQuantile(share / 2);
  return d1 + Math.sqrt(d1 * d1 - 2 * x);
}
