// The default method: a true distribution that goes through the spreads with no hump that they do not force.
import { formatList, formatNumber, plural } from '../../common/format';
import { failure, type Result } from '../../common/result';
import type { LeftOut, Observation, PricedSlice } from '../../market/types';
import { withFewestHumps } from './fewest-humps';
import { distributionOf, keepsInsideSpreads, type Model, type SmoothFit } from './model';
import { boardOf, missesOf, type Board } from './quote-term';
import { search } from './search';
import type { Choice } from './stiffness';
import { hasBid, targetsOf, type Target } from './targets';

const LEAST_STRIKES = 3;
/** A quote is stale if the fit misses it by this many times the noise. */
const STALE_NOISES = 7;

/** `observations` are sorted by strike. Those with no bid count too: their asks cap the tails. */
export function fitSmooth(priced: PricedSlice, observations: readonly Observation[]): Result<SmoothFit> {
  const targets = targetsOf(priced, observations);
  const strikes = strikesWithBid(targets);
  if (strikes.length < LEAST_STRIKES) {
    const found =
      strikes.length === 0 ? 'No strike has' : `Only ${plural(strikes.length, 'strike has', 'strikes have')}`;
    return failure(`${found} a bid with time value, and a distribution needs ${LEAST_STRIKES}.`);
  }
  const first = search(priced.atmTotalVol, strikes, targets);
  if (!first) return failure('No distribution with its mean at the forward comes near these prices.');

  const { board } = first;
  const fresh = withoutStale(first);
  const model = withFewestHumps({ ...first, priced, board: fresh });
  const left = {
    unmatchable: missingFrom(targets, observations),
    stale: missingFrom(fresh.targets, observationsOf(board.targets)),
    dissenting: missingFrom(model.board.targets, observationsOf(fresh.targets)),
  };
  const gone = new Set(Object.values(left).flat());
  return {
    distribution: distributionOf(model),
    parameters: { stiffness: model.stiffness, noise: model.noise },
    used: observations.filter((observation) => !gone.has(observation)),
    dropped: [
      ...leaveOut(left.unmatchable, 'no time value at this forward'),
      ...leaveOut(left.stale, 'far from the curve through the other quotes'),
      ...leaveOut(left.dissenting, 'it would add a hump that the other quotes do not show'),
    ],
    notes: describe(model, left.stale, left.dissenting),
  };
}

function observationsOf(targets: readonly Target[]): Observation[] {
  return targets.map(({ observation }) => observation);
}

function missingFrom(targets: readonly Target[], observations: readonly Observation[]): Observation[] {
  const kept = new Set(observationsOf(targets));
  return observations.filter((observation) => !kept.has(observation));
}

function strikesWithBid(targets: readonly Target[]): number[] {
  return [...new Set(targets.filter(hasBid).map(({ strike }) => strike))];
}

function withoutStale({ mesh, board, shape, noise }: Choice): Board {
  const misses = missesOf(board, shape);
  const fresh = board.targets.filter((_, index) => Math.abs(misses[index]) <= STALE_NOISES * noise);
  const isWorthIt = fresh.length < board.targets.length && strikesWithBid(fresh).length >= LEAST_STRIKES;
  return isWorthIt ? boardOf(mesh, fresh) : board;
}

function leaveOut(observations: readonly Observation[], why: string): LeftOut[] {
  return observations.map(({ quote }) => ({ quote, why }));
}

function describe(model: Model, stale: readonly Observation[], dissenting: readonly Observation[]): string[] {
  const notes: string[] = [];
  if (stale.length > 0) {
    notes.push(`Left out as stale: ${plural(stale.length, 'quote')} far from the curve through the others.`);
  }
  if (dissenting.length > 0) {
    const names = formatList(dissenting.map(({ strike, type }) => `the ${formatNumber(strike)} ${type}`));
    notes.push(`The fit leaves out ${names}, which alone would add a hump to the density.`);
  }
  if (!keepsInsideSpreads(model)) {
    const unit = model.priced.slice.basis === 'spread' ? 'their half-spreads' : 'their assumed precision';
    notes.push(
      `The prices scatter about any smooth curve by ${formatNumber(model.noise, 2)} times ${unit}, so the fit is only approximate.`,
    );
  }
  return notes;
}
