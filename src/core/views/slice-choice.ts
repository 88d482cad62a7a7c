// Which slice the panel shows, and the pickers that change it.
import { groupBy, memoize } from '../common/collections';
import { DAYS_PER_YEAR } from '../common/dates';
import { formatNumber, formatTime, plural } from '../common/format';
import type { Slice } from '../market/types';
import type { Choice, ChoiceControl } from './page';

/** The slice itself where it still exists, else the best one that has these. */
export interface SliceWish {
  readonly slice?: string;
  readonly root?: string;
  readonly date?: string;
  readonly expiry?: string;
}

const USUAL_YEARS = 30 / DAYS_PER_YEAR;
/** Below an hour or so, every expiry is equally far from the usual. */
const LEAST_YEARS = 1e-4;
/** Half as many priced quotes weighs as much as being 1.4 times too near or too far. */
const LIQUIDITY_WEIGHT = 0.5;
/** A date on which nothing can be fitted, as after the close, must leave tries for the dates before it. */
const MOST_TRIES = { dates: 12, expiries: 24 };

/** Without a wish, a liquid expiry near 30 days on the latest date. It passes over those that `canFit` rejects. */
export function chooseSlice(
  slices: readonly Slice[],
  wish: SliceWish = {},
  canFit: (slice: Slice) => boolean = () => true,
): Slice | undefined {
  const named = slices.find(({ id }) => id === wish.slice);
  if (named) return named;
  let candidates = slices;
  for (const key of ['date', 'root', 'expiry'] as const) {
    const matching = candidates.filter((slice) => slice[key] === wish[key]);
    if (matching.length > 0) candidates = matching;
  }
  const best = [...groupBy(candidates, valuationOf)]
    .sort(([left], [right]) => (left < right ? 1 : -1))
    .slice(0, MOST_TRIES.dates)
    .flatMap(([, group]) =>
      group.sort((left, right) => unsuitability(left) - unsuitability(right)).slice(0, MOST_TRIES.expiries),
    );
  return best.find(canFit) ?? best.at(0);
}

/** The slices of the same root and valuation time. */
export function expiriesBeside(slices: readonly Slice[], chosen: Slice): Slice[] {
  return slices.filter(
    ({ root, date, time }) => root === chosen.root && date === chosen.date && time === chosen.time,
  );
}

/** Root, date and expiry, each where there is something to say. Every choice's value is a slice's id. */
export function slicePickers(slices: readonly Slice[], chosen: Slice, key = 'slice'): ChoiceControl[] {
  const picker = (label: string, choices: Choice[]): ChoiceControl => {
    return { kind: 'picker', key, label, value: chosen.id, choices, primary: true };
  };
  const choicesAmong = (groups: Map<string, Slice[]>, wish: SliceWish): Choice[] =>
    [...groups].map(([label, group]) => ({
      value: (chooseSlice(group, { ...wish, slice: chosen.id }) ?? chosen).id,
      label,
    }));
  const expiry = chosen.expiry ?? undefined;
  const roots = groupBy(slices, ({ root }) => root ?? 'No root');
  const dates = groupBy(
    slices.filter(({ root }) => root === chosen.root),
    valuationOf,
  );
  const expiries = expiriesBeside(slices, chosen).map((slice) => ({
    value: slice.id,
    label: expiryLabel(slice),
    detail: plural(slice.quotes.length, 'quote'),
  }));
  return [
    ...(roots.size > 1
      ? [picker('Root', choicesAmong(roots, { date: chosen.date ?? undefined, expiry }))]
      : []),
    ...(dates.size > 1 ? [picker('Date', choicesAmong(dates, { expiry }))] : []),
    picker('Expiry', expiries),
  ];
}

/** "2022-07-15 · 35 d". */
export function expiryLabel({ expiry, years }: Slice): string {
  const days = years && years.value * DAYS_PER_YEAR;
  const span = days === null ? null : `${formatNumber(days, days < 1 ? 2 : 1)} d`;
  return [expiry, span].filter((part) => part !== null).join(' · ') || 'Not stated';
}

/** "SPX 2022-07-15 · 35 d, quoted 2022-06-10". */
export function sliceTitle(slice: Slice): string {
  const contract = [slice.root, slice.expiry === null && !slice.years ? null : expiryLabel(slice)];
  const quoted = slice.date === null ? '' : `quoted ${valuationOf(slice)}`;
  return [contract.filter((part) => part !== null).join(' '), quoted].filter(Boolean).join(', ');
}

function valuationOf({ date, time }: Slice): string {
  return [date ?? 'No date', ...(time === null ? [] : [formatTime(time)])].join(' ');
}

const unsuitability = memoize(({ years, quotes, basis }: Slice): number => {
  const cell = ({ spread: 'bid', price: 'price', volatility: 'volatility' } as const)[basis];
  const priced = quotes.filter((quote) => (quote[cell] ?? 0) > 0).length;
  if (priced === 0) return Number.MAX_VALUE;
  const distance = years ? Math.abs(Math.log(Math.max(years.value, LEAST_YEARS) / USUAL_YEARS)) : 0;
  return distance - LIQUIDITY_WEIGHT * Math.log(priced);
});
