import { choleskyFactor, choleskySolve } from '../../../numeric/cholesky';
import { dot } from '../../../numeric/dot';

/** Adds `weight` times v vᵀ to a flat, row-major matrix. */
export function addOuter(matrix: Float64Array, vector: ArrayLike<number>, weight: number): void {
  const size = vector.length;
  for (let row = 0; row < size; row++) {
    const scaled = weight * vector[row];
    for (let column = 0; column < size; column++) matrix[row * size + column] += scaled * vector[column];
  }
}

/** Solves a positive-definite system and leaves the matrix as it was. Null if it is singular. */
export function solve(matrix: Float64Array, right: ArrayLike<number>): Float64Array | null {
  const factor = matrix.slice();
  return choleskyFactor(factor, right.length) ? choleskySolve(factor, right) : null;
}

/** vᵀ A v. */
export function quadraticForm(matrix: Float64Array, vector: ArrayLike<number>): number {
  const size = vector.length;
  let total = 0;
  for (let row = 0; row < size; row++) {
    total += vector[row] * dot(matrix.subarray(row * size, (row + 1) * size), vector);
  }
  return total;
}
