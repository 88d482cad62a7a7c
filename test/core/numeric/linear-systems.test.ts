import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { linearFit } from '../../../src/core/numeric/linear-fit';
import { solveNonNegative } from '../../../src/core/numeric/non-negative';
import { solvePentadiagonal } from '../../../src/core/numeric/pentadiagonal';

const SIZE = 7;
const entries = (count) =>
  fc.array(
    fc.integer({ min: -100, max: 100 }).map((value) => value / 100),
    { minLength: count, maxLength: count },
  );

describe('linearFit', () => {
  it('has no answer with too few rows or a column of zeros', () => {
    expect(linearFit([], [])).toBeNull();
    expect(linearFit([[1, 2]], [3])).toBeNull();
    expect(
      linearFit(
        [
          [1, 0],
          [2, 0],
        ],
        [1, 2],
      ),
    ).toBeNull();
  });

  it('gives the least-squares line', () => {
    expect(
      linearFit(
        [
          [1, 0],
          [1, 1],
          [1, 2],
        ],
        [0, 2, 1],
      ),
    ).toEqual([expect.closeTo(0.5, 12), expect.closeTo(0.5, 12)]);
  });
});

describe('solvePentadiagonal', () => {
  it('agrees with a dense solver', () => {
    fc.assert(
      fc.property(entries(5 * SIZE), entries(SIZE), (values, right) => {
        const bands = values.map((value, index) => (index % 5 === 2 ? value + 6 : value));
        const dense = right.map((_, row) =>
          right.map((_other, column) => (Math.abs(column - row) > 2 ? 0 : bands[4 * row + column + 2])),
        );
        const expected = solve(dense, Matrix.columnVector(right)).to1DArray();
        const solution = solvePentadiagonal(Float64Array.from(bands), Float64Array.from(right));
        expect([...solution]).toEqual(expected.map((value) => expect.closeTo(value, 12)));
      }),
    );
  });
});

describe('solveNonNegative', () => {
  it('meets the Karush-Kuhn-Tucker conditions', () => {
    fc.assert(
      fc.property(entries(SIZE * SIZE), entries(SIZE), (values, right) => {
        const root = Matrix.from1DArray(SIZE, SIZE, values);
        const matrix = root
          .transpose()
          .mmul(root)
          .add(Matrix.eye(SIZE, SIZE, 0.01));
        const solution = [
          ...solveNonNegative(Float64Array.from(matrix.to1DArray()), Float64Array.from(right)),
        ];
        const gradient = matrix
          .mmul(Matrix.columnVector(solution))
          .sub(Matrix.columnVector(right))
          .to1DArray();
        solution.forEach((value, index) => {
          expect(value).toBeGreaterThanOrEqual(0);
          expect(value > 0 ? -Math.abs(gradient[index]) : gradient[index]).toBeGreaterThan(-1e-10);
        });
      }),
    );
  });

  it('has no answer for a matrix that is not positive definite', () => {
    expect(solveNonNegative(Float64Array.of(-1), Float64Array.of(1))).toBeNull();
  });
});
