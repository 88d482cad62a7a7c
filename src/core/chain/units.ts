// Days or years, percent or fraction, strikes or thousandths, currency or coin.
import { groupBy, unique } from '../common/collections';
import { DAYS_PER_YEAR } from '../common/dates';
import { failure, type Result } from '../common/result';
import { median } from '../numeric/averages';
import { headerKey } from './headers';
import { readNumber } from './numbers';
import { LARGEST_PLAIN_RATE } from './statements';
import type { Survey } from './survey';
import { decodeSymbol } from './symbols';
import { columnsIn, type Column, type Table } from './table';
import type { DecimalMark, Quote } from './types';
import { mostly } from './value-tests';
import { COINS } from './vendors';

export const PERCENT = 100;
export const THOUSANDTHS = 1000;

/** No listed option runs this many years, so a larger term is in days. */
const MOST_YEARS = 20;
/** Whole terms up to this could be days or years. */
const SMALL_TERM = 5;
const USUAL_MONTHS = [1, 2, 3, 4, 6, 9, 12, 18, 24, 36];
/** Nearly every smile dips below 300% somewhere, and nearly none stays below 3%. */
const LEAST_PERCENT_VOLATILITY = 3;
const PLACEHOLDER_VOLATILITY = 0.06;

/** The divisor of each field, from all its values. */
export function settleDivisors(
  survey: Survey,
  marks: readonly DecimalMark[],
): Result<{ divisors: number[]; notes: string[] }> {
  const { grid, blocks } = survey.table;
  const divisors = grid.headers.map(() => 1);
  const notes: string[] = [];
  const tallied = groupBy(survey.values.entries(), ([key]) => parseInt(key));
  const plain = (cells: readonly string[], field: number): number[] =>
    cells
      .filter((cell) => !cell.includes('%'))
      .map((cell) => readNumber(cell, marks[field]))
      .filter(Number.isFinite);
  const allValues = ({ field }: Column): number[] =>
    plain(
      (tallied.get(field) ?? []).map(([key]) => key.slice(key.indexOf('|') + 1)),
      field,
    );
  const saysPercent = ({ field }: Column): boolean => headerKey(grid.headers[field]).includes('pct');

  for (const column of columnsIn(blocks, ['term'])) {
    const values = allValues(column);
    const unit =
      column.role === 'term' ? termUnit(values, headerKey(grid.headers[column.field])) : column.role;
    if (unit === null && blocks[0].expiry === null && blocks[0].symbol === null) {
      return failure(
        `Column ${column.label} is a time to expiry, but could be in days, months or years. Give it the role days or years.`,
      );
    }
    if (unit !== 'years') divisors[column.field] = DAYS_PER_YEAR;
    if (column.role === 'term' && values.length > 0)
      notes.push(`Column ${column.label} is read as ${unit ?? 'days'} to expiry.`);
  }
  for (const column of columnsIn(blocks, ['rate', 'dividendYield'])) {
    const values = allValues(column);
    const isPercent = isInPercent(grid.headers[column.field], values);
    if (isPercent) divisors[column.field] = PERCENT;
    if (isPercent && values.length > 0) notes.push(`Column ${column.label} is read as percent.`);
  }

  const volatilities = columnsIn(blocks, ['volatility']);
  const levels = volatilities
    .flatMap(({ field }) =>
      plain(
        grid.rows.map((cells) => cells.at(field) ?? ''),
        field,
      ),
    )
    .filter((value) => value > PLACEHOLDER_VOLATILITY);
  if (volatilities.some(saysPercent) || mostly(levels, (value) => value > LEAST_PERCENT_VOLATILITY, 0.9)) {
    for (const { field, partner } of volatilities) divisors[field] = divisors[partner ?? field] = PERCENT;
    if (columnsIn(blocks, ['bid', 'ask', 'price']).length === 0)
      notes.push('The volatilities are read as percent.');
  }
  return { divisors, notes };
}

/** Of rates and yields. One typo does not change the unit of the other rows. */
export function isInPercent(header: string, values: readonly number[]): boolean {
  return (
    headerKey(header).includes('pct') || mostly(values, (value) => Math.abs(value) > LARGEST_PLAIN_RATE, 0.2)
  );
}

function termUnit(values: readonly number[], key: string): 'days' | 'years' | null {
  if (values.length === 0) return 'days';
  const isLong = mostly(values, (value) => value > MOST_YEARS, 0.1);
  if (!values.every(Number.isInteger)) return isLong ? 'days' : 'years';
  const isSmall = values.every((value) => value <= SMALL_TERM);
  if (isSmall && (key === 't' || key === 'tau')) return 'years';
  const couldBeMonths = values.length > 1 && values.every((value) => USUAL_MONTHS.includes(value));
  return isSmall || couldBeMonths ? null : 'days';
}

function premiumOf({ bid, ask, price }: Quote): number {
  return bid && ask ? (bid + ask) / 2 : (price ?? NaN);
}

function seriesOf(quotes: readonly Quote[]): Quote[][] {
  const priced = quotes.filter((quote) => premiumOf(quote) > 0);
  return [
    ...groupBy(priced, ({ root, date, expiry, years }) => `${root} ${date} ${expiry ?? years}`).values(),
  ];
}

/** How fast C - P falls with the strike: about 1 where premiums and strikes are in the same unit. */
function paritySlope(quotes: readonly Quote[]): number {
  const slopes = seriesOf(quotes).flatMap((series) => {
    const pairs = [...groupBy(series, ({ strike }) => strike)]
      .filter(([, pair]) => pair.length === 2 && pair[0].type !== pair[1].type)
      .map(([strike, [one, other]]) => [
        strike,
        (premiumOf(one) - premiumOf(other)) * (one.type === 'put' ? 1 : -1),
      ])
      .sort(([left], [right]) => left - right);
    const half = pairs.length >> 1;
    return pairs
      .slice(0, half)
      .map(([strike, value], at) => (pairs[at + half][1] - value) / (pairs[at + half][0] - strike));
  });
  return slopes.length > 0 ? median(slopes) : NaN;
}

const isNear = (value: number, target: number, factor: number): boolean =>
  value > target / factor && value < target * factor;
/** In currency, some option near the money costs more than this share of its strike. */
const DEAREST_IN_COIN = 0.004;
const LOWEST_COIN_STRIKE = 100;

/** `sample` are the first quotes, with strikes as typed. */
export function isInCoin({ venue }: Table, sample: readonly Quote[]): boolean {
  const priced = sample.filter((quote) => premiumOf(quote) > 0);
  const isCheap = mostly(
    priced,
    (quote) => quote.strike >= LOWEST_COIN_STRIKE && premiumOf(quote) < DEAREST_IN_COIN * quote.strike,
    0.98,
  );
  if (!isCheap || !mostly(priced, (quote) => premiumOf(quote) < 10, 0.98)) return false;
  if (venue === 'crypto' || COINS.test(priced[0].root ?? '')) return true;
  // In coin, C - P is 1 - K/F. Strikes in thousandths can look the same, but then have a ticker.
  return (
    priced[0].root === null &&
    isNear(paritySlope(priced) * median(priced.map(({ strike }) => strike)), 1, 2) &&
    priced[0].strike > 5 * THOUSANDTHS
  );
}

/** What the strikes must be divided by, and whether symbols then agree with them. */
export function strikeScale(
  table: Table,
  sample: readonly Quote[],
  marks: readonly DecimalMark[],
): { divisor: number; symbolsAgree: boolean } {
  const [{ strike, symbol }] = table.blocks;
  const notation = symbol?.notation;
  if (strike && symbol && notation) {
    const ratios = table.grid.rows
      .map(
        (cells) =>
          readNumber(cells.at(strike.field) ?? '', marks[strike.field]) /
          (decodeSymbol(notation, cells.at(symbol.field) ?? '')?.strike ?? NaN),
      )
      .filter(Number.isFinite);
    // A short symbol may itself be in thousandths.
    const divisor = (notation === 'short OCC' ? [THOUSANDTHS] : [1, THOUSANDTHS]).find((each) =>
      mostly(ratios, (ratio) => isNear(ratio, each, 1.001), 0.75),
    );
    if (divisor !== undefined) return { divisor, symbolsAgree: notation === 'OCC' };
  }
  return { divisor: isInThousandths(table, sample) ? THOUSANDTHS : 1, symbolsAgree: false };
}

/** Strikes step by 0.25 at the finest, apart from the odd one left by a stock split. */
const THOUSANDTHS_STEP = 50;

function isInThousandths({ vendor }: Table, sample: readonly Quote[]): boolean {
  if (!mostly(sample, ({ strike }) => Number.isInteger(strike) && strike >= 500, 0.95)) return false;
  const overLevel = sample
    .map(({ strike, spot, forward }) => strike / (spot ?? forward ?? NaN))
    .filter(Number.isFinite);
  if (overLevel.length > 0) return isNear(median(overLevel), THOUSANDTHS, 8);
  const slope = paritySlope(sample);
  if (!Number.isNaN(slope)) return isNear(slope, 1 / THOUSANDTHS, 2);
  // Of calls alone, only the vendor's habit and the want of any steep spread can tell.
  const steepest = seriesOf(sample).flatMap((series) => {
    const sorted = series
      .filter(({ type }) => type === series[0].type)
      .sort((left, right) => left.strike - right.strike);
    return sorted
      .slice(1)
      .map((quote, at) =>
        Math.abs((premiumOf(quote) - premiumOf(sorted[at])) / (quote.strike - sorted[at].strike)),
      );
  });
  const isRound = unique(sample.map(({ strike }) => strike % THOUSANDTHS_STEP)).includes(0);
  return (
    vendor?.thousandths === true &&
    isRound &&
    steepest.filter(Number.isFinite).every((each) => each < 10 / THOUSANDTHS)
  );
}
