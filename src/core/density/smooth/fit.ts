// The default method: a true distribution that goes through the spreads with no hump that they do not force.
import { formatList, formatNumber, plural } from '../../common/format';
import { failure, type Result } from '../../common/result';
import type { LeftOut, Observation, PricedSlice } from '../../market/types';
import { withFewestHumps } from './fewest-humps';
import { distributionOf, keepsInsideSpreads, type Model, type SmoothFit } from './model';
import { boardOf, missesOf, type Board } from './quote-term';
import { search } from './search';
import type { Choice } from './stiffness';
import { LEAST_STRIKES, strikesWithBid, targetsOf } from './targets';

/** A quote is stale if the fit misses it by this many times the noise. */
const STALE_NOISES = 7;
/** And by this share of its time value: less is the fit's own error, however tight the spread. */
const LEAST_STALE_MISS = 0.02;
/** At this σ√T, a call at the money is worth 99% of the forward. */
const HIGHEST_TOTAL_VOL = 5;

/** `observations` are sorted by strike. Those with no bid count too: their asks cap the tails. */
export function fitSmooth(priced: PricedSlice, observations: readonly Observation[]): Result<SmoothFit> {
  if (priced.atmTotalVol > HIGHEST_TOTAL_VOL) {
    return failure(
      'The options at the money cost nearly as much as the underlying. Check the units of the prices.',
    );
  }
  const found = search(priced, observations);
  if (!found) return failure(whyNoFit(priced, observations));
  const fresh = withoutStale(found);
  const model = { ...withFewestHumps({ ...found, board: fresh }), priced };

  const [matchable, current, used] = [found.board, fresh, model.board].map(({ targets }) =>
    targets.map(({ observation }) => observation),
  );
  const [stale, dissenting] = [without(matchable, current), without(current, used)];
  return {
    distribution: distributionOf(model),
    parameters: { stiffness: model.stiffness, noise: model.noise },
    used,
    dropped: [
      ...leaveOut(without(observations, matchable), 'no distribution with this forward can match it'),
      ...leaveOut(stale, 'far from the curve through the other quotes'),
      ...leaveOut(dissenting, 'it would add a hump that the other quotes do not show'),
    ],
    notes: [...describeLeftOut(stale, dissenting), ...describeMisfit(model, found.quotedForward)],
  };
}

function whyNoFit(priced: PricedSlice, observations: readonly Observation[]): string {
  const count = strikesWithBid(targetsOf(priced, observations)).length;
  if (count >= LEAST_STRIKES) return 'No distribution with its mean at the forward comes near these prices.';
  const found = count === 0 ? 'No strike has' : `Only ${plural(count, 'strike has', 'strikes have')}`;
  return `${found} ${priced.slice.basis === 'spread' ? 'a bid' : 'a price'} with time value, and a distribution needs ${LEAST_STRIKES}.`;
}

function withoutStale({ mesh, board, shape, noise }: Choice): Board {
  const misses = missesOf(board, shape);
  const fresh = board.targets.filter(
    ({ roomAbove }, index) =>
      Math.abs(misses[index]) <= Math.max(STALE_NOISES * noise, LEAST_STALE_MISS / roomAbove),
  );
  const canSpareThem = fresh.length < board.targets.length && strikesWithBid(fresh).length >= LEAST_STRIKES;
  return canSpareThem ? boardOf(mesh, fresh) : board;
}

/** `kept` are some of the observations, in the same order. */
function without(observations: readonly Observation[], kept: readonly Observation[]): Observation[] {
  const rest: Observation[] = [];
  observations.forEach((observation, index) => {
    if (observation !== kept[index - rest.length]) rest.push(observation);
  });
  return rest;
}

function leaveOut(observations: readonly Observation[], why: string): LeftOut[] {
  return observations.map(({ quote }) => ({ quote, why }));
}

function describeLeftOut(stale: readonly Observation[], dissenting: readonly Observation[]): string[] {
  const notes: string[] = [];
  if (stale.length > 0) {
    notes.push(`Left out as stale: ${plural(stale.length, 'quote')} far from the curve through the others.`);
  }
  if (dissenting.length > 0) {
    const names = formatList(dissenting.map(({ strike, type }) => `the ${formatNumber(strike)} ${type}`));
    notes.push(`The fit leaves out ${names}, which alone would add a hump to the density.`);
  }
  return notes;
}

function describeMisfit(model: Model, quotedForward: number): string[] {
  const { slice, forward } = model.priced;
  const notes: string[] = [];
  if (quotedForward !== forward.value) {
    notes.push(
      `The puts and the calls meet at a forward of ${formatNumber(quotedForward)}. The density takes its shape ` +
        `from them and is scaled to a mean of ${formatNumber(forward.value)}, so its prices can miss theirs.`,
    );
  }
  if (!keepsInsideSpreads(model)) {
    const unit = slice.basis === 'spread' ? 'their half-spreads' : 'their assumed precision';
    notes.push(`The prices scatter about the fit by ${formatNumber(model.noise, 2)} times ${unit}.`);
  }
  return notes;
}
