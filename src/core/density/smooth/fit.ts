// The default method: a true distribution that goes through the spreads with no hump that they do not force.
import { formatNumber, plural } from '../../common/format';
import { failure, type Result } from '../../common/result';
import type { LeftOut, Observation, PricedSlice } from '../../market/types';
import { fitBackbone, oneHump, twoHumps } from './backbone';
import { descendToFewestHumps, mainValley } from './humps';
import { buildMesh, isOnMesh, type Mesh } from './mesh';
import { distributionOf, keepsInsideSpreads, termsOf, type Model, type SmoothFit } from './model';
import { boardOf, missesOf, type Board } from './quote-term';
import { chooseStiffness, type Choice } from './stiffness';
import { hasBid, targetOf, type Target } from './targets';

const LEAST_STRIKES = 3;
/** A quote is stale if the fit misses it by this many times the noise. */
const STALE_NOISES = 7;
/** What the second hump's extra parameters must earn, in chi-square. */
const SECOND_HUMP_CHARGE = 10;

/** `observations` are sorted by strike. Those with no bid count too: their asks cap the tails. */
export function fitSmooth(priced: PricedSlice, observations: readonly Observation[]): Result<SmoothFit> {
  const targets = observations.flatMap((observation) => targetOf(observation, priced) ?? []);
  const strikes = strikesWithBid(targets);
  if (strikes.length < LEAST_STRIKES) {
    const found =
      strikes.length === 0 ? 'No strike has' : `Only ${plural(strikes.length, 'strike has', 'strikes have')}`;
    return failure(`${found} a bid with time value, and a distribution needs ${LEAST_STRIKES}.`);
  }
  const mesh = buildMesh(priced.atmTotalVol, strikes[0], strikes[strikes.length - 1]);
  const board = boardOf(
    mesh,
    targets.filter(({ strike }) => isOnMesh(mesh, strike)),
  );
  const choice = chooseShape(mesh, board);
  if (!choice) return failure('No distribution with its mean at the forward comes near these prices.');

  const rough: Model = { ...choice, priced, mesh, board: withoutStale(mesh, board, choice) };
  const model = {
    ...rough,
    shape: descendToFewestHumps(mesh, termsOf(rough), rough.shape)?.shape ?? rough.shape,
  };
  const stale = new Set(board.targets.map(({ observation }) => observation));
  for (const { observation } of model.board.targets) stale.delete(observation);
  const unmatchable = new Set(observations);
  for (const { observation } of targets) unmatchable.delete(observation);
  return {
    distribution: distributionOf(model),
    parameters: { stiffness: model.stiffness, noise: model.noise },
    used: observations.filter((observation) => !stale.has(observation) && !unmatchable.has(observation)),
    dropped: [
      ...leaveOut(unmatchable, 'no time value at this forward'),
      ...leaveOut(stale, 'far from the curve through the other quotes'),
    ],
    notes: describe(model, stale.size),
  };
}

function strikesWithBid(targets: readonly Target[]): number[] {
  return [...new Set(targets.filter(hasBid).map(({ strike }) => strike))];
}

/** Around one hump, or around two where the first fit shows a second and the quotes prefer that. */
function chooseShape(mesh: Mesh, board: Board): Choice | null {
  const single = chooseStiffness(mesh, board, fitBackbone(mesh, board.targets, oneHump(mesh.totalVol)));
  const valley = single && mainValley(mesh, single.shape);
  if (!single || valley === null) return single;
  const double = chooseStiffness(
    mesh,
    board,
    fitBackbone(mesh, board.targets, twoHumps(mesh, single.shape, valley)),
  );
  return double && double.score + SECOND_HUMP_CHARGE < single.score ? double : single;
}

function withoutStale(mesh: Mesh, board: Board, { shape, noise }: Choice): Board {
  const misses = missesOf(board, shape);
  const fresh = board.targets.filter((_, index) => Math.abs(misses[index]) <= STALE_NOISES * noise);
  const isWorthIt = fresh.length < board.targets.length && strikesWithBid(fresh).length >= LEAST_STRIKES;
  return isWorthIt ? boardOf(mesh, fresh) : board;
}

function leaveOut(observations: ReadonlySet<Observation>, why: string): LeftOut[] {
  return [...observations].map(({ quote }) => ({ quote, why }));
}

function describe(model: Model, staleCount: number): string[] {
  const notes: string[] = [];
  if (staleCount > 0) {
    notes.push(`Left out as stale: ${plural(staleCount, 'quote')} far from the curve through the others.`);
  }
  if (!keepsInsideSpreads(model)) {
    const unit = model.priced.slice.basis === 'spread' ? 'their half-spreads' : 'their assumed precision';
    notes.push(
      `The prices scatter about any smooth curve by ${formatNumber(model.noise, 2)} times ${unit}, so the fit is only approximate.`,
    );
  }
  return notes;
}
