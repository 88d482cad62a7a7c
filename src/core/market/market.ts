import type { Assumptions } from '../assumptions/types';
import type { Chain } from '../chain/types';
import { groupBy, memoize } from '../common/collections';
import { estimateFinancing, type Financing } from './discounts';
import { sameEstimate } from './estimates';
import { estimateForward } from './forward';
import { missingFrom } from './market-notes';
import { parityPairs } from './parity';
import { isSelected } from './selection';
import { buildSeries } from './series';
import { staleSpotsIn } from './stale-spot';
import { tallyMarket } from './tally';
import type { Market, Series, Slice } from './types';

const NO_ASSUMPTIONS: Assumptions = {};

/** The slice last made of each series, which is handed out again while its financing is unchanged. */
const latestSlices = new WeakMap<Series, Slice>();

const withStaleSpot = memoize((slice: Slice): Slice => ({ ...slice, spotIsStale: true }));

/** The same with or without `previous`, except that unchanged slices then keep their identity. */
export function buildMarket(chain: Chain, assumptions = NO_ASSUMPTIONS, previous?: Market): Market {
  const { layout } = chain;
  const comparable =
    previous?.assumptions === assumptions && JSON.stringify(previous.layout) === JSON.stringify(layout);
  const series = buildSeries(chain, assumptions, comparable ? previous.series : []);

  const sliceOf = new Map<Series, Slice>();
  const staleSpotNotes: string[] = [];
  for (const group of groupBy(series, ({ date, time }) => `${date} ${time}`).values()) {
    if (!group.some((member) => isSelected(member, assumptions))) continue;
    const snapshot = estimateFinancing(group).map((financing, index) => toSlice(group[index], financing));
    const staleSpots = staleSpotsIn(snapshot);
    staleSpotNotes.push(...staleSpots.values());
    snapshot.forEach((slice, index) => {
      if (!isSelected(group[index], assumptions)) return;
      sliceOf.set(
        group[index],
        slice.spot && staleSpots.has(slice.spot.value) ? withStaleSpot(slice) : slice,
      );
    });
  }
  const slices = series.flatMap((member) => sliceOf.get(member) ?? []);
  const tally = tallyMarket(slices, staleSpotNotes, assumptions);
  return {
    slices,
    missing: missingFrom(tally),
    tally,
    assumptions,
    layout,
    series,
  };
}

function toSlice(series: Series, financing: Financing): Slice {
  const latest = latestSlices.get(series);
  if (
    latest?.exercisesEarly === financing.exercisesEarly &&
    sameEstimate(latest.discount, financing.discount)
  ) {
    return latest;
  }
  const forward = series.expired ? null : estimateForward(series, parityPairs(series), financing);
  const slice = { ...series, ...financing, forward, spotIsStale: false };
  latestSlices.set(series, slice);
  return slice;
}
