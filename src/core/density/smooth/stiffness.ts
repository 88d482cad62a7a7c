// The quotes choose how stiff the prior is: by their marginal likelihood, in Laplace's approximation.
import { median } from '../../numeric/averages';
import type { Mesh } from './mesh';
import { priorFamily, type PriorFamily } from './prior';
import { missesOf, quoteTerm, type Board } from './quote-term';
import type { Shape } from './shape';
import { descend } from './solver';
import { speckTerm } from './specks';
import { hasBid } from './targets';

export interface Choice {
  readonly mesh: Mesh;
  readonly board: Board;
  readonly shape: Shape;
  readonly priorAt: PriorFamily;
  readonly stiffness: number;
  /** The standard deviation of a mid about the true price, in half-spreads. */
  readonly noise: number;
  /** Minus twice the log of the marginal likelihood, up to a constant of the mesh and the quotes. */
  readonly score: number;
}

/** Mids often agree more closely than this, but their errors run together, and following them adds wiggles. */
export const LEAST_NOISE = 0.4;
const NOISE_PER_MEDIAN_MISS = 1.2;
/** The belief that prices lie within their spreads counts for as much as this many quotes. */
const FAITH_IN_SPREADS = 4;

const STIFFEST = 10;
const LOOSEST = 1e-6;
const RUNG = 5;
/** The score can rise and then fall again as the reference turns from backbone to wings. */
const FIRST_STOP = 0.01;
const CLEARLY_WORSE = 2;

/** Steps down from stiff to loose, each fit starting from the last. Null if no step can be solved. */
export function chooseStiffness(mesh: Mesh, board: Board, backbone: Shape): Choice | null {
  const bidCount = board.targets.filter(hasBid).length;
  const priorAt = priorFamily(mesh, board, backbone);
  const speckLimit = speckTerm(mesh, board);

  let best: Choice | null = null;
  let shape = backbone;
  for (let stiffness = STIFFEST; stiffness > LOOSEST; stiffness /= RUNG) {
    const noise = noiseOf(board, shape);
    const prior = priorAt(stiffness);
    const solution = descend(mesh, [quoteTerm(board, noise, false), prior, speckLimit], shape);
    if (!solution) continue;
    shape = solution.shape;
    const complexity = solution.curvature.logDeterminant - prior.logDeterminant;
    const score = solution.cost + complexity + 2 * (bidCount + FAITH_IN_SPREADS) * Math.log(noise);
    if (!best || score < best.score) best = { mesh, board, shape, priorAt, stiffness, noise, score };
    else if (stiffness < FIRST_STOP && noise < 1 && score > best.score + CLEARLY_WORSE) break;
  }
  return best && { ...best, noise: Math.min(best.noise, noiseOf(board, best.shape)) };
}

function noiseOf(board: Board, shape: Shape): number {
  const misses = missesOf(board, shape).filter((_, index) => hasBid(board.targets[index]));
  return Math.max(LEAST_NOISE, NOISE_PER_MEDIAN_MISS * median(misses.map(Math.abs)));
}
