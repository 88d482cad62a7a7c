// Two or three lognormals fitted to prices by least squares: Ritchey (1990), as in Sang (2004), equations
// 8 to 18. The printed closed forms are wrong; each term is Black's formula at the component's own mean.
// The mean of the whole is held at the forward, which the paper's pairs of calls and puts do only roughly.
// It suits an event with two outcomes. It prices the far wings badly, since they are cheap.

import { minBy } from '../../common/collections';
import { formatNumber } from '../../common/format';
import type { PricedSlice } from '../../market/types';
import { sumBy } from '../../numeric/averages';
import { thin } from '../../numeric/grid';
import { minimizeSquares, type SquaresFit } from '../../numeric/least-squares';
import { blackPrice } from '../../pricing/black';
import { lognormal } from '../lognormal';
import type { SmileQuote } from '../selection/side';
import { countStrikes, fromFree, toFree, tooFewStrikes, UNDETERMINED, type Fitter } from './method';
import { mixture } from './mixture';

/** Left free, a component can shrink to a spike between two strikes (Ring, section 3). In at-the-money σ√T. */
const NARROWEST = 0.15;
const WIDEST = 6;
/** Nor may it be narrower than half the gap between strikes, up to this. */
const COARSEST_FLOOR = 0.5;
const AT_THE_FLOOR = 1.02;
/** Starts are raced on this many quotes, and only the winner is fitted to all. */
const TRIAL_QUOTES = 40;

interface Lognormal {
  readonly weight: number;
  readonly mean: number;
  readonly totalVol: number;
}

/** The first component's width, then each other's log odds against it, offset and width. */
type Guess = readonly [width: number, ...others: (readonly [odds: number, offset: number, width: number])[]];

const CRASH = [-1.5, -1.5, 1.6] as const;
const RALLY = [-1.5, 1.5, 1.6] as const;
const SECOND_HUMP = [0, 2, 0.6] as const;
const FAT_TAILS = [-2, 0, 2.5] as const;
const STARTS: Readonly<Record<number, readonly Guess[]>> = {
  2: [
    [0.7, CRASH],
    [0.7, RALLY],
    [0.6, SECOND_HUMP],
    [0.8, FAT_TAILS],
  ],
  3: [
    [0.6, CRASH, FAT_TAILS],
    [0.6, RALLY, FAT_TAILS],
    [0.6, SECOND_HUMP, FAT_TAILS],
    [0.6, CRASH, RALLY],
  ],
};

export const fitLognormalMixture: Fitter = (priced, quotes, { lognormals = 2 }) => {
  const unknowns = 3 * lognormals - 2;
  if (countStrikes(quotes) < unknowns) {
    return tooFewStrikes(`A mixture of ${lognormals} lognormals`, unknowns, countStrikes(quotes));
  }
  const forward = priced.forward.value;
  const floor = narrowestWidth(priced, quotes);
  const fitTo = (sample: readonly SmileQuote[], start: readonly number[]): SquaresFit =>
    minimizeSquares((free) => priceErrors(priced, sample, decode(priced, floor, free)), start, {
      tolerance: 1e-7,
    });
  const trials = STARTS[lognormals].map((guess) => fitTo(thin(quotes, TRIAL_QUOTES), encode(floor, guess)));
  const winner = minBy(trials, ({ sumOfSquares }) => sumOfSquares);
  if (!winner) return UNDETERMINED;
  const parts = decode(priced, floor, fitTo(quotes, winner.parameters).parameters);
  parts.sort((left, right) => left.mean - right.mean);

  const leastTotalVol = floor * priced.atmTotalVol;
  const held = `One lognormal is held at a σ√T of ${formatNumber(leastTotalVol, 3)}, lest it become a spike.`;
  return {
    distribution: mixture(
      parts.map(({ weight, mean, totalVol }) => ({ weight, distribution: lognormal(mean, totalVol) })),
      { centre: forward, width: priced.atmTotalVol, breaks: [] },
    ),
    parameters: {
      weights: parts.map(({ weight }) => weight),
      means: parts.map(({ mean }) => mean),
      totalVols: parts.map(({ totalVol }) => totalVol),
    },
    notes: parts.some(({ totalVol }) => totalVol < AT_THE_FLOOR * leastTotalVol) ? [held] : [],
  };
};

function priceErrors(priced: PricedSlice, quotes: readonly SmileQuote[], parts: Lognormal[]): number[] {
  const scale = priced.forward.value * priced.atmTotalVol;
  return quotes.map(({ type, strike, mid }) => {
    const model = sumBy(parts, (part) => part.weight * blackPrice(type, part.mean, strike, part.totalVol));
    return (model - mid) / scale;
  });
}

function narrowestWidth({ forward, atmTotalVol }: PricedSlice, quotes: readonly SmileQuote[]): number {
  const below = quotes.findLast(({ strike }) => strike < forward.value);
  const above = quotes.find(({ strike }) => strike >= forward.value);
  const halfGap = below && above ? Math.log(above.strike / below.strike) / (2 * atmTotalVol) : Infinity;
  return Math.max(NARROWEST, Math.min(halfGap, COARSEST_FLOOR));
}

/** Farther than this, in at-the-money σ√T, a component of no weight could drift off to infinity. */
const FARTHEST_OFFSET = 12;

function encode(floor: number, [firstWidth, ...others]: Guess): number[] {
  const free = (width: number): number => toFree(width, [floor, WIDEST]);
  return [free(firstWidth), ...others.flatMap(([odds, offset, width]) => [odds, offset, free(width)])];
}

/** Any free numbers give positive weights that sum to 1, widths within bounds and the mean at the forward. */
function decode({ forward, atmTotalVol }: PricedSlice, floor: number, free: readonly number[]): Lognormal[] {
  const padded = [0, 0, ...free];
  const raw = Array.from({ length: padded.length / 3 }, (_, index) => ({
    weight: Math.exp(padded[3 * index]),
    mean: Math.exp(atmTotalVol * FARTHEST_OFFSET * Math.tanh(padded[3 * index + 1] / FARTHEST_OFFSET)),
    totalVol: atmTotalVol * fromFree(padded[3 * index + 2], [floor, WIDEST]),
  }));
  const totalWeight = sumBy(raw, ({ weight }) => weight);
  const overallMean = sumBy(raw, ({ weight, mean }) => weight * mean) / totalWeight;
  return raw.map(({ weight, mean, totalVol }) => ({
    weight: weight / totalWeight,
    mean: (forward.value * mean) / overallMean,
    totalVol,
  }));
}
