// Gauss-Newton on the log masses, keeping their total and their mean at 1.
import { choleskyFactor, choleskySolve } from '../../numeric/cholesky';
import type { Mesh } from './mesh';
import { pullBack, shapeOf, type Shape } from './shape';

/** Half the gradient of a cost, and half its Gauss-Newton Hessian. */
export interface Equations {
  readonly gradient: Float64Array;
  readonly hessian: Float64Array;
}

/** One part of the cost, as a chi-square. */
export interface Term {
  /** What its derivatives are taken in. */
  readonly over: 'prices' | 'logMasses';
  /** The cost of a shape. Given `equations`, also adds its derivatives to them. */
  cost(shape: Shape, equations?: Equations): number;
}

/** The cost near a shape, as a Gaussian in the log masses. */
export interface Curvature {
  /** The covariance times a vector: also the Newton step for that gradient. */
  solve(vector: Float64Array): Float64Array;
  readonly logDeterminant: number;
}

export interface Solution {
  readonly shape: Shape;
  readonly cost: number;
  readonly curvature: Curvature;
}

const MAX_STEPS = 25;
const MAX_HALVINGS = 10;
/** A gain in chi-square that is not worth another step. */
const SETTLED = 0.2;
const RIDGE = 1e-13;

/** Null if the equations at the start cannot be solved. */
export function descend(mesh: Mesh, terms: readonly Term[], start: Shape): Solution | null {
  let solution: Solution | null = null;
  let shape: Shape | null = start;
  for (let step = 0; shape && step < MAX_STEPS; step++) {
    const { cost, gradient, hessian } = linearise(mesh, terms, shape);
    const curvature = constrain(mesh, shape, hessian);
    if (!curvature) break;
    solution = { shape, cost, curvature };
    const direction = curvature.solve(gradient);
    if (!(dot(direction, gradient) > SETTLED)) break;
    shape = searchLine(mesh, terms, solution, direction);
  }
  return solution;
}

/** The curvature at a shape, whether or not the cost is lowest there. */
export function curvatureAt(mesh: Mesh, terms: readonly Term[], shape: Shape): Curvature | null {
  return constrain(mesh, shape, linearise(mesh, terms, shape).hessian);
}

function searchLine(
  mesh: Mesh,
  terms: readonly Term[],
  from: Solution,
  direction: Float64Array,
): Shape | null {
  for (let halvings = 0, length = 1; halvings < MAX_HALVINGS; halvings++, length /= 2) {
    const logMasses = from.shape.logMasses.slice();
    for (let node = 0; node < logMasses.length; node++) logMasses[node] -= length * direction[node];
    const shape = shapeOf(mesh, logMasses);
    if (terms.reduce((total, term) => total + term.cost(shape), 0) < from.cost) return shape;
  }
  return null;
}

function linearise(mesh: Mesh, terms: readonly Term[], shape: Shape): Equations & { cost: number } {
  const { masses } = shape;
  const size = masses.length;
  const equations = { gradient: new Float64Array(size), hessian: new Float64Array(size * size) };
  const { gradient, hessian } = equations;
  let cost = 0;
  for (const term of terms) if (term.over === 'prices') cost += term.cost(shape, equations);

  pullBack(mesh, gradient);
  for (let row = 0; row < size; row++) pullBack(mesh, hessian, row * size);
  for (let column = 0; column < size; column++) pullBack(mesh, hessian, column, size);
  for (let row = 0; row < size; row++) {
    gradient[row] *= masses[row];
    for (let column = 0; column <= row; column++)
      hessian[row * size + column] *= masses[row] * masses[column];
  }

  for (const term of terms) if (term.over === 'logMasses') cost += term.cost(shape, equations);
  return { gradient, hessian, cost };
}

/** Factors the Hessian, and takes out of every solution the part that would move the total or the mean. */
function constrain({ nodes }: Mesh, { masses }: Shape, hessian: Float64Array): Curvature | null {
  const size = masses.length;
  for (let node = 0; node < size; node++) hessian[node * (size + 1)] *= 1 + RIDGE;
  if (!choleskyFactor(hessian, size)) return null;
  let logDeterminant = 0;
  for (let node = 0; node < size; node++) logDeterminant += 2 * Math.log(hessian[node * (size + 1)]);

  const pins: { normal: Float64Array; response: Float64Array; variance: number }[] = [];
  const solve = (vector: Float64Array): Float64Array => {
    const solution = choleskySolve(hessian, vector);
    for (const { normal, response, variance } of pins) {
      const share = dot(normal, solution) / variance;
      for (let node = 0; node < size; node++) solution[node] -= share * response[node];
    }
    return solution;
  };
  for (const normal of [masses, masses.map((mass, node) => mass * (nodes[node] - 1))]) {
    const response = solve(normal);
    const variance = dot(normal, response);
    pins.push({ normal, response, variance });
    logDeterminant += Math.log(variance);
  }
  return Number.isFinite(logDeterminant) ? { solve, logDeterminant } : null;
}

function dot(left: Float64Array, right: Float64Array): number {
  let total = 0;
  for (let index = 0; index < left.length; index++) total += left[index] * right[index];
  return total;
}
