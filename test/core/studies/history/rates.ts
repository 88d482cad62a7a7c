import { expect } from 'vitest';
import { seededRandom } from '../../../../src/core/numeric/random';

/** How often `trial` is true, over that many seeded worlds. */
export function rateOf(trials, trial) {
  let count = 0;
  for (let seed = 1; seed <= trials; seed++) count += Number(trial(seededRandom(seed)));
  return count / trials;
}

/** Within three binomial standard errors of the expected rate. */
export function expectRate(rate, expected, trials) {
  expect(Math.abs(rate - expected)).toBeLessThan(3 * Math.sqrt((expected * (1 - expected)) / trials));
}

export const draws = (count, draw) => Array.from({ length: count }, () => draw());
