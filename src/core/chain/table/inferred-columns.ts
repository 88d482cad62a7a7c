// Gives roles to columns whose names say nothing, where the values leave no doubt.
import { unique } from '../../common/collections';
import { readType } from '../values/keywords';
import { isNumeric } from '../values/numbers';
import { decodeSymbol } from '../values/symbols';
import { readWrittenDate } from '../values/written-dates';
import { isHeadedByExpiries } from './expiry-grid';
import { headerKey, meaningsOf } from './headers';
import { columnAt, keyColumn, PREMIUMS } from './named-columns';
import { columnsByParity } from './parity-columns';
import type { Column, Grid } from './table';
import { fits, mostly, valuesOf } from './value-tests';
import { OTHER_DATES, type Role } from './vocabulary';

type Step = (grid: Grid, columns: readonly Column[], spare: readonly number[]) => Column[];

const byValues = (grid: Grid, field: number, role: Role): Column =>
  columnAt(grid, field, { role, side: null, rank: 0 }, 'values');
const has = (columns: readonly Column[], ...roles: Role[]): boolean =>
  columns.some(({ role }) => roles.includes(role));

function spareFields(grid: Grid, columns: readonly Column[]): number[] {
  return grid.headers
    .map((_, field) => field)
    .filter((field) => columns.every((column) => column.field !== field));
}

/** `withheld` are the roles that the user says no column has. */
export function withInferredColumns(
  grid: Grid,
  named: readonly Column[],
  withheld: readonly Role[],
): Column[] {
  let columns = [...named];
  for (const step of [symbols, types, prices, dates, codedTypes]) {
    const found = step(grid, columns, spareFields(grid, columns)).filter(
      ({ role }) => !withheld.includes(role),
    );
    columns = [...columns.filter(({ field }) => found.every((column) => column.field !== field)), ...found];
  }
  return columns.sort((left, right) => left.field - right.field);
}

const symbols: Step = (grid, columns, spare) => {
  if (has(columns, 'symbol')) return [];
  // A contract code that is named like a ticker, or not named at all.
  const found = spare
    .filter((field) => fits('symbol', grid, field))
    .map((field) => byValues(grid, field, 'symbol'));
  return found.filter(({ notation }) => notation === found[0].notation && notation !== 'Nasdaq Nordic');
};

function isTyped(columns: readonly Column[]): boolean {
  const bids = columns.filter(({ role }) => role === 'bid');
  const isWide =
    columns.some(({ role, side }) => side !== null && PREMIUMS.includes(role)) ||
    bids.length > unique(bids.map(({ rank }) => rank)).length;
  return isWide || has(columns, 'type', 'symbol');
}

const types: Step = (grid, columns, spare) => {
  if (isTyped(columns)) return [];
  // A lone "C" or "P" could as well be an exchange's code.
  const field = spare.find((each) => {
    const values = valuesOf(grid, each);
    return mostly(values, readType, 1) && (values[0].length > 2 || unique(values.map(readType)).length === 2);
  });
  return field === undefined ? [] : [byValues(grid, field, 'type')];
};

const prices: Step = (grid, columns) => {
  const isComplete = keyColumn(columns) !== undefined && has(columns, ...PREMIUMS);
  const isMapped = columns.some(({ knownBy }) => knownBy === 'map');
  // The prices of two expiries would pass for bids and asks.
  return isComplete || isMapped || isHeadedByExpiries(grid) ? [] : columnsByParity(grid);
};

export function hasExpiries(grid: Grid, columns: readonly Column[]): boolean {
  return (
    has(columns, 'expiry', 'days', 'years', 'term') ||
    columns.some(
      ({ notation, field }) =>
        notation && valuesOf(grid, field).some((cell) => decodeSymbol(notation, cell)?.series.expiry),
    )
  );
}

/** Dates and expiries come in runs of rows. */
function isGrouping(grid: Grid, field: number): boolean {
  return unique(grid.rows.map((cells) => cells[field])).length <= Math.max(1, grid.rows.length / 2);
}

/** Whether every date in one column is on or before the other's, however the two are read. */
function precedes(grid: Grid, early: number, late: number): boolean {
  return mostly(
    grid.rows,
    (cells) => {
      const [from, to] = [early, late].map((field) => readWrittenDate(cells.at(field) ?? '')?.readings);
      return (['dmy', 'mdy'] as const).every(
        (order) => from && to && (from[order] ?? '') <= `${to[order] ?? '9'}~`,
      );
    },
    0.95,
  );
}

/** Of two columns of dates, the earlier is the valuation date and the later the expiry. */
const dates: Step = (grid, columns, spare) => {
  const needsExpiry = !hasExpiries(grid, columns);
  if (!keyColumn(columns) || (!needsExpiry && has(columns, 'date'))) return [];
  const isCandidate = (field: number): boolean =>
    meaningsOf(grid.headers[field]).length === 0 &&
    !OTHER_DATES.test(headerKey(grid.headers[field])) &&
    !valuesOf(grid, field).some((cell) => isNumeric(cell) && !/^\d{8}$/.test(cell)) &&
    fits('date', grid, field) &&
    isGrouping(grid, field);
  const named = (role: Role): number | undefined => columns.find((column) => column.role === role)?.field;
  const [date, expiry, candidates] = [named('date'), named('expiry'), spare.filter(isCandidate)];

  if (candidates.length === 1 && date !== undefined && precedes(grid, date, candidates[0])) {
    return [byValues(grid, candidates[0], 'expiry')];
  }
  if (candidates.length === 1 && expiry !== undefined && precedes(grid, candidates[0], expiry)) {
    return [byValues(grid, candidates[0], 'date')];
  }
  if (candidates.length !== 2 || date !== undefined || !needsExpiry) return [];
  const pair = [candidates, candidates.toReversed()].find(([early, late]) => precedes(grid, early, late));
  return pair ? [byValues(grid, pair[0], 'date'), byValues(grid, pair[1], 'expiry')] : [];
};

/** Types as 1 and -1, true and false, or words of another language. */
const codedTypes: Step = (grid, columns, spare) => {
  if (isTyped(columns) || !keyColumn(columns)) return [];
  const hasTwoValues = (field: number): boolean =>
    unique(grid.rows.map((cells) => cells[field])).length <= 2 && valuesOf(grid, field).length > 0;
  const named = spare.find(
    (field) => meaningsOf(grid.headers[field]).some(({ role }) => role === 'type') && hasTwoValues(field),
  );
  const field = named ?? tellingField(grid, columns);
  return field !== undefined && hasTwoValues(field)
    ? [{ ...byValues(grid, field, 'type'), isCoded: true }]
    : [];
};

const MANY_REPEATS = 0.25;

/** Where many rows seem to be the same contract, the unread column that tells them apart. */
export function tellingField(grid: Grid, columns: readonly Column[]): number | undefined {
  const roles: Role[] = [
    'strike',
    'symbol',
    'type',
    'expiry',
    'days',
    'years',
    'term',
    'date',
    'time',
    'root',
    'underlying',
    'quoteSide',
    'settlementTime',
    'adjusted',
    'style',
  ];
  const identity = columns.filter(({ role }) => roles.includes(role)).map(({ field }) => field);
  const repeats = (fields: readonly number[]): number =>
    grid.rows.length -
    unique(grid.rows.map((cells) => fields.map((field) => cells[field]).join('\t'))).length;
  const repeated = repeats(identity);
  if (repeated < Math.max(2, MANY_REPEATS * grid.rows.length)) return undefined;
  return spareFields(grid, columns).find(
    (field) => isGrouping(grid, field) && repeats([...identity, field]) <= repeated / 10,
  );
}
