// Jackwerth's (2004) smoother, as in Ring, section 3: one volatility for each level of an even grid.
// Each level has the equation (1, -4, 6, -4, 1) · σ + w (σ - observed) = 0, with the levels past either
// end equal to the last, and w = λ · levels / (observations · step⁴) where there is an observation.

import { clamp } from '../../numeric/grid';
import { solvePentadiagonal } from '../../numeric/pentadiagonal';
import type { Smile } from '../types';

export interface EvenGrid {
  readonly first: number;
  readonly step: number;
  readonly count: number;
}

const FOURTH_DIFFERENCE = [1, -4, 6, -4, 1];

export function observationWeight(grid: EvenGrid, observations: number, lambda: number): number {
  return (lambda * grid.count) / (observations * grid.step ** 4);
}

/**
 * The smoothed volatility at each level, from at least one observation. Ring rounds an observation to its
 * nearest level; here one that lies between two is shared by both, which spares a steep skew that noise.
 */
export function smoothVolatilities(
  grid: EvenGrid,
  positions: ArrayLike<number>,
  volatilities: ArrayLike<number>,
  lambda: number,
): Float64Array {
  const { first, step, count } = grid;
  const bands = new Float64Array(5 * count);
  const right = new Float64Array(count);
  const add = (row: number, column: number, value: number): void => {
    bands[5 * row + column - row + 2] += value;
  };
  for (let row = 0; row < count; row++) {
    FOURTH_DIFFERENCE.forEach((entry, index) => add(row, clamp(row + index - 2, 0, count - 1), entry));
  }
  const weight = observationWeight(grid, positions.length, lambda);
  for (let index = 0; index < positions.length; index++) {
    const position = clamp((positions[index] - first) / step, 0, count - 1);
    const below = Math.min(Math.floor(position), count - 2);
    const share = position - below;
    add(below, below, weight * (1 - share) ** 2);
    add(below, below + 1, weight * share * (1 - share));
    add(below + 1, below, weight * share * (1 - share));
    add(below + 1, below + 1, weight * share ** 2);
    right[below] += weight * (1 - share) * volatilities[index];
    right[below + 1] += weight * share * volatilities[index];
  }
  return solvePentadiagonal(bands, right);
}

/**
 * The smile through σ√T on an even grid of strikes, flat beyond it. It is the cubic B-spline of those
 * values, so at each level its slope and curvature are their central differences.
 */
export function gridSmile({ first, step, count }: EvenGrid, totalVols: ArrayLike<number>): Smile {
  const level = (index: number): number => totalVols[clamp(index, 0, count - 1)];
  return (strike) => {
    const position = clamp((strike - first) / step, -2, count + 1);
    const index = Math.floor(position);
    const t = position - index;
    const here = level(index);
    const [before, after] = [level(index - 1) - here, level(index + 1) - here];
    const rise = (after - before) / 2;
    const bend = after + before;
    const twist = level(index + 2) - here - 3 * after - before;
    return {
      totalVol: here + bend / 6 + t * (rise + t * (bend / 2 + (t * twist) / 6)),
      slope: (rise + t * (bend + (t * twist) / 2)) / step,
      curvature: (bend + t * twist) / step ** 2,
    };
  };
}
