// One pass over every line, keeping only counts. Formats are then decided from all the values at once.
import { plainRowTest } from '../rows/plain-rows';
import { isOtherInstrument, isRow, rowShapeOf, type RowShape } from '../rows/row-shape';
import { trimmedCells } from '../table/grids';
import { columnsIn, type Block, type Column, type Slot, type Table } from '../table/table';
import { mostly } from '../table/value-tests';
import { splitLine } from '../values/fields';
import { isNotANumber, markEvidence, MarkEvidence } from '../values/numbers';
import { decodeSymbol } from '../values/symbols';
import { detached, remembering } from '../values/text';
import { dependsOnOrder, readWrittenDate } from '../values/written-dates';
import { isHeader, rearranged, rearrangementFor, type Rearrangement } from './later-headers';
import { Tally } from './tally';
import { statesType, Trend } from './trends';

/** Something that changes how the rows after it are read. */
export type Aside = { readonly line: number; readonly rowsBefore: number } & (
  | { readonly kind: 'text'; readonly cells: readonly string[] }
  | { readonly kind: 'header'; readonly rearrangement: Rearrangement | null }
  | { readonly kind: 'merged cell'; readonly field: number; readonly text: string }
);

/** What is counted in each column of numbers, after the five kinds of `MarkEvidence`. */
export const Counted = { NotANumber: 5, MinusOne: 6 } as const;
const KINDS = 7;

export const NUMBER_SLOTS = [
  'strike',
  'bid',
  'ask',
  'price',
  'term',
  'spot',
  'forward',
  'rate',
  'dividendYield',
  'discount',
] as const;

const MERGEABLE_SLOTS = [
  'date',
  'expiry',
  'term',
  'type',
  'root',
  'underlying',
  'spot',
  'forward',
  'rate',
] as const;

/** The three readings of a date cell, joined; marked with a leading "?" where they differ. */
const readingsOf = remembering((cell): string => {
  const readings = readWrittenDate(cell)?.readings;
  if (!readings) return '';
  return `${dependsOnOrder(readings) ? '?' : ''}${[readings.dmy, readings.mdy, readings.ymd].join()}`;
});

export class Survey {
  readonly shape: RowShape;
  readonly trends: readonly (Trend | null)[];
  rows = 0;
  /** Rows of futures and of the underlying. */
  otherRows = 0;
  asides: Aside[] = [];
  /** Rows by "date|expiry|term|the symbol's expiry", where they can settle a date's order or imply a date. */
  dates = new Tally();
  /** Cells by "field|text", in the columns whose unit is in doubt. */
  values = new Tally();

  private numbers: Int32Array;
  /** Each is a vote for the decimal point in every column. */
  private plainRows = 0;
  private readonly isPlain: ((text: string) => boolean) | null;
  private readonly numberFields: readonly number[];
  private readonly unitFields: readonly number[];
  private readonly datedBlocks: readonly Block[];
  /** The text that each merged cell holds at present. */
  private readonly merged: Map<number, string>;
  private rearrangement: Rearrangement | null = null;

  /** `head` is the start of the file, in which `table` was found. */
  constructor(
    readonly table: Table,
    readonly head: readonly string[],
  ) {
    const { grid, blocks } = table;
    const fieldsOf = (...slots: Slot[]): number[] => columnsIn(blocks, slots).map(({ field }) => field);
    const hasPrices = fieldsOf('bid', 'ask', 'price').length > 0;
    this.shape = rowShapeOf(table);
    this.numberFields = hasPrices ? fieldsOf(...NUMBER_SLOTS) : fieldsOf(...NUMBER_SLOTS, 'volatility');
    this.numbers = new Int32Array(KINDS * grid.headers.length);
    this.unitFields = columnsIn(blocks, ['term', 'rate', 'dividendYield']).flatMap(({ role, field }) =>
      role === 'days' || role === 'years' ? [] : [field],
    );
    this.datedBlocks = blocks.filter(
      (block, index) =>
        (block.date ?? block.expiry ?? block.term) && (index === 0 || block.expiry !== blocks[0].expiry),
    );
    this.trends = blocks.map((block) => (statesType(block, grid) ? null : new Trend(block)));
    // A spreadsheet saves a merged cell as its text and then blanks.
    const isMerged = (field: number): boolean =>
      grid.rows[0][field] !== '' && mostly(grid.rows, (cells) => cells[field] === '', 0.5);
    this.merged = new Map(
      fieldsOf(...MERGEABLE_SLOTS)
        .filter(isMerged)
        .map((field) => [field, '']),
    );
    const needsCells =
      !this.isAdditive() || this.unitFields.length > 0 || blocks.some(({ date, term }) => term && !date);
    this.isPlain = needsCells ? null : plainRowTest(this.shape, blocks, this.numberFields);
  }

  count(field: number, kind: number): number {
    return this.numbers[KINDS * field + kind] + (kind === MarkEvidence.Point ? this.plainRows : 0);
  }

  /** Lines come in order, each once. */
  observe(text: string, line: number): void {
    const { grid } = this.table;
    if (line < grid.bodyStart) {
      if (!grid.headerLines.includes(line)) this.observeAside(splitLine(text, grid.delimiter), line);
      return;
    }
    if (this.rearrangement === null && this.countPlain(text, 1)) return;
    const raw = splitLine(text, grid.delimiter);
    const order = this.rearrangement?.fields;
    const cells = order ? rearranged(raw, order) : raw;
    if (!isRow(cells, this.shape)) {
      this.observeAside(raw, line);
      return;
    }
    if (order === null) return;

    if (this.merged.size > 0) this.fillMerged(cells, line);
    if (this.countRow(cells, 1)) for (const trend of this.trends) trend?.observe(cells);
  }

  /**
   * The survey of the text after an edit, where the edit changed only rows and the table is laid out as
   * before; else null. `from` is the first changed line.
   */
  revised(next: Survey, from: number, removed: readonly string[], added: readonly string[]): Survey | null {
    const isLocal = this.isAdditive() && this.asides.every((aside) => aside.kind === 'text');
    if (!isLocal || from < this.table.grid.bodyStart || this.signature() !== next.signature()) return null;
    const cellsOf = (text: string): string[] => splitLine(text, this.shape.delimiter);
    if (![...removed, ...added].every((text) => text === '' || isRow(cellsOf(text), this.shape))) return null;

    const { rows, otherRows, plainRows } = this;
    Object.assign(next, { rows, otherRows, plainRows, numbers: this.numbers.slice() });
    [next.dates, next.values] = [new Tally(this.dates), new Tally(this.values)];
    const count = (text: string, weight: number): boolean =>
      text === '' || next.countPlain(text, weight) || next.countRow(cellsOf(text), weight);
    for (const text of removed) count(text, -1);
    for (const text of added) count(text, 1);
    next.asides = this.asides.map((aside) =>
      aside.line < from
        ? aside
        : {
            ...aside,
            line: aside.line + added.length - removed.length,
            rowsBefore: aside.rowsBefore + next.rows - this.rows,
          },
    );
    return [this.dates, this.values, next.dates, next.values].every(({ isComplete }) => isComplete)
      ? next
      : null;
  }

  /** Whether what a row adds to the survey is the same whatever comes before it. */
  private isAdditive(): boolean {
    return this.merged.size === 0 && this.trends.every((trend) => trend === null);
  }

  private countPlain(text: string, weight: number): boolean {
    if (!this.isPlain?.(text)) return false;
    this.rows += weight;
    this.plainRows += weight;
    return true;
  }

  /** Everything that decides what is counted. */
  private signature(): string {
    const { grid, blocks } = this.table;
    return JSON.stringify([
      grid.headers,
      grid.headerLines,
      grid.bodyStart,
      blocks,
      this.shape,
      this.merged.size,
      this.trends.map(Boolean),
    ]);
  }

  /** Whether the row is an option's. */
  private countRow(cells: readonly string[], weight: number): boolean {
    this.rows += weight;
    if (isOtherInstrument(cells, this.table.blocks[0])) {
      this.otherRows += weight;
      return false;
    }
    for (const field of this.numberFields) {
      const cell = cells[field] ?? '';
      const kind = markEvidence(cell) || (isNotANumber(cell) ? Counted.NotANumber : 0);
      this.numbers[KINDS * field + kind] += weight;
      if (cell.includes('-1') && /^\s*-1([.,]0*)?\s*$/.test(cell))
        this.numbers[KINDS * field + Counted.MinusOne] += weight;
    }
    for (const field of this.unitFields) this.values.add(`${field}|${cells[field] ?? ''}`, weight);
    for (const block of this.datedBlocks) this.countDates(block, cells, weight);
    return true;
  }

  private countDates({ date, expiry, term, symbol }: Block, cells: readonly string[], weight: number): void {
    const text = (column: Column | null): string => (column ? (cells[column.field] ?? '') : '');
    const [from, to] = [readingsOf(text(date)), readingsOf(text(expiry))];
    if (!from.startsWith('?') && !to.startsWith('?') && (date !== null || term === null)) return;
    const coded = symbol?.notation ? decodeSymbol(symbol.notation, text(symbol))?.series.expiry : null;
    this.dates.add(`${from}|${to}|${text(term).replaceAll('|', '')}|${coded ?? ''}`, weight);
  }

  private fillMerged(cells: string[], line: number): void {
    for (const [field, current] of this.merged) {
      const text = detached(cells[field] ?? '').trim();
      if (text === '') cells[field] = current;
      else if (text !== current) {
        this.merged.set(field, text);
        this.asides.push({ kind: 'merged cell', line, rowsBefore: this.rows, field, text });
      }
    }
  }

  private observeAside(raw: readonly string[], line: number): void {
    const cells = raw.map((cell) => detached(cell).trim());
    if (cells.every((cell) => cell === '')) return;
    const { grid } = this.table;
    const place = { line, rowsBefore: this.rows };
    for (const trend of this.trends) trend?.interrupt();
    if (line < grid.bodyStart || !isHeader(cells)) {
      this.asides.push({ kind: 'text', ...place, cells });
      return;
    }
    const isFirstAgain = grid.headerLines.some(
      (each) => trimmedCells(this.head[each - 1], grid.delimiter).join() === cells.join(),
    );
    const rearrangement = isFirstAgain ? null : rearrangementFor(this.table, cells);
    if (rearrangement ?? this.rearrangement) this.asides.push({ kind: 'header', ...place, rearrangement });
    this.rearrangement = rearrangement;
  }
}
