// Gives columns their roles by name, and takes back those that the values belie.
import { unique } from '../../common/collections';
import { DATE_ORDERS, type DateOrder } from '../types';
import { readAnyNumber } from '../values/numbers';
import { notationOf } from '../values/symbols';
import { wordsIn } from '../values/text';
import { readWrittenDate } from '../values/written-dates';
import { headerKey, meaningsOf, type Meaning } from './headers';
import { labelOf, type Column, type Grid } from './table';
import { fits, mostly, valuesOf } from './value-tests';
import type { Vendor } from './vendors';
import type { Role } from './vocabulary';

export const SINGLE_PRICES: readonly Role[] = ['settlement', 'price', 'last', 'mid'];
export const PRICES: readonly Role[] = ['bid', 'ask', ...SINGLE_PRICES];
export const PREMIUMS: readonly Role[] = [...PRICES, 'volatility', 'volatilityBid', 'volatilityAsk'];

export function columnAt(grid: Grid, field: number, meaning: Meaning, knownBy: Column['knownBy']): Column {
  const notation = meaning.role === 'symbol' ? notationOf(valuesOf(grid, field)) : null;
  return { ...meaning, field, label: labelOf(grid, field), knownBy, ...(notation && { notation }) };
}

export function namedColumns(grid: Grid, vendor: Vendor | null): Column[] {
  const ignored = vendor?.ignore === undefined ? [] : wordsIn(vendor.ignore);
  return grid.headers.flatMap((header, field) => {
    if (ignored.length > 0 && ignored.includes(headerKey(header))) return [];
    const meaning = meaningsOf(header).find(({ role }) => fits(role, grid, field));
    return meaning ? [columnAt(grid, field, meaning, 'name')] : [];
  });
}

/** Checks each column against how its values move from one strike to the next. */
export function verified(grid: Grid, columns: readonly Column[]): Column[] {
  const strike = keyColumn(columns);
  if (!strike) return [...columns];
  const hasPrices = columns.some(({ role }) => PRICES.includes(role));
  return columns.flatMap((column): Column[] => {
    if (column.knownBy === 'map') return [column];
    const { role, field } = column;
    if (SINGLE_PRICES.includes(role) && isUnderlyingPrice(grid, column, strike)) {
      return [{ ...column, role: 'spot', rank: 99, knownBy: 'values' }];
    }
    if ((role === 'root' || role === 'underlying') && namesContracts(grid, field, strike.field)) return [];
    if (role === 'date' && isLastTrade(grid, column, columns)) return [];
    // A "Vol" of whole numbers is the volume, unless nothing else could be the quote.
    const isOnlyQuote = role === 'volume' && !hasPrices && headerKey(grid.headers[field]).endsWith('vol');
    return [isOnlyQuote ? { ...column, role: 'volatility', rank: 99 } : column];
  });
}

export function keyColumn(columns: readonly Column[]): Column | undefined {
  const strikes = columns
    .filter(({ role }) => role === 'strike')
    .sort((left, right) => left.rank - right.rank);
  return strikes.at(0) ?? columns.find(({ role }) => role === 'symbol');
}

const FEWEST_STEPS = 3;

/** The same at every strike, and of a strike's size. */
function isUnderlyingPrice(grid: Grid, price: Column, strike: Column): boolean {
  const steps = grid.rows.slice(1).flatMap((cells, index) => {
    const above = grid.rows[index];
    if (cells[strike.field] === above[strike.field]) return [];
    const isLarge =
      readAnyNumber(cells.at(price.field) ?? '') > 0.2 * (readAnyNumber(cells.at(strike.field) ?? '') || 5);
    return [isLarge && cells[price.field] === above[price.field]];
  });
  return price.side === null && steps.length >= FEWEST_STEPS && mostly(steps, Boolean, 0.7);
}

/** Contract codes that cannot be decoded have one strike each. Unlike tickers, they have digits or a suffix, or start alike. */
function namesContracts(grid: Grid, field: number, strikeField: number): boolean {
  const names = unique(grid.rows.map((cells) => cells[field] ?? ''));
  const pairs = unique(grid.rows.map((cells) => `${cells[field]} ${cells[strikeField]}`)).length;
  const isCode = (name: string): boolean =>
    /\d|\W\w\w$/.test(name) || names.some((other) => other !== name && other.startsWith(name.slice(0, 2)));
  return names.length > 2 && pairs < 1.5 * names.length && mostly(names, isCode, 0.9);
}

const VAGUE_DATE = /^(date|time|datetime|tradedate|timestamp|ts|updated(at)?|datum|fecha|data)$/;
const MOST_DATE_CHANGES = 0.15;
const CHANGES_OF_ONE_TYPO = 2;

/** In a history, contracts come back on other dates. Last-trade dates change from strike to strike instead. */
function isLastTrade(grid: Grid, date: Column, columns: readonly Column[]): boolean {
  if (!VAGUE_DATE.test(headerKey(grid.headers[date.field]))) return false;
  const fieldsOf = (...roles: Role[]): number[] =>
    columns.filter(({ role }) => roles.includes(role)).map(({ field }) => field);
  const textOf = (fields: number[]): string[] =>
    grid.rows.map((cells) => fields.map((field) => cells[field]).join());
  const contracts = textOf(fieldsOf('strike', 'symbol', 'type', 'expiry', 'root', 'underlying'));
  if (unique(contracts).length < 0.98 * contracts.length) return false;

  const series = textOf(fieldsOf('expiry', 'root', 'underlying'));
  const readings = grid.rows.map((cells) => readWrittenDate(cells.at(date.field) ?? '')?.readings);
  const isChronological = (order: DateOrder): boolean =>
    readings.slice(1).every((later, row) => (later?.[order] ?? '') >= (readings[row]?.[order] ?? '~'));
  if (DATE_ORDERS.some(isChronological)) return false;
  const days = readings.map((each) => JSON.stringify(each));
  const neighbours = days.flatMap((day, index) =>
    series[index] === series[index - 1] ? [day !== days[index - 1]] : [],
  );
  const changes = neighbours.filter(Boolean).length;
  // A shuffled history also changes date from row to row, but changes expiry as well.
  return (
    neighbours.length > days.length / 2 &&
    changes > CHANGES_OF_ONE_TYPO &&
    changes > MOST_DATE_CHANGES * neighbours.length
  );
}
