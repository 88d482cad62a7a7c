import { describe, expect, it } from 'vitest';
import { median, weightedMedian } from '../../../src/core/numeric/averages';
import { choleskyFactor, choleskySolve } from '../../../src/core/numeric/cholesky';
import { evenGrid, interpolate, thin } from '../../../src/core/numeric/grid';
import { minimizeSquares, soften } from '../../../src/core/numeric/least-squares';
import { normalCdf, normalQuantile, tabulatedNormalCdf } from '../../../src/core/numeric/normal';
import { integrate, trapezoid } from '../../../src/core/numeric/quadrature';
import { seededRandom } from '../../../src/core/numeric/random';
import { findRoot, minimize } from '../../../src/core/numeric/roots';

describe('roots', () => {
  it('gives null without a change of sign', () => {
    expect(findRoot((x) => x * x + 1, -1, 1)).toBeNull();
    expect(findRoot(() => NaN, -1, 1)).toBeNull();
  });

  it('finds a smooth root in a few steps, and a jump by bisection', () => {
    let calls = 0;
    expect(findRoot((x) => (calls++, x ** 3 - 2), 0, 10)).toBeCloseTo(Math.cbrt(2), 14);
    expect(calls).toBeLessThan(16);
    expect(findRoot((x) => (x < 0.3 ? -1 : 1), 0, 1)).toBeCloseTo(0.3, 14);
  });

  it('finds a minimum inside or at an end', () => {
    expect(minimize((x) => Math.abs(x - 2), 0, 10)).toBeCloseTo(2, 7);
    expect(minimize((x) => x, 1, 10)).toBeCloseTo(1, 7);
  });
});

describe('least squares', () => {
  it("descends Rosenbrock's valley", () => {
    const { parameters } = minimizeSquares(([x, y]) => [10 * (y - x * x), 1 - x], [-1.2, 1]);
    expect(parameters).toEqual([expect.closeTo(1, 8), expect.closeTo(1, 8)]);
  });

  it('gives the standard error of a mean, and none for an idle parameter', () => {
    const residuals = ([mean]) => [1, 2, 3, 6].map((value) => value - mean);
    expect(minimizeSquares(residuals, [0]).standardErrors[0]).toBeCloseTo(0.5, 6);
    const idle = minimizeSquares(residuals, [0, 0]);
    expect(idle.parameters[0]).toBeCloseTo(3, 4);
    expect(idle.standardErrors[1]).toBe(Infinity);
  });

  it('shrugs off an outlier when softened', () => {
    const { parameters } = minimizeSquares(([mean]) => [1, 2, 3, 900].map((v) => soften(v - mean, 2)), [0]);
    expect(parameters[0]).toBeCloseTo(2, 1);
  });

  it('solves a positive-definite system and refuses another', () => {
    const matrix = Float64Array.of(4, 2, 2, 3);
    expect(choleskyFactor(matrix, 2)).toBe(true);
    expect([...choleskySolve(matrix, [8, 8])]).toEqual([expect.closeTo(1, 14), expect.closeTo(2, 14)]);
    expect(choleskyFactor(Float64Array.of(1, 2, 2, 1), 2)).toBe(false);
  });
});

describe('grids and averages', () => {
  it('integrates degree 15 exactly on one panel', () => {
    expect(integrate((x) => x ** 15, 0, 1, 1)).toBeCloseTo(1 / 16, 15);
    expect(trapezoid([0, 1, 3], [0, 2, 2])).toBe(5);
  });

  it('interpolates inside and holds outside', () => {
    expect([0, 1.5, 9].map((x) => interpolate([1, 2], [10, 20], x))).toEqual([10, 15, 20]);
    expect(thin(evenGrid(0, 8, 9), 3)).toEqual([0, 4, 8]);
  });

  it('takes medians', () => {
    expect([median([]), median([10, 2, 9]), median([4, 1, 3, 2])]).toEqual([NaN, 9, 2.5]);
    expect(weightedMedian([3, 1, 2], [5, 1, 1])).toBe(3);
  });
});

describe('the normal distribution', () => {
  it('inverts far into the tail', () => {
    expect(normalQuantile(0.975)).toBeCloseTo(1.959963984540054, 14);
    expect(normalCdf(normalQuantile(1e-30)) / 1e-30).toBeCloseTo(1, 12);
  });

  it('is tabulated to 1e-7', () => {
    const errors = evenGrid(-9, 9, 5001).map((z) => Math.abs(tabulatedNormalCdf(z) - normalCdf(z)));
    expect(Math.max(...errors)).toBeLessThan(1e-7);
  });

  it('is drawn repeatably, with unit variance', () => {
    const draws = Array.from({ length: 20_000 }, seededRandom(7).normal);
    expect(seededRandom(7).normal()).toBe(draws[0]);
    expect(draws.reduce((sum, z) => sum + z * z, 0) / draws.length).toBeCloseTo(1, 1);
  });
});
