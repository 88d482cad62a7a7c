// Days or years, percent or fraction.
import { groupBy } from '../../common/collections';
import { DAYS_PER_YEAR } from '../../common/dates';
import { failure, type Result } from '../../common/result';
import { headerKey } from '../table/headers';
import { columnsIn, type Column } from '../table/table';
import { mostly } from '../table/value-tests';
import type { DecimalMark } from '../types';
import { readNumber } from '../values/numbers';
import { LARGEST_PLAIN_RATE } from './statements';
import type { Survey } from './survey';

export const PERCENT = 100;

/** No listed option runs this many years, so a larger term is in days. */
const MOST_YEARS = 20;
/** Whole terms up to this could be days or years. */
const SMALL_TERM = 5;
const PER_YEAR = { days: DAYS_PER_YEAR, months: 12, years: 1 };
const USUAL_MONTHS = [1, 2, 3, 4, 6, 9, 12, 18, 24, 36];
/** Nearly every smile dips below 300% somewhere, and nearly none stays below 3%. */
const LEAST_PERCENT_VOLATILITY = 3;
const PLACEHOLDER_VOLATILITY = 0.06;

/** The divisor of each field, from all its values. */
export function settleDivisors(
  survey: Survey,
  marks: readonly DecimalMark[],
): Result<{ divisors: number[]; notes: string[] }> {
  const { grid, blocks, vendor } = survey.table;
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
    const { role, field } = column;
    const unit =
      role === 'days' || role === 'years' ? role : termUnit(values, headerKey(grid.headers[field]));
    if (unit === null && blocks[0].expiry === null && blocks[0].symbol === null) {
      return failure(
        `Column ${column.label} is a time to expiry, but could be in days, months or years. Give it the role days or years.`,
      );
    }
    divisors[field] = PER_YEAR[unit ?? 'days'];
    if (role === 'term' && values.length > 0)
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
  const areTheQuotes = columnsIn(blocks, ['bid', 'ask', 'price']).length === 0;
  // Beside prices, the first rows may be the far wing of an option about to expire.
  const areLarge = mostly(levels, (value) => value > LEAST_PERCENT_VOLATILITY, areTheQuotes ? 0.6 : 0.9);
  if (volatilities.some(saysPercent) || (areLarge && !vendor?.fractions)) {
    for (const { field, partner } of volatilities) divisors[field] = divisors[partner ?? field] = PERCENT;
    if (areTheQuotes) notes.push('The volatilities are read as percent.');
  }
  return { divisors, notes };
}

/** Of rates and yields. One typo does not change the unit of the other rows. */
export function isInPercent(header: string, values: readonly number[]): boolean {
  return (
    headerKey(header).includes('pct') || mostly(values, (value) => Math.abs(value) > LARGEST_PLAIN_RATE, 0.2)
  );
}

function termUnit(values: readonly number[], key: string): keyof typeof PER_YEAR | null {
  if (key.includes('months')) return 'months';
  if (values.length === 0) return 'days';
  const isLong = mostly(values, (value) => value > MOST_YEARS, 0.1);
  if (!values.every(Number.isInteger)) return isLong ? 'days' : 'years';
  const isSmall = values.every((value) => value <= SMALL_TERM);
  if (isSmall && (key === 't' || key === 'tau')) return 'years';
  const couldBeMonths = values.length > 1 && values.every((value) => USUAL_MONTHS.includes(value));
  return isSmall || couldBeMonths ? null : 'days';
}
