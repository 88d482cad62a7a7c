// The underlying's closing prices, read with the same tolerance as a chain.
import { minBy } from '../common/collections';
import type { IsoDate } from '../common/dates';
import { formatCount, plural } from '../common/format';
import { isFailure } from '../common/result';
import { LIMITS, longLineRefusal, splitText } from './limits';
import { ORDER_NAMES, orderAmbiguity, orderOfDots, possibleOrders, type DatedRows } from './plan/date-order';
import { decideDecimalMarks } from './plan/decimal-marks';
import { isInPercent, PERCENT } from './plan/units';
import { anyGrid, HEAD_LINES, headedGrids, isKnownName } from './table/grids';
import { headerKey, meaningsOf } from './table/headers';
import { matchesHeader } from './table/mapped-columns';
import { columnAt } from './table/named-columns';
import type { Column, Grid } from './table/table';
import { fits, valuesOf } from './table/value-tests';
import { CLOSE_NAMES, RISKLESS_NAMES, type Role } from './table/vocabulary';
import type { ReadOptions, Unreadable } from './types';
import { splitLine } from './values/fields';
import { isMissing, markEvidence, readNumber } from './values/numbers';
import { quoted, wordsIn } from './values/text';
import { dependsOnOrder, isFullDate, readWrittenDate, type WrittenDate } from './values/written-dates';

export interface PriceHistory {
  /** Ascending, each once. */
  readonly dates: readonly IsoDate[];
  readonly closes: readonly number[];
  /** Annual fractions, where the file has a column of riskless rates. */
  readonly rates: readonly (number | null)[] | null;
  readonly notes: readonly string[];
}

interface PriceTable {
  readonly grid: Grid;
  readonly date: Column;
  readonly close: Column;
  readonly rate: Column | null;
}

interface PriceRow {
  readonly line: number;
  readonly cells: readonly string[];
  readonly written: WrittenDate;
}

const unreadable = (reason: string, line: number | null = null): Unreadable => ({
  kind: 'needs-columns',
  reason,
  line,
});

/** `options.columns` may map `date`, `close` and `rate`. */
export function readPriceHistory(text: string, options: ReadOptions = {}): PriceHistory | Unreadable {
  const lines = splitText(text);
  if (isFailure(lines)) return lines;
  const long = lines.findIndex((line) => line.length > LIMITS.lineLength);
  if (long >= 0) return longLineRefusal(long + 1);
  const table = findPriceTable(lines.slice(0, HEAD_LINES), options);
  if (!table) return unreadable('No table with a column of dates and a column of closing prices was found.');

  const { grid, date, close, rate } = table;
  const rows = lines.slice(grid.bodyStart - 1).flatMap((line, index): PriceRow[] => {
    const cells = splitLine(line, grid.delimiter);
    const written = readWrittenDate(cells.at(date.field) ?? '');
    return written ? [{ line: grid.bodyStart + index, cells, written }] : [];
  });
  const countOf = (field: number, kind: number): number =>
    rows.filter(({ cells }) => markEvidence(cells.at(field) ?? '') === kind).length;
  const marks = decideDecimalMarks(grid, rate ? [close, rate] : [close], countOf, options.decimalMark);
  if (isFailure(marks)) return marks;

  const dated = rows
    .filter(({ written }) => dependsOnOrder(written.readings))
    .map(({ written }): DatedRows => ({
      count: 1,
      date: written.readings,
      expiry: null,
      term: '',
      coded: null,
    }));
  const clues = { daysIn: () => NaN, known: [], usual: orderOfDots(grid, [date]) };
  const candidates = options.dateOrder
    ? [{ date: options.dateOrder, expiry: options.dateOrder }]
    : possibleOrders(dated, clues);
  const ambiguity = orderAmbiguity(grid, { date, expiry: null }, dated, candidates);
  if (ambiguity) return ambiguity;
  const order = candidates[0].date;

  const numberIn = ({ cells }: PriceRow, { field }: Column): number =>
    readNumber(cells.at(field) ?? '', marks.byField[field]);
  const byDate = new Map<IsoDate, PriceRow>();
  const faulty: PriceRow[] = [];
  for (const row of rows) {
    const [day, price] = [row.written.readings[order], numberIn(row, close)];
    if (
      !isFullDate(day) ||
      !(price > 0 && price < LIMITS.magnitude) ||
      row.cells.length > grid.rows[0].length + 1
    ) {
      if (!isMissing(row.cells.at(close.field) ?? '')) faulty.push(row);
      continue;
    }
    const other = byDate.get(day);
    const later = other ? (row.written.time?.minutes ?? 0) - (other.written.time?.minutes ?? 0) : 1;
    if (other && later === 0 && numberIn(other, close) !== price) {
      return unreadable(
        `Lines ${formatCount(other.line)} and ${formatCount(row.line)} give different prices for ${day}. The file must hold one underlying.`,
        row.line,
      );
    }
    if (later > 0) byDate.set(day, row);
  }
  const days = [...byDate].sort(([left], [right]) => (left < right ? -1 : 1));
  if (days.length === 0) return unreadable(`Column ${close.label} holds no prices.`);

  const hasSign = (row: PriceRow): boolean => rate !== null && (row.cells.at(rate.field) ?? '').includes('%');
  const inPercent =
    rate !== null &&
    isInPercent(
      grid.headers[rate.field],
      rows.filter((row) => !hasSign(row)).map((row) => numberIn(row, rate)),
    );
  const rates =
    rate && days.map(([, row]) => numberIn(row, rate) / (inPercent && !hasSign(row) ? PERCENT : 1));
  return {
    dates: days.map(([day]) => day),
    closes: days.map(([, row]) => numberIn(row, close)),
    rates: rates?.map((value) => (Number.isFinite(value) ? value : null)) ?? null,
    notes: [
      `The prices are from column ${close.label}.`,
      dated.length > 0 && `The dates in column ${date.label} are read ${ORDER_NAMES[order]}.`,
      rate !== null && `Column ${rate.label} is read as an annual rate${inPercent ? ' in percent' : ''}.`,
      faulty.length > 0 &&
        `${plural(faulty.length, 'row')} with a bad date or price left out, the first on line ${formatCount(faulty[0].line)}: ${quoted(lines[faulty[0].line - 1])}.`,
    ].filter((note) => note !== false),
  };
}

function findPriceTable(head: readonly string[], options: ReadOptions): PriceTable | null {
  const closeNames = wordsIn(CLOSE_NAMES);
  const isName = (cell: string): boolean => isKnownName(cell) || closeNames.includes(headerKey(cell));
  for (const grid of headedGrids(head, isName)) {
    const table = priceColumns(grid, closeNames, options);
    if (table) return table;
  }
  const unnamed = anyGrid(head, 1);
  return unnamed && priceColumns(unnamed, closeNames, options);
}

function priceColumns(
  grid: Grid,
  closeNames: readonly string[],
  { columns = {} }: ReadOptions,
): PriceTable | null {
  const fields = [...grid.headers.keys()];
  const keys = grid.headers.map(headerKey);
  const means = (field: number, role: Role): boolean =>
    meaningsOf(grid.headers[field]).some((meaning) => meaning.role === role);
  const mapped = (name: string): number[] | null => {
    if (!Object.hasOwn(columns, name)) return null;
    const target = columns[name];
    return fields.filter((field) =>
      typeof target === 'number' ? field === target - 1 : matchesHeader(grid.headers[field], target),
    );
  };
  // An index near 40,000 looks like Excel's serial numbers, so a named or leftmost column comes first.
  const date = minBy(
    (mapped('date') ?? fields).filter((field) => fits('date', grid, field)),
    (field) => +!means(field, 'date'),
  );
  if (date === undefined || keys.includes('strike')) return null;

  const numbers = fields.filter(
    (field) => field !== date && valuesOf(grid, field).length > 0 && fits('last', grid, field),
  );
  const rate = (
    mapped('rate') ?? numbers.filter((field) => means(field, 'rate') || RISKLESS_NAMES.test(keys[field]))
  ).at(0);
  const others = numbers.filter((field) => field !== rate && (keys[field] !== '' || field > date));
  const named = minBy(
    others.filter((field) => closeNames.includes(keys[field])),
    (field) => closeNames.indexOf(keys[field]),
  );
  const close =
    mapped('close')?.at(0) ??
    named ??
    others.find((field) => others.length === 1 || /^(?!adj|prev).*close/.test(keys[field]));
  if (close === undefined) return null;

  const column = (field: number, role: Role): Column =>
    columnAt(grid, field, { role, side: null, rank: 0 }, 'name');
  return {
    grid,
    date: column(date, 'date'),
    close: column(close, 'last'),
    rate: rate === undefined ? null : column(rate, 'rate'),
  };
}
