import { formatNumber, plural } from '../../common/format';
import type { LeftOut, Observation, PricedSlice } from '../../market/types';
import { lowerBound } from '../../numeric/grid';
import type { FitOptions } from '../types';

export interface Selection {
  readonly kept: readonly Observation[];
  readonly dropped: readonly LeftOut[];
  readonly notes: readonly string[];
}

/** The papers' filters: volume and open interest (Pihlaja 2008), then bid and strike gap (Zimbelman 2020). */
export function applyFilters(
  priced: PricedSlice,
  observations: readonly Observation[],
  { minBid = 0, maxStrikeGap = 0, dropZeroVolume, dropZeroOpenInterest }: FitOptions,
): Selection {
  let selection: Selection = { kept: observations, dropped: [], notes: [] };
  if (dropZeroVolume) selection = dropInactive(selection, priced, 'volume', 'volume');
  if (dropZeroOpenInterest) selection = dropInactive(selection, priced, 'openInterest', 'open interest');
  if (minBid > 0) {
    const why = `bid below ${formatNumber(minBid, 3)}`;
    selection = drop(selection, why, (observation) => typedBid(observation) < minBid);
  }
  if (maxStrikeGap > 0) {
    const [low, high] = unbrokenRange(selection.kept, priced.forward.value, maxStrikeGap);
    const why = `beyond a gap of more than ${formatNumber(maxStrikeGap, 3)} between strikes`;
    selection = drop(selection, why, ({ strike }) => strike < low || strike > high);
  }
  return selection;
}

/** Sets aside the observations that `fails`, and says so. */
export function drop(
  selection: Selection,
  why: string,
  fails: (observation: Observation) => boolean,
): Selection {
  const failed = selection.kept.filter(fails);
  if (failed.length === 0) return selection;
  return {
    kept: selection.kept.filter((observation) => !fails(observation)),
    dropped: [...selection.dropped, ...failed.map(({ quote }) => ({ quote, why }))],
    notes: [...selection.notes, `Left out ${plural(failed.length, 'quote')}: ${why}.`],
  };
}

/** A column of zeros is a vendor that does not report it, or a snapshot taken before the open. */
function dropInactive(
  selection: Selection,
  { slice }: PricedSlice,
  column: 'volume' | 'openInterest',
  name: string,
): Selection {
  if ([...slice.calls, ...slice.puts].some((quote) => quote[column])) {
    return drop(selection, `no ${name}`, ({ quote }) => !quote[column]);
  }
  const note = `No quote of this expiry shows any ${name}, so that filter was not applied.`;
  return { ...selection, notes: [...selection.notes, note] };
}

/** A single price stands in for the bid. */
function typedBid({ quote, bid }: Observation): number {
  return bid > 0 ? quote.bid || quote.price || bid : 0;
}

/** The strikes reached from the forward, each way, without crossing a gap wider than `maxGap`. */
function unbrokenRange(observations: readonly Observation[], forward: number, maxGap: number): number[] {
  const strikes = observations.map(({ strike }) => strike);
  // Decimal strikes differ by a hair more than their printed gap.
  const widest = maxGap * (1 + 1e-9);
  const above = lowerBound(strikes, forward);
  let low = Math.max(above - 1, 0);
  let high = Math.min(above, strikes.length - 1);
  while (low > 0 && strikes[low] - strikes[low - 1] <= widest) low--;
  while (high < strikes.length - 1 && strikes[high + 1] - strikes[high] <= widest) high++;
  return [strikes[low], strikes[high]];
}
