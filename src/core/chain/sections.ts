// Works out which rows each title, banner and footer speaks for.
import { groupBy, unique } from '../common/collections';
import { addDays, DAYS_PER_YEAR, type IsoDate } from '../common/dates';
import { formatList, formatNumber } from '../common/format';
import { firstQuoteField } from './blocks';
import { onClock, type Clock } from './clock';
import { isNumeric } from './numbers';
import { NO_FACTS, type Facts, type Section } from './reading';
import { readStatement, type StatedDate, type Statement } from './statements';
import type { Aside } from './survey';
import type { Block } from './table';
import type { DateOrder, DecimalMark } from './types';

export interface Remark {
  readonly line: number;
  readonly rowsBefore: number;
  /** The block that it stands over, or null for all. */
  readonly block: number | null;
  readonly statement: Statement;
}

/** What the rows themselves show, to judge remarks by. */
export interface Setting {
  readonly blocks: readonly Block[];
  readonly rows: number;
  readonly hasExpiries: boolean;
  /** Of the first rows, in order. */
  readonly expiries: readonly string[];
  readonly strikes: readonly number[];
  readonly clock: Clock;
  /** The user's, the table's or the vendor's. */
  readonly order: DateOrder | undefined;
  /** Dates that are known without doubt from elsewhere. */
  readonly known: readonly IsoDate[];
}

export function remarksIn(asides: readonly Aside[], blocks: readonly Block[], mark: DecimalMark): Remark[] {
  return asides.flatMap((aside, index): Remark[] => {
    if (
      aside.kind !== 'text' ||
      !aside.cells.some((cell) => /\d|call|put|symbol|ticker|underlying/i.test(cell))
    )
      return [];
    const { line, rowsBefore, cells } = aside;
    const remark = (block: number | null, texts: readonly string[]): Remark => ({
      line,
      rowsBefore,
      block,
      statement: readStatement(texts, mark),
    });

    const above = asides.at(index - 1);
    const isSmallTable =
      above?.kind === 'text' &&
      above.line === line - 1 &&
      cells.filter(Boolean).length > 1 &&
      above.cells.filter(Boolean).length >= cells.filter(Boolean).length &&
      !above.cells.some((cell) => /\d[\d/.-]{2}/.test(cell) || isNumeric(cell)) &&
      /\d/.test(cells.slice(0, 2).join());
    if (isSmallTable && /^\S*\d/.test(cells[0]))
      return [
        remark(
          null,
          cells.map((cell, field) => `${above.cells.at(field) ?? ''}: ${cell}`),
        ),
      ];

    // Blocks side by side may each have a banner of their own.
    const filled = [...cells.keys()].filter((field) => cells[field] !== '');
    const isPerBlock =
      blocks.length > 1 &&
      filled.length === blocks.length &&
      filled.every(
        (field, at) =>
          field <= firstQuoteField(blocks[at]) && (at === 0 || field > firstQuoteField(blocks[at - 1])),
      );
    return isPerBlock ? filled.map((field, at) => remark(at, [cells[field]])) : [remark(null, cells)];
  });
}

/** A spot or a forward this many times off every strike is some other number. */
const FARTHEST_LEVEL = 10;

class Interpreter {
  readonly notes = new Set<string>();
  private readonly bareMeans: 'date' | 'expiry' | null;
  private readonly known: readonly IsoDate[];

  constructor(
    remarks: readonly Remark[],
    private readonly setting: Setting,
  ) {
    const dates = remarks.flatMap(({ statement }) => statement.dates);
    this.known = [
      ...setting.known,
      ...dates.flatMap(({ readings, days }) =>
        days !== null && readings.dmy ? [addDays(readings.dmy, -days)] : [],
      ),
    ];
    this.bareMeans = this.meaningOfBareDates(remarks);
  }

  private meaningOfBareDates(remarks: readonly Remark[]): 'date' | 'expiry' | null {
    const { setting } = this;
    const bare = remarks.filter(
      ({ statement, rowsBefore }) =>
        rowsBefore < setting.rows && statement.dates.some(({ kind }) => kind === 'bare'),
    );
    const first = bare
      .findLast(({ rowsBefore }) => rowsBefore === 0)
      ?.statement.dates.find(({ kind }) => kind === 'bare');
    if (!first) return null;
    const kinds = remarks.flatMap(({ statement }) => statement.dates.map(({ kind }) => kind));
    if (Object.values(first.readings).includes(setting.expiries[0])) return 'expiry';
    if (setting.hasExpiries || kinds.includes('expiry')) return kinds.includes('date') ? null : 'date';
    if (setting.blocks[0].date || kinds.includes('date') || bare.some(({ rowsBefore }) => rowsBefore > 0))
      return 'expiry';
    this.notes.add(
      `Line ${bare[0].line} has a date, but does not say whether it is the valuation date or the expiry, so it is not used.`,
    );
    return null;
  }

  private dayOf({ readings }: StatedDate, line: number): IsoDate | null {
    const all = unique([readings.dmy, readings.mdy].filter((date) => date !== null));
    const possible = all.length > 0 ? all : [readings.ymd];
    if (possible.length === 1) return possible[0];
    const { order } = this.setting;
    const date =
      possible.find((each) => each !== null && this.known.includes(each)) ??
      (order && readings[order]) ??
      null;
    if (date === null)
      this.notes.add(
        `The date on line ${line} could be ${formatList(all, 'or')}, so it is not used until the date order is given.`,
      );
    return date;
  }

  factsOf({ statement, line, rowsBefore }: Remark): Facts {
    const { strikes, clock, expiries, rows } = this.setting;
    const stated = (kind: StatedDate['kind']): StatedDate | undefined =>
      statement.dates.find((date) => date.kind === kind) ??
      (this.bareMeans === kind && rowsBefore < rows
        ? statement.dates.find((date) => date.kind === 'bare')
        : undefined);
    const [valuation, expiry] = [stated('date'), stated('expiry')];
    const [day, lastDay] = [valuation, expiry].map((date) => (date ? this.dayOf(date, line) : null));
    // A file that was exported after all its options had expired was not quoted then.
    const isPlausible =
      day !== null &&
      (rowsBefore > 0 || expiries.length === 0 || expiries.some((each) => `${each}~` >= addDays(day, -7)));
    const moment = isPlausible ? onClock(day, valuation?.time ?? null, clock) : null;
    const level = (value: number | null): number | null =>
      value !== null &&
      (strikes.length === 0 ||
        strikes.some((strike) => strike < FARTHEST_LEVEL * value && value < FARTHEST_LEVEL * strike))
        ? value
        : null;
    const days = expiry?.days ?? statement.days;
    return {
      ...NO_FACTS,
      ...moment,
      type: statement.type,
      root: statement.root,
      expiry: lastDay,
      years: days === null ? statement.years : days / DAYS_PER_YEAR,
      spot: level(statement.spot),
      forward: level(statement.forward),
      rate: statement.rate,
      dividendYield: statement.dividendYield,
    };
  }
}

/** `facts` with its gaps filled. A time goes with its date. */
export function filledIn(facts: Facts, from: Facts): Facts {
  const known = Object.entries(facts).filter(([, value]) => value !== null);
  return { ...from, ...Object.fromEntries(known), time: facts.date === null ? from.time : facts.time };
}

/** A remark holds until the next of its kind. One that only ever comes below rows holds for the rows above. */
export function sectionsOf(
  asides: readonly Aside[],
  remarks: readonly Remark[],
  setting: Setting,
): { sections: Section[]; notes: string[] } {
  const interpreter = new Interpreter(remarks, setting);
  const remarksByRun = groupBy(remarks, ({ rowsBefore }) => rowsBefore);
  const runs = [...groupBy(asides, ({ rowsBefore }) => rowsBefore)];
  if (runs.at(0)?.[0] !== 0) runs.unshift([0, []]);
  const stated = runs.map(([rowsBefore]) =>
    setting.blocks.map((_, index) =>
      (remarksByRun.get(rowsBefore) ?? [])
        .filter(({ block }) => (block ?? index) === index)
        .reduce((facts, remark) => filledIn(facts, interpreter.factsOf(remark)), NO_FACTS),
    ),
  );

  const sections: Section[] = [];
  let previous: Section = { fromLine: 1, facts: setting.blocks.map(() => NO_FACTS), order: null, merged: [] };
  for (const [index, [, run]] of runs.entries()) {
    const merged = new Map(previous.merged);
    let { order } = previous;
    let [fromLine, side] = [run.at(0)?.line ?? 1, null as Facts['type']];
    for (const aside of run) {
      if (aside.kind === 'merged cell') merged.set(aside.field, aside.text);
      if (aside.kind !== 'header') continue;
      [fromLine, side] = [aside.line, aside.rearrangement?.side ?? setting.blocks[0].side];
      order = aside.rearrangement && (aside.rearrangement.fields ?? 'unread');
    }
    const facts = stated[index].map((own, block) => {
      // What was said of one expiry does not carry over to the next.
      const inherited =
        own.expiry === null
          ? previous.facts[block]
          : { ...previous.facts[block], years: null, forward: null };
      const current = filledIn({ ...own, type: side ?? own.type }, inherited);
      const below = stated.at(index + 1)?.[block];
      const isFooter =
        below !== undefined &&
        stated[0][block].date === null &&
        below.date !== null &&
        stated[stated.length - 1][block].date !== null;
      return isFooter ? { ...current, date: below.date, time: below.time } : current;
    });
    previous = {
      fromLine: index === 0 && order !== 'unread' ? 1 : fromLine,
      facts,
      order,
      merged: [...merged],
    };
    sections.push(previous);
  }
  const hasFooter = runs.length > 1 && runs[runs.length - 1][0] === setting.rows;
  const footer = stated[stated.length - 1];
  const complete = sections.map((section) => ({
    ...section,
    facts: section.facts.map((facts, block) =>
      hasFooter ? filledIn(facts, { ...footer[block], type: null }) : facts,
    ),
  }));
  const isIdle = hasFooter && previous.order !== 'unread';
  return { sections: isIdle ? complete.slice(0, -1) : complete, notes: [...interpreter.notes] };
}

export function describeFacts({ date, expiry, years, spot, forward, rate, dividendYield }: Facts): string[] {
  const number = (name: string, value: number | null): string | null =>
    value === null ? null : `the ${name} ${formatNumber(value, 8)}`;
  return [
    date && `the valuation date ${date}`,
    expiry && `the expiry ${expiry}`,
    expiry === null && years !== null ? `${formatNumber(years * DAYS_PER_YEAR)} days to expiry` : null,
    number('spot', spot),
    number('forward', forward),
    number('rate', rate),
    number('dividend yield', dividendYield),
  ].filter((phrase) => phrase !== null);
}
