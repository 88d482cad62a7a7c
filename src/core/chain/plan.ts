// From a finished survey to a plan: every decision about the file is taken here, once.
import { unique } from '../common/collections';
import { DAYS_PER_YEAR } from '../common/dates';
import { plural } from '../common/format';
import { isFailure, type Failure } from '../common/result';
import {
  datedRowsIn,
  needsOrder,
  ORDER_NAMES,
  orderAmbiguity,
  orderOfDots,
  possibleOrders,
  type DatedRows,
  type Orders,
} from './date-order';
import { decideDecimalMarks } from './decimal-marks';
import { describeHeader } from './describe';
import { isAligned } from './fields';
import { headerKey } from './headers';
import { readNumber } from './numbers';
import { settleTypes, type OptionTypes } from './option-types';
import { countdownsIn, nameFacts, withOutsideFacts } from './outside-facts';
import { NO_FACTS, type Plan, type Reading, type Rows, type Section } from './reading';
import { rowReaderFor } from './rows';
import { remarksIn, sectionsOf, type Setting } from './sections';
import { readFileName, type StatedDate } from './statements';
import { Counted, NUMBER_SLOTS, type Survey } from './survey';
import { columnsIn, type Block, type Table } from './table';
import type { DateOrder, DecimalMark, Layout, Quote, ReadOptions, Unreadable } from './types';
import { isInCoin, settleDivisors, strikeScale } from './units';
import { VENUES } from './vendors';
import { dependsOnOrder } from './written-dates';

export function settlePlan(survey: Survey, options: ReadOptions): Plan | Unreadable {
  const { table } = survey;
  const { grid, blocks } = table;
  const unclear = ({ reason }: Failure): Unreadable => ({
    kind: table.isCertain ? 'needs-columns' : 'not-a-chain',
    reason,
    line: grid.headerLines.at(0) ?? grid.bodyStart,
  });

  const marks = decideDecimalMarks(
    grid,
    columnsIn(blocks, [...NUMBER_SLOTS, 'volatility']),
    (field, kind) => survey.count(field, kind),
    options.decimalMark,
  );
  if (isFailure(marks)) return table.isCertain ? marks : unclear(marks);
  const remarks = remarksIn(survey.asides, blocks, marks.usual);
  const name = readFileName(options.fileName ?? '');
  const types = settleTypes(survey, remarks, name.type);
  if (isFailure(types)) return unclear(types);
  const units = settleDivisors(survey, marks.byField);
  if (isFailure(units)) return unclear(units);

  const { term } = blocks[0];
  const daysIn = (text: string): number =>
    term ? (readNumber(text, marks.byField[term.field]) * DAYS_PER_YEAR) / units.divisors[term.field] : NaN;
  const known = plainDates([...name.dates, ...remarks.flatMap(({ statement }) => statement.dates)]);
  const datedRows = datedRowsIn(survey.dates);
  const dates = settleOrders(table, datedRows, options.dateOrder, daysIn, known);
  if (isFailure(dates)) return dates;

  const placeholders = placeholdersOf(survey);
  const draft: Reading = {
    bodyStart: grid.bodyStart,
    shape: survey.shape,
    blocks,
    marks: marks.byField,
    divisors: units.divisors,
    orders: dates.orders,
    clock: VENUES[table.venue].clock,
    typeCodes: types.codes,
    placeholders,
    symbolsGiveStrikes: false,
    datesFromDays: false,
    sections: [
      {
        fromLine: 1,
        facts: types.byBlock.map((type) => ({ ...NO_FACTS, type: types.bySection ? 'call' : type })),
        order: null,
        merged: [],
      },
    ],
  };
  const sample = sampleQuotes(survey, draft);
  const inCoin = isInCoin(table, sample);
  const scale = inCoin ? { divisor: 1, symbolsAgree: false } : strikeScale(table, sample, marks.byField);
  const keys = survey.shape.keys.map(({ field }) => field);

  const setting: Setting = {
    blocks,
    rows: survey.rows,
    hasExpiries: sample.some(({ expiry }) => expiry !== null),
    expiries: unique(sample.flatMap(({ expiry }) => expiry ?? [])),
    strikes: sample.map(({ strike }) => strike / scale.divisor),
    clock: draft.clock,
    order: options.dateOrder ?? dates.shown ?? table.vendor?.dateOrder,
    known: plainDates(name.dates),
  };
  const stated = sectionsOf(survey.asides, remarks, setting);
  const ofName = nameFacts(name, options.fileName ?? '', table.vendor, setting);
  const outside = withOutsideFacts(
    stated.sections,
    countdownsIn(datedRows, dates.orders.expiry, daysIn),
    ofName,
    setting,
  );

  const reading: Reading = {
    ...draft,
    blocks: inCoin ? blocks.map(withForwardForSpot) : blocks,
    divisors: units.divisors.map((divisor, field) => (keys.includes(field) ? scale.divisor : divisor)),
    symbolsGiveStrikes: scale.symbolsAgree,
    datesFromDays: outside.datesFromDays,
    sections: outside.sections.map((section) => finished(section, table, types)),
  };
  const layout = layoutOf(table, marks.usual, inCoin, outside.inferred);
  const notes = [
    ...table.notes,
    ...types.notes,
    ...units.notes,
    ...dates.notes,
    ...(scale.divisor === 1 ? [] : [`The strikes are in thousandths, and are divided by ${scale.divisor}.`]),
    ...(inCoin ? ['The premiums are in coin, and the strikes in currency.'] : []),
    ...stated.notes,
    ...outside.notes,
    ...omissionNotes(survey, placeholders),
  ];
  const sides = blocks.map(
    ({ side }, index) => side ?? types.byBlock[index] ?? sideShown(sample, blocks[index]),
  );
  return { reading, layout, header: describeHeader(grid, reading, layout, sides), notes };
}

function plainDates(dates: readonly StatedDate[]): string[] {
  return dates.flatMap(({ readings }) => (dependsOnOrder(readings) ? [] : (readings.dmy ?? [])));
}

function settleOrders(
  { grid, blocks, vendor }: Table,
  rows: readonly DatedRows[],
  given: DateOrder | undefined,
  daysIn: (term: string) => number,
  known: readonly string[],
): { orders: Orders; shown: DateOrder | undefined; notes: string[] } | Unreadable {
  const slots = (['date', 'expiry'] as const).filter((slot) => needsOrder(rows, slot));
  if (given ?? slots.length === 0)
    return { orders: { date: given ?? 'dmy', expiry: given ?? 'dmy' }, shown: undefined, notes: [] };
  const usual = orderOfDots(grid, columnsIn(blocks, slots)) ?? vendor?.dateOrder;
  const candidates = possibleOrders(rows, { daysIn, known, usual });
  const [orders] = candidates;
  const notes = slots.map(
    (slot) => `The dates in column ${blocks[0][slot]?.label ?? ''} are read ${ORDER_NAMES[orders[slot]]}.`,
  );
  // Months such as "Dec 24" read the same day first or year first, and say nothing of other dates.
  const isOfDays = rows.some((row) => row[slots[0]]?.[orders[slots[0]]]?.length === 10);
  return (
    orderAmbiguity(grid, blocks[0], rows, candidates) ?? {
      orders,
      shown: isOfDays ? orders[slots[0]] : undefined,
      notes: isOfDays ? notes : [],
    }
  );
}

/** One NaN or -1 is a fault. This many are the program's way of writing "no quote". */
const FEWEST_PLACEHOLDERS = 4;

function placeholdersOf(survey: Survey): Reading['placeholders'] {
  const { grid, blocks } = survey.table;
  const columns = columnsIn(blocks, ['bid', 'ask', 'price', 'volatility']);
  const isHabit = (kind: number): boolean =>
    columns.reduce((sum, { field }) => sum + survey.count(field, kind), 0) >= FEWEST_PLACEHOLDERS;
  return {
    notANumber: isAligned(grid.delimiter) || isHabit(Counted.NotANumber),
    minusOne: isHabit(Counted.MinusOne),
  };
}

function omissionNotes(
  { otherRows, table, shape }: Survey,
  { notANumber, minusOne }: Reading['placeholders'],
): string[] {
  const { quoteSide } = table.blocks[0];
  return [
    otherRows > 0 &&
      `${plural(otherRows, 'row')} of futures or of the underlying ${otherRows === 1 ? 'is' : 'are'} left out.`,
    quoteSide !== null && `Only the rows marked mid in column ${quoteSide.label} are read.`,
    notANumber &&
      !isAligned(shape.delimiter) &&
      'NaN is read as "no quote", since the file uses it throughout.',
    minusOne && 'A price of -1 is read as "no quote", since the file uses it throughout.',
  ].filter((note) => note !== false);
}

function sampleQuotes({ table, head }: Survey, draft: Reading): Quote[] {
  const rows: Rows = { quotes: [], badCells: [] };
  for (const line of table.grid.rowLines) rowReaderFor(draft).read(head[line - 1], line, rows);
  return rows.quotes;
}

function sideShown(sample: readonly Quote[], block: Block): Block['side'] {
  const own = sample.filter(
    ({ fields }) =>
      fields.bid === (block.bid?.field ?? null) && fields.price === (block.price?.field ?? null),
  );
  return unique(own.map(({ type }) => type)).length === 1 ? own[0].type : null;
}

/** Deribit's "underlying price" is that of the future of the same expiry. */
function withForwardForSpot(block: Block): Block {
  const isFuture = block.spot !== null && /underlying/i.test(block.spot.label) && block.forward === null;
  return isFuture && block.spot
    ? { ...block, spot: null, forward: { ...block.spot, role: 'forward' } }
    : block;
}

function finished(section: Section, { grid, blocks, venue }: Table, types: OptionTypes): Section {
  const facts = section.facts.map((own, index) => {
    const { price } = blocks[index];
    return {
      ...own,
      type: types.bySection ? own.type : types.byBlock[index],
      // The "spot" of an option on a future is the future's price.
      ...(venue === 'futures' && { spot: null, forward: own.forward ?? own.spot }),
      // A forward value is not discounted.
      discount: price && headerKey(grid.headers[price.field]).endsWith('fv') ? 1 : null,
    };
  });
  return { ...section, facts };
}

function layoutOf(
  { grid, blocks, vendor, venue }: Table,
  decimalMark: DecimalMark,
  inCoin: boolean,
  inferred: Layout['inferred'],
): Layout {
  const [{ price, heading, date }] = blocks;
  const { style, onFutures, expiryTime } = VENUES[inCoin ? 'crypto' : venue];
  const shape = heading ? 'strike by expiry' : blocks.length > 1 ? 'wide' : 'long';
  const role = price?.role ?? null;
  // A market that never closes has no clock of its own: a time with no zone could be anyone's.
  const isOffClock =
    (inCoin || venue === 'crypto') &&
    date !== null &&
    /\d:\d\d(:\d\d)?$/.test(grid.rows[0].at(date.field) ?? '');
  return {
    name: `${vendor?.name ?? shape} table`,
    delimiter: grid.delimiter,
    decimalMark,
    priceKind: role === 'last' || role === 'settlement' || role === 'mid' ? role : role && 'unspecified',
    premiumUnit: inCoin ? 'underlying' : 'currency',
    venue: { style, onFutures, expiryTime: isOffClock ? null : expiryTime },
    inferred,
  };
}
