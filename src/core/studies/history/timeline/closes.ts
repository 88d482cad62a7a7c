// The underlying's prices: from a price file once it is known to be the right one, or else the chains' own spots.

import type { PriceHistory } from '../../../chain/price-history';
import { dayNumber } from '../../../common/dates';
import { formatNumber } from '../../../common/format';
import { failure, successes, type Result } from '../../../common/result';
import { median } from '../../../numeric/averages';
import { lowerBound } from '../../../numeric/grid';
import type { Day } from './timeline';

export type Prices = Pick<PriceHistory, 'dates' | 'closes'> & Partial<Pick<PriceHistory, 'rates'>>;

export interface Closes {
  readonly source: 'prices' | 'spots';
  /** As `dayNumber`s. */
  readonly days: readonly number[];
  readonly closes: readonly number[];
  readonly rates: readonly (number | null)[] | null;
  readonly notes: readonly string[];
}

/** A weekend and a holiday or two. */
const MAX_DAYS_SHUT = 4;
/** A close and a spot of one day may differ by this much: they are taken at different times. */
const SAME_LEVEL = 0.05;
/** An index and its fund, or a stock before and after a split, are a round multiple apart. */
const ROUND_MULTIPLES = [2, 3, 4, 5, 10, 20, 100];
const ROUND_WITHIN = 0.02;

export function closesOf(days: readonly Day[], prices?: Prices): Result<Closes> {
  if (!prices) {
    const spots = days.flatMap(({ date, spot }) => (spot === null ? [] : [{ day: dayNumber(date), spot }]));
    return {
      source: 'spots',
      days: spots.map(({ day }) => day),
      closes: spots.map(({ spot }) => spot),
      rates: null,
      notes: [],
    };
  }
  const given = {
    source: 'prices',
    days: prices.dates.map(dayNumber),
    closes: prices.closes,
    rates: prices.rates ?? null,
  } as const;
  const overlap = days.flatMap(({ date, spot, slices }) => {
    const nearest = successes(slices.map(({ smile }) => smile)).at(0);
    const level = spot ?? (nearest ? nearest.forward * nearest.discount : null);
    const index = lastCloseIndex(given, dayNumber(date));
    return level === null || index === null ? [] : [{ date, level, close: given.closes[index] }];
  });
  if (overlap.length === 0) {
    return {
      ...given,
      notes: ['The price file covers no valuation date, so it could not be checked against the chains.'],
    };
  }
  const gaps = overlap.map(({ level, close }) => Math.log(level / close));
  const gap = median(gaps);
  if (median(gaps.map(Math.abs)) <= SAME_LEVEL) return { ...given, notes: [] };

  const multiple = ROUND_MULTIPLES.find((round) => Math.abs(Math.abs(gap) - Math.log(round)) <= ROUND_WITHIN);
  const isSteady = median(gaps.map((each) => Math.abs(each - gap))) <= ROUND_WITHIN;
  if (multiple !== undefined && isSteady) {
    const factor = Math.exp(gap);
    const note = `The chains' prices are about ${gap > 0 ? multiple : `1/${multiple}`} times the price file's, which is scaled to them.`;
    return { ...given, closes: given.closes.map((close) => close * factor), notes: [note] };
  }
  const { date, level, close } = overlap[gaps.findIndex((each) => Math.abs(each) > SAME_LEVEL)];
  return failure(
    `The price file seems to be of another underlying: on ${date} it has ${formatNumber(close)} ` +
      `where the chain has ${formatNumber(level)}.`,
  );
}

/** The last close on or before a day, unless it is too old for the market to have been merely shut. */
export function lastCloseIndex({ days }: Pick<Closes, 'days'>, day: number): number | null {
  const index = lowerBound(days, day + 1) - 1;
  return index >= 0 && day - days[index] <= MAX_DAYS_SHUT ? index : null;
}
