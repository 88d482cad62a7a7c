import { addDays, dayNumber, DAYS_PER_YEAR, type IsoDate } from '../../common/dates';
import type { Facts, Reading } from '../plan/reading';
import type { Block } from '../table/table';
import { onClock, readTimeOfDay } from '../values/clock';
import { isMissing } from '../values/numbers';
import { remembering } from '../values/text';
import { isFullDate, readWrittenDate, withYear } from '../values/written-dates';
import type { RowCells } from './row-cells';

/** When a quote was made, and when it expires. */
export interface RowTimes {
  date: IsoDate | null;
  time: number | null;
  expiry: string | null;
  years: number | null;
}

const dayOf = remembering(dayNumber);
const ROUNDING = 1e-6;

export function isWholeDays(days: number): boolean {
  return Math.abs(days - Math.round(days)) < ROUNDING;
}

export class RowDates {
  /** By the date cell, a tab, and the time cell. */
  private readonly momentOf = remembering((cells) => {
    const [dateCell, timeCell = ''] = cells.split('\t\t');
    const written = readWrittenDate(dateCell);
    const date = written?.readings[this.reading.orders.date] ?? null;
    if (!isFullDate(date)) return null;
    const own = written?.time?.minutes ? written.time : null;
    return onClock(date, own ?? readTimeOfDay(timeCell), this.reading.clock);
  });

  private readonly expiryOf = remembering(
    (cell) => readWrittenDate(cell)?.readings[this.reading.orders.expiry] ?? null,
  );

  constructor(private readonly reading: Reading) {}

  /** Null where a cell is bad. `coded` is the expiry in the contract's symbol. */
  read(row: RowCells, block: Block, facts: Facts, coded: string | null): RowTimes | null {
    const times: RowTimes = { date: facts.date, time: facts.time, expiry: null, years: null };
    if (block.date) {
      const moment = this.momentOf(
        block.time ? `${row.text(block.date)}\t\t${row.text(block.time)}` : row.text(block.date),
      );
      if (!moment) return row.rejectAs(block.date, 'a date');
      times.date = moment.date;
      times.time = moment.time;
    } else if (block.time && facts.time === null) {
      times.time = readTimeOfDay(row.text(block.time))?.minutes ?? null;
    }

    const implied = coded ?? block.heading?.expiry ?? facts.expiry;
    const written = block.expiry && this.expiryOf(row.text(block.expiry));
    if (written === null) times.expiry = implied;
    // A symbol's day is better than a column's month, and a banner's year than none.
    else if (isFullDate(written)) times.expiry = written;
    else if (implied !== null && (implied.startsWith(written) || implied.endsWith(written.slice(1))))
      times.expiry = implied;
    else times.expiry = withYear(written, times.date);
    if (block.expiry && (times.expiry === null || (written === null && !isMissing(row.text(block.expiry))))) {
      return row.rejectAs(block.expiry, 'an expiry');
    }

    times.years = row.scaled(block.term, 'time to expiry') ?? block.heading?.years ?? facts.years;
    if (block.term && times.years === null && times.expiry === null)
      return row.rejectAs(block.term, 'a time to expiry');
    if (times.years !== null && isFullDate(times.expiry))
      this.reconcile(times, times.years, times.expiry, block);
    return times;
  }

  /** Two dates say more than a rounded count, unless the count has the hours in it as well. */
  private reconcile(times: RowTimes, years: number, expiry: IsoDate, block: Block): void {
    const days = years * DAYS_PER_YEAR;
    if (times.date === null && this.reading.datesFromDays && Math.abs(days) < 100 * DAYS_PER_YEAR) {
      times.date = addDays(expiry, -Math.round(days));
    }
    if (times.date === null) return;
    const isInDays = block.term !== null && this.reading.divisors[block.term.field] === DAYS_PER_YEAR;
    const addsHours =
      isInDays && !isWholeDays(days) && Math.abs(dayOf(expiry) - dayOf(times.date) - days) < 1;
    if (!addsHours) times.years = null;
  }
}
