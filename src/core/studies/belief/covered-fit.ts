// The best quantities of a given few options, with every option sold covered by one of its type bought.
import type { OptionType } from '../../common/option';
import { choleskyFactor, choleskySolve } from '../../numeric/cholesky';
import { dot } from '../../numeric/dot';
import { solveNonNegative } from '../../numeric/non-negative';

/**
 * Quantities w score w·pull - w'·covariance·w / 2 - |w|·friction. But for a constant, that is minus half
 * the variance of the gap between their payoff and the target, less what is lost to the spreads.
 */
export interface Objective {
  readonly types: readonly OptionType[];
  /** Of the options' payoffs with each other, and with the target. */
  readonly covariance: readonly Float64Array[];
  readonly pull: readonly number[];
  readonly friction: readonly number[];
}

/** An option bought, alone or against one of its type sold. Every covered position is a sum of these. */
export interface Holding {
  readonly bought: number;
  readonly sold: number | null;
  readonly quantity: number;
}

export interface CoveredFit {
  readonly options: readonly number[];
  readonly holdings: readonly Holding[];
  readonly score: number;
}

/** Spreads and single options are not independent, so the diagonal is raised by this share of itself. */
const RIDGE = 1e-9;

export function fitCovered(objective: Objective, options: readonly number[]): CoveredFit {
  const { types, covariance, pull, friction } = objective;
  const pairs = options.flatMap((bought) => [
    { bought, sold: null },
    ...options
      .filter((sold) => sold !== bought && types[sold] === types[bought])
      .map((sold) => ({ bought, sold })),
  ]);
  const net = (pair: (typeof pairs)[number], valueOf: (option: number) => number): number =>
    valueOf(pair.bought) - (pair.sold === null ? 0 : valueOf(pair.sold));
  const matrix = ridged(pairs.length, (row, column) =>
    net(pairs[row], (first) => net(pairs[column], (second) => covariance[first][second])),
  );
  const gains = Float64Array.from(pairs, (pair) => {
    return (
      net(pair, (at) => pull[at]) - friction[pair.bought] - (pair.sold === null ? 0 : friction[pair.sold])
    );
  });
  const quantities = solveNonNegative(matrix, gains) ?? new Float64Array(pairs.length);
  return {
    options,
    holdings: pairs
      .map((pair, at) => ({ ...pair, quantity: quantities[at] }))
      .filter((it) => it.quantity > 0),
    score: dot(quantities, gains) / 2,
  };
}

/**
 * False if these options cannot reach that score, which spares most calls of `fitCovered`. With free
 * quantities the score is p'·covariance⁻¹·p / 2 for the pull p. By Lagrange duality that stays a ceiling when
 * p is moved by up to the friction, or raised evenly for one type, so each such move tries to lower it.
 */
export function mayExceed(
  { types, covariance, pull, friction }: Objective,
  options: readonly number[],
  score: number,
): boolean {
  const factor = ridged(options.length, (row, column) => covariance[options[row]][options[column]]);
  if (!choleskyFactor(factor, options.length)) return true;
  let pulls = options.map((option) => pull[option]);
  let quantities = choleskySolve(factor, pulls);
  const staysAboveAfter = (change: (at: number) => number): boolean => {
    pulls = pulls.map((value, at) => value + change(at));
    quantities = choleskySolve(factor, pulls);
    return dot(quantities, pulls) / 2 > score;
  };
  const staysAboveWhenCovered = (type: OptionType): boolean => {
    const isOfType = options.map((option) => Number(types[option] === type));
    const uncovered = -dot(quantities, isOfType);
    if (uncovered <= 0) return true;
    const raise = uncovered / dot(choleskySolve(factor, isOfType), isOfType);
    return staysAboveAfter((at) => raise * isOfType[at]);
  };
  return (
    dot(quantities, pulls) / 2 > score &&
    staysAboveAfter((at) => -Math.sign(quantities[at]) * friction[options[at]]) &&
    staysAboveWhenCovered('call') &&
    staysAboveWhenCovered('put')
  );
}

/** The lower triangle and its mirror image, flat and row-major. */
function ridged(size: number, entry: (row: number, column: number) => number): Float64Array {
  const matrix = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      matrix[row * size + column] = matrix[column * size + row] = entry(row, column);
    }
    matrix[row * size + row] *= 1 + RIDGE;
  }
  return matrix;
}
