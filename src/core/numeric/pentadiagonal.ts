/**
 * Solves a system whose row i holds the entries of columns i - 2 to i + 2, five to a row in `bands`.
 * Both arguments are overwritten. There is no pivoting: it is meant for smoothing problems, which need none.
 */
export function solvePentadiagonal(bands: Float64Array, right: Float64Array): Float64Array {
  const size = right.length;
  const at = (row: number, column: number): number => 4 * row + column + 2;
  for (let pivot = 0; pivot < size; pivot++) {
    const last = Math.min(pivot + 2, size - 1);
    for (let row = pivot + 1; row <= last; row++) {
      const factor = bands[at(row, pivot)] / bands[at(pivot, pivot)];
      for (let column = pivot + 1; column <= last; column++) {
        bands[at(row, column)] -= factor * bands[at(pivot, column)];
      }
      right[row] -= factor * right[pivot];
    }
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let column = row + 1; column <= Math.min(row + 2, size - 1); column++) {
      right[row] -= bands[at(row, column)] * right[column];
    }
    right[row] /= bands[at(row, row)];
  }
  return right;
}
