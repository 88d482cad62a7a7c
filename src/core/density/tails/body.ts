import { unique } from '../../common/collections';
import type { Observation } from '../../market/types';
import { impliedSmile } from '../smile';
import { momentsOf } from '../summary/moments';
import { quotedRange } from '../summary/quoted-range';
import type { Distribution, MethodFit } from '../types';
import type { Body } from './tail';

/** Less than this is the error of the integration. */
const OFF = 1e-7;

/** A method that draws no smile has one read off its distribution, so that every tail suits every method. */
export function bodyOf(fit: MethodFit, used: readonly Observation[], forward: number): Body {
  const [low, high] = quotedRange({ used });
  const strikes = unique(used.map(({ strike }) => strike)).filter(
    (strike) => strike >= low && strike <= high,
  );
  if (fit.smile) return { forward, strikes, distribution: fit.distribution, smile: fit.smile };
  const distribution = onForward(fit.distribution, forward);
  return { forward, strikes, distribution, smile: impliedSmile(forward, distribution) };
}

/** Only with area 1 and the mean at the forward do calls and puts have the same smile. */
function onForward(original: Distribution, forward: number): Distribution {
  const { area, mean } = momentsOf(original);
  const stretch = forward / (mean ?? forward);
  if (Math.abs(area - 1) < OFF && Math.abs(stretch - 1) < OFF) return original;
  return {
    density: (price) => original.density(price / stretch) / (stretch * area),
    cdf: (price) => original.cdf(price / stretch) / area,
    call: (strike) => (stretch * original.call(strike / stretch)) / area,
    put: (strike) => (stretch * original.put(strike / stretch)) / area,
    atoms: original.atoms.map(({ price, mass }) => ({ price: stretch * price, mass: mass / area })),
    breaks: original.breaks.map((price) => stretch * price),
    tailIndex: original.tailIndex,
    centre: original.centre,
    width: original.width,
  };
}
