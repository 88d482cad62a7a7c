import { memoize } from '../../common/collections';
import type { Distribution } from '../types';
import { surveyOf } from './survey';

export interface DensityGrid {
  readonly strike: readonly number[];
  readonly density: readonly number[];
}

/** A little under a millionth, so that rounding cannot take it over. */
const UNCOVERED_TAIL = 0.9e-6;
const END_BISECTIONS = 10;
/** A step is halved until that moves its area by less than this. */
const STEP_ERROR = 4e-7;
const LEAST_HALVINGS = 1;
const MAX_HALVINGS = 20;
/** The points on either side of an atom lie this close, so that the CDF is drawn with its jump. */
const BESIDE_ATOM = 1e-7;

/**
 * A few hundred ascending prices that cover all but a millionth of each tail, closest together where the
 * density bends, so that the trapezoid rule on them gives area and mean to about 1e-4.
 */
export const gridOf = memoize((distribution: Distribution): DensityGrid => {
  const [first, ...rest] = seedPrices(distribution);
  const strike = [first];
  const density = [distribution.density(first)];

  const extendTo = (to: number, atTo: number, halvings: number): void => {
    const [from, atFrom] = [strike[strike.length - 1], density[density.length - 1]];
    const middle = Math.sqrt(from * to);
    const atMiddle = distribution.density(middle);
    const offChord = ((to - from) * atMiddle - (to - middle) * atFrom - (middle - from) * atTo) / 2;
    const error = Math.abs(offChord) * Math.max(to / distribution.centre, 1);
    const distinct = to - from > 4 * BESIDE_ATOM * from;
    if (distinct && (halvings < LEAST_HALVINGS || (error > STEP_ERROR && halvings < MAX_HALVINGS))) {
      extendTo(middle, atMiddle, halvings + 1);
      extendTo(to, atTo, halvings + 1);
    } else {
      strike.push(to);
      density.push(atTo);
    }
  };
  for (const price of rest) extendTo(price, distribution.density(price), 0);
  return { strike, density };
});

function seedPrices(distribution: Distribution): number[] {
  const survey = surveyOf(distribution);
  const low = tailEnd(distribution, survey);
  const high = tailEnd(distribution, survey.toReversed());
  const besideAtoms = distribution.atoms.flatMap(({ price }) => [
    price * (1 - BESIDE_ATOM),
    price * (1 + BESIDE_ATOM),
  ]);
  const inside = [...survey, ...besideAtoms].filter((price) => price > low && price < high);
  return [...new Set([low, ...inside, high])].sort((left, right) => left - right);
}

/** Comes in from the far end of `inwards` for as long as next to no probability has been passed. */
function tailEnd(distribution: Distribution, inwards: readonly number[]): number {
  const limit = distribution.cdf(inwards[0]);
  const holdsMass = (price: number): boolean => Math.abs(distribution.cdf(price) - limit) > UNCOVERED_TAIL;
  const firstInside = inwards.findIndex(holdsMass);
  if (firstInside < 0) return inwards[0];
  let [outside, inside] = [inwards[firstInside - 1], inwards[firstInside]];
  for (let step = 0; step < END_BISECTIONS; step++) {
    const middle = Math.sqrt(outside * inside);
    if (holdsMass(middle)) inside = middle;
    else outside = middle;
  }
  return outside;
}
