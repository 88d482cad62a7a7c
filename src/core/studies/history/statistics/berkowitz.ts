import { linearRegression } from 'simple-statistics';
import { sumBy } from '../../../numeric/averages';
import { clamp } from '../../../numeric/grid';
import { normalQuantile } from '../../../numeric/normal';
import { chiSquareTest, type Test } from './p-values';

/** An outcome that a forecast called impossible counts as one in a million, not as infinitely rare. */
const RAREST = 1e-6;

/**
 * Berkowitz (2001): if the forecasts are right, the normal scores of the outcomes' probabilities are
 * independent, with mean 0 and variance 1. A likelihood ratio tests the three against an AR(1).
 */
export function berkowitzTest(probabilities: readonly number[]): Test {
  const scores = probabilities.map((value) => normalQuantile(clamp(value, RAREST, 1 - RAREST)));
  const steps = scores.slice(1).map((score, index): [number, number] => [scores[index], score]);
  const { m: slope, b: intercept } = linearRegression(steps);
  const unexplained = sumBy(steps, ([last, next]) => (next - intercept - (slope || 0) * last) ** 2);
  const variance = Math.max(unexplained / steps.length, RAREST) || RAREST;
  const ratio = sumBy(steps, ([, next]) => next ** 2) - steps.length * (1 + Math.log(variance));
  // Bartlett's correction: the ratio's mean is about 3 + 13 / 3n, where chi-square's is 3.
  return chiSquareTest(ratio / (1 + 13 / (9 * steps.length)), 3);
}
