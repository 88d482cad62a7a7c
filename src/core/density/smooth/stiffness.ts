// The quotes choose how stiff the prior is: by their marginal likelihood, in Laplace's approximation.
import { median } from '../../numeric/averages';
import { thin } from '../../numeric/grid';
import type { Mesh } from './mesh';
import { priorFamily, type PriorFamily } from './prior';
import { boardOf, missesOf, quoteTerm, type Board } from './quote-term';
import type { Shape } from './shape';
import { descend, type Solution } from './solver';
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
const NOISE_SAMPLE = 100;
/** The belief that prices lie within their spreads counts for as much as this many quotes. */
const FAITH_IN_SPREADS = 4;

const STIFFEST = 10;
const LOOSEST = 1e-6;
const RUNG = 7;
/** The score can rise and then fall again as the reference turns from backbone to wings. */
const FIRST_STOP = 0.01;
const CLEARLY_WORSE = 2;
/** A half-spread, as a share of the price. */
const TIGHTER_THAN_MARKETS = 0.003;
const STILL_FALLING = 0.8;
const ROUGH_GAIN = 1;
const ROUGH_SHARE = 0.03;

/** Steps down from stiff to loose, each fit starting from the last. Null if no step can be solved. */
export function chooseStiffness(mesh: Mesh, board: Board, backbone: Shape): Choice | null {
  const bids = board.targets.filter(hasBid);
  const sample = boardOf(mesh, thin(bids, NOISE_SAMPLE));
  const priorAt = priorFamily(mesh, board, backbone);
  const speckLimit = speckTerm(mesh, board);

  const isPrecise = median(bids.map(({ roomAbove }) => roomAbove)) < TIGHTER_THAN_MARKETS;

  let best: Choice | null = null;
  let shape = backbone;
  let noise = noiseOf(sample, shape);
  for (let stiffness = STIFFEST; stiffness > LOOSEST;) {
    const prior = priorAt(stiffness);
    const solution = descend(
      mesh,
      [quoteTerm(board, noise, false), prior, speckLimit],
      shape,
      isRoughlySettled,
    );
    if (!solution) {
      stiffness /= RUNG;
      continue;
    }
    shape = solution.shape;
    const complexity = solution.logDeterminant - prior.logDeterminant;
    const score =
      solution.cost - solution.gain + complexity + 2 * (bids.length + FAITH_IN_SPREADS) * Math.log(noise);
    if (!best || score < best.score) best = { mesh, board, shape, priorAt, stiffness, noise, score };
    else if (stiffness < FIRST_STOP && noise < 1 && score > best.score + CLEARLY_WORSE) break;

    // Prices from a formula scatter far less than the backbone misses them by. Stay while that shows.
    const scatter = noiseOf(sample, shape);
    if (!isPrecise || noise < 1 || scatter > STILL_FALLING * noise) stiffness /= RUNG;
    noise = scatter;
  }
  return best && { ...best, noise: Math.min(best.noise, noiseOf(sample, best.shape)) };
}

/** A rung only has to be compared with the others, and what a last small step would gain can be foreseen. */
function isRoughlySettled({ cost, gain }: Solution): boolean {
  return gain <= ROUGH_GAIN + ROUGH_SHARE * cost;
}

function noiseOf(withBid: Board, shape: Shape): number {
  const misses = missesOf(withBid, shape).map(Math.abs);
  return Math.max(LEAST_NOISE, NOISE_PER_MEDIAN_MISS * median(misses));
}
