import { groupBy } from '../../../common/collections';
import type { IsoDate } from '../../../common/dates';
import { PERIODS, type Period } from '../options';

interface Dated {
  readonly date: IsoDate;
}

/** The label of a result over the whole history. */
export const WHOLE = 'all';
/** A test that takes each date as one observation needs this many. */
export const MIN_DATES = 8;

const LABELS: Record<Period, (date: IsoDate) => string> = {
  year: (date) => date.slice(0, 4),
  quarter: (date) => `${date.slice(0, 4)}-Q${Math.ceil(Number(date.slice(5, 7)) / 3)}`,
  month: (date) => date.slice(0, 7),
};

export function byPeriod<T extends Dated>(
  items: readonly T[],
  period: Period,
): [label: string, items: T[]][] {
  return [...groupBy(items, ({ date }) => LABELS[period](date))];
}

/** The whole history, and then its periods if there are several. */
export function wholeAndPeriods<T extends Dated>(
  items: readonly T[],
  period: Period,
): [label: string, items: readonly T[]][] {
  const periods = byPeriod(items, period);
  return [[WHOLE, items], ...(periods.length > 1 ? periods : [])];
}

/** The longest period of which two have enough dates to be compared. */
export function defaultPeriod(days: readonly Dated[]): Period {
  const comparable = (period: Period): boolean =>
    byPeriod(days, period).filter(([, members]) => members.length >= MIN_DATES).length > 1;
  return PERIODS.find(comparable) ?? 'year';
}
