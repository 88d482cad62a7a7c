import { expect, it } from 'vitest';
import { loadSolver } from '../../src/io/highs';

const row = (coefficients, least) => ({ terms: new Map(coefficients.entries()), least });

it('solves a small program to its vertex', async () => {
  const solve = await loadSolver();
  const solution = solve({
    costs: [2, 3],
    limits: [Infinity, Infinity],
    rows: [row([1, 1], 4), row([1, 3], 6)],
  });
  expect(Array.from(solution)).toEqual([expect.closeTo(3, 9), expect.closeTo(1, 9)]);
});

it('gives null where the limits leave no solution', async () => {
  const solve = await loadSolver();
  expect(solve({ costs: [1, 1], limits: [1, 1], rows: [row([1, 1], 3)] })).toBeNull();
});
