// A spline has no more humps than its coefficients do, so humps are found and forbidden among those.
import { minBy } from '../../common/collections';
import { spreadOf, type Mesh } from './mesh';
import { heightsOf, type Shape } from './shape';
import type { Term } from './solver';

/** A rise smaller than this share of the highest point cannot be seen, even on a log scale. */
const INVISIBLE = 1e-10;
/** A flattened stretch keeps this slope, in log height per unit of position, so that none of it turns back. */
const LEAST_SLOPE = 0.03;

/** Forbids any hump beyond the `humps` most prominent ones of a shape. */
export function humpLimit(mesh: Mesh, shape: Shape, humps: number, slopeError: number): Term {
  const heights = heightsOf(mesh, shape);
  return monotoneTerm(
    mesh,
    directionsBetween(mostProminent(turningNodes(mesh, shape), heights, humps), heights),
    slopeError,
  );
}

export function countHumps(mesh: Mesh, shape: Shape): number {
  return (turningNodes(mesh, shape).length + 1) / 2;
}

/** The node at the bottom of the valley between the two most prominent humps. Null with one hump. */
export function mainValley(mesh: Mesh, shape: Shape): number | null {
  return mostProminent(turningNodes(mesh, shape), heightsOf(mesh, shape), 2).at(1) ?? null;
}

/** Peak, valley, peak and so on, ending on a peak. */
function turningNodes(mesh: Mesh, shape: Shape): number[] {
  const heights = heightsOf(mesh, shape);
  const visible = INVISIBLE * Math.max(...heights);
  const turns: number[] = [];
  let extreme = 0;
  heights.forEach((height, node) => {
    const advance = (turns.length % 2 === 0 ? 1 : -1) * (height - heights[extreme]);
    if (advance < -visible) turns.push(extreme);
    if (advance > 0 || advance < -visible) extreme = node;
  });
  return turns;
}

/** Cancels the peak and the neighbouring valley that differ least, until `humps` peaks remain. */
function mostProminent(turns: readonly number[], heights: Float64Array, humps: number): readonly number[] {
  if (turns.length <= 2 * humps - 1) return turns;
  const rise = (index: number): number => Math.abs(heights[turns[index + 1]] - heights[turns[index]]);
  return mostProminent(turns.toSpliced(minBy(turns.slice(1).keys(), rise) ?? 0, 2), heights, humps);
}

/** For the step after each node: 1 to rise, -1 to fall, and 0 on the flatter side of a turn, so that it can move. */
function directionsBetween(turns: readonly number[], heights: Float64Array): Int8Array {
  const directions = new Int8Array(heights.length).fill(1);
  turns.forEach((turn, index) => {
    directions.fill(index % 2 === 0 ? -1 : 1, turn);
    const change = (to: number): number => Math.abs(heights[to] - heights[turn]);
    directions[change(turn - 1) < change(turn + 1) ? turn - 1 : turn] = 0;
  });
  return directions;
}

function monotoneTerm(mesh: Mesh, directions: Int8Array, slopeError: number): Term {
  const { positions } = mesh;
  const size = positions.length;
  const logSpreads = positions.map((_, node) => Math.log(spreadOf(mesh, node)));
  return {
    over: 'logMasses',
    cost({ logMasses }, equations) {
      let total = 0;
      for (let node = 1; node < size - 2; node++) {
        const step = positions[node + 1] - positions[node];
        const rise = logMasses[node + 1] - logSpreads[node + 1] - (logMasses[node] - logSpreads[node]);
        const shortfall = LEAST_SLOPE * step - directions[node] * rise;
        if (directions[node] === 0 || shortfall <= 0) continue;
        const weight = 1 / (slopeError * step) ** 2;
        total += weight * shortfall * shortfall;
        if (!equations) continue;
        equations.gradient[node] += weight * shortfall * directions[node];
        equations.gradient[node + 1] -= weight * shortfall * directions[node];
        equations.hessian[node * (size + 1)] += weight;
        equations.hessian[(node + 1) * (size + 1)] += weight;
        equations.hessian[(node + 1) * size + node] -= weight;
      }
      return total;
    },
  };
}
