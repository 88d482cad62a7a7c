import { choleskyFactor, choleskySolve } from './cholesky';
import { dot } from './dot';

export interface SquaresFit {
  readonly parameters: readonly number[];
  readonly sumOfSquares: number;
  /** Each parameter's standard error if the residuals have unit variance; Infinity if it is not determined. */
  readonly standardErrors: readonly number[];
}

export interface SquaresOptions {
  readonly maxIterations?: number;
  /** Stop when a step lowers the sum of squares by less than this share. */
  readonly tolerance?: number;
  /** The finite-difference step. Scale the parameters so that one step suits them all. */
  readonly bump?: number;
}

type Residuals = (parameters: readonly number[]) => readonly number[];

const FIRST_DAMPING = 1e-3;
const MAX_DAMPING = 1e10;

/**
 * Levenberg-Marquardt on a vector of residuals, with Marquardt's (1963) scaling. Unlike a curve-fitting
 * package it takes priors and robust losses as plain residuals, stops on a relative test, and gives
 * standard errors. A step whose residuals are not finite is refused.
 */
export function minimizeSquares(
  residualsAt: Residuals,
  start: readonly number[],
  { maxIterations = 100, tolerance = 1e-10, bump = 1e-7 }: SquaresOptions = {},
): SquaresFit {
  let parameters = start;
  let residuals = residualsAt(parameters);
  let sumOfSquares = dot(residuals, residuals);
  let curvature = new Float64Array(start.length ** 2);
  let damping = FIRST_DAMPING;

  for (let iteration = 0; iteration < maxIterations; iteration++) {
    const slopes = jacobianColumns(residualsAt, parameters, residuals, bump);
    const gradient = slopes.map((column) => dot(column, residuals));
    curvature = Float64Array.from(slopes.flatMap((row) => slopes.map((column) => dot(row, column))));
    const before = sumOfSquares;
    for (; damping < MAX_DAMPING; damping *= 8) {
      const step = solveDamped(curvature, gradient, damping);
      if (!step) continue;
      if (dot(step, gradient) <= tolerance * before) break;
      const trial = parameters.map((value, index) => value - step[index]);
      const trialResiduals = residualsAt(trial);
      const trialSum = dot(trialResiduals, trialResiduals);
      if (trialSum < sumOfSquares) {
        [parameters, residuals, sumOfSquares] = [trial, trialResiduals, trialSum];
        damping /= 8;
        break;
      }
    }
    if (!(before - sumOfSquares > tolerance * before)) break;
  }
  const standardErrors = start.map((_, index) => {
    const unit = start.map((_other, position) => Number(position === index));
    return Math.sqrt(solveDamped(curvature, unit, 0)?.[index] ?? Infinity);
  });
  return { parameters, sumOfSquares, standardErrors };
}

/** A residual whose square is the Cauchy loss: itself when small, and of little weight beyond `scale`. */
export function soften(residual: number, scale: number): number {
  return Math.sign(residual) * scale * Math.sqrt(Math.log1p((residual / scale) ** 2));
}

function jacobianColumns(
  residualsAt: Residuals,
  parameters: readonly number[],
  residuals: readonly number[],
  bump: number,
): number[][] {
  return parameters.map((value, index) =>
    residualsAt(parameters.with(index, value + bump)).map((moved, row) => (moved - residuals[row]) / bump),
  );
}

function solveDamped(
  curvature: Float64Array,
  right: readonly number[],
  damping: number,
): Float64Array | null {
  const size = right.length;
  const damped = curvature.slice();
  for (let index = 0; index < size; index++) {
    // A parameter with no effect has a zero diagonal, which scaling alone would leave singular.
    damped[index * (size + 1)] += damping * (curvature[index * (size + 1)] || 1);
  }
  return choleskyFactor(damped, size) ? choleskySolve(damped, right) : null;
}
