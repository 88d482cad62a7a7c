// Rows of one download are stamped seconds or minutes apart. They are one valuation time until
// contracts start to come round again.
import { groupBy } from '../common/collections';
import type { Quote } from './types';

/** Fewer repeated contracts than this are duplicates, not a second snapshot. */
const LEAST_REPEATED_SHARE = 0.1;

const retimed = new WeakMap<Quote, Quote>();

function withTime(quote: Quote, time: number): Quote {
  if (quote.time === time) return quote;
  let copy = retimed.get(quote);
  if (copy?.time !== time) retimed.set(quote, (copy = { ...quote, time }));
  return copy;
}

/** Gives all the quotes of a snapshot the time of its last. */
export function inSnapshots(quotes: readonly Quote[]): readonly Quote[] {
  const [first] = quotes;
  const isSettled = ({ time }: Quote): boolean =>
    time === first.time && (time === null || Number.isInteger(time));
  if (quotes.every(isSettled)) return quotes;

  const times = new Map<Quote, number>();
  for (const day of groupBy(quotes, ({ date, root }) => `${date} ${root}`).values()) {
    const snapshots = snapshotsOf(day);
    const ends = snapshots.map((snapshot) => snapshot[snapshot.length - 1].time);
    const sharesMinute = new Set(ends.map((end) => Math.floor(end ?? -1))).size < ends.length;
    snapshots.forEach((snapshot, index) => {
      const end = ends[index];
      if (end !== null) for (const quote of snapshot) times.set(quote, sharesMinute ? end : Math.floor(end));
    });
  }
  return quotes.map((quote) => {
    const time = times.get(quote);
    return time === undefined ? quote : withTime(quote, time);
  });
}

function snapshotsOf(day: readonly Quote[]): Quote[][] {
  if (day.every(({ time }) => time === day[0].time)) return [[...day]];
  const contractOf = ({ expiry, years, type, strike, settlement }: Quote): string =>
    `${expiry ?? years} ${type} ${strike} ${settlement}`;
  const sorted = day.toSorted((left, right) => (left.time ?? -1) - (right.time ?? -1));
  if (new Set(day.map(contractOf)).size > (1 - LEAST_REPEATED_SHARE) * day.length) return [sorted];

  const snapshots: Quote[][] = [[]];
  let seen = new Set<string>();
  for (const simultaneous of groupBy(sorted, ({ time }) => time).values()) {
    const contracts = simultaneous.map(contractOf);
    if (contracts.some((contract) => seen.has(contract))) {
      snapshots.push([]);
      seen = new Set();
    }
    for (const contract of contracts) seen.add(contract);
    for (const quote of simultaneous) snapshots[snapshots.length - 1].push(quote);
  }
  return snapshots;
}
