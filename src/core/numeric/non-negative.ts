import { choleskyFactor, choleskySolve } from './cholesky';

const MAX_STEPS_PER_UNKNOWN = 10;
const RELATIVE_PULL = 1e-13;

/**
 * The x ≥ 0 that minimises x'Ax / 2 - b'x, for a positive-definite A, flat and row-major. The active-set
 * method of Lawson and Hanson (1974). Null if A is not positive definite.
 */
export function solveNonNegative(matrix: Float64Array, right: Float64Array): Float64Array | null {
  const size = right.length;
  const solution = new Float64Array(size);
  const leastPull = RELATIVE_PULL * Math.max(...right.map(Math.abs));
  let free: number[] = [];

  for (let step = 0; step < MAX_STEPS_PER_UNKNOWN * size; step++) {
    const target = solveOn(matrix, right, free);
    if (!target) return null;
    // Move towards the unconstrained optimum, as far as the first unknown that reaches zero.
    const shares = free.map((index, at) =>
      target[at] > 0 ? Infinity : solution[index] / (solution[index] - target[at]) || 0,
    );
    const share = Math.min(1, ...shares);
    free.forEach((index, at) => {
      solution[index] = shares[at] <= share ? 0 : solution[index] + share * (target[at] - solution[index]);
    });
    if (shares.some((own) => own <= share)) {
      free = free.filter((_, at) => shares[at] > share);
      continue;
    }
    const pulls = right.map((pull, row) =>
      solution[row] > 0 ? 0 : free.reduce((rest, at) => rest - matrix[row * size + at] * solution[at], pull),
    );
    const strongest = Math.max(...pulls);
    if (strongest <= leastPull) break;
    free.push(pulls.indexOf(strongest));
  }
  return solution;
}

function solveOn(matrix: Float64Array, right: Float64Array, free: readonly number[]): Float64Array | null {
  const part = new Float64Array(free.length ** 2);
  free.forEach((row, down) => {
    for (let across = 0; across <= down; across++) {
      part[down * free.length + across] = matrix[row * right.length + free[across]];
    }
  });
  if (!choleskyFactor(part, free.length)) return null;
  return choleskySolve(
    part,
    free.map((index) => right[index]),
  );
}
