import { addDays, dayNumber, DAYS_PER_YEAR, MINUTES_PER_DAY, weekday, type IsoDate } from '../common/dates';
import { formatTime } from '../common/format';
import type { SliceKey, Sourced } from './types';

/** New York's hours, which apply where the venue states none of its own. */
const OPEN = 9 * 60 + 30;
const CLOSE = 16 * 60;
const SATURDAY = 6;
const SUNDAY = 0;
const MONTH_LENGTH = 'YYYY-MM'.length;

export interface Schedule {
  readonly morningSettled: boolean;
  /** The venue's own time of expiry. */
  readonly expiryTime: number | null;
  /** Known to be listed on an exchange that shuts at weekends. */
  readonly weekdaysOnly: boolean;
  /** Stock options, which unlike index options have no overnight session. */
  readonly regularHoursOnly: boolean;
}

export interface Life {
  readonly years: Sourced<number> | null;
  readonly expired: boolean;
}

interface Moment {
  readonly date: IsoDate;
  readonly time: number;
}

/** The time from the quotes to expiry, as exactly as the dates, the clock and the settlement tell it. */
export function lifeFromDates({ date, time, expiry }: SliceKey, schedule: Schedule): Life {
  if (date === null || expiry === null) return { years: null, expired: false };
  if (expiry.length === MONTH_LENGTH) return { years: null, expired: expiry < date.slice(0, MONTH_LENGTH) };

  const close = schedule.expiryTime ?? CLOSE;
  const from = time === null ? { date, time: close } : lastQuoted({ date, time }, close, schedule);
  // Until 2015 US options expired on a Saturday, with their value fixed on the Friday.
  const lastDay = schedule.weekdaysOnly && weekday(expiry) === SATURDAY ? addDays(expiry, -1) : expiry;
  const to = { date: lastDay, time: schedule.morningSettled ? (schedule.expiryTime ?? OPEN) : close };
  const days = dayNumber(to.date) - dayNumber(from.date) + (to.time - from.time) / MINUTES_PER_DAY;

  // On the expiry day with no clock, the options may be alive, but for how long cannot be told.
  if (days <= 0) return { years: null, expired: days < 0 || time !== null };
  const origin = `from ${describeStart({ date, time }, from)} to ${describeEnd(expiry, to, time, schedule)}`;
  return { years: { value: days / DAYS_PER_YEAR, source: 'carry', origin }, expired: false };
}

/** A download made while the market is shut holds the quotes of the last close. */
function lastQuoted(stamp: Moment, close: number, schedule: Schedule): Moment {
  if (!schedule.weekdaysOnly) return stamp;
  const beforeOpen = schedule.regularHoursOnly && stamp.time > 0 && stamp.time < OPEN;
  let date = beforeOpen ? addDays(stamp.date, -1) : stamp.date;
  while (weekday(date) === SATURDAY || weekday(date) === SUNDAY) date = addDays(date, -1);
  // Midnight is how a bare date is often written.
  const isTrading = date === stamp.date && stamp.time > 0 && stamp.time < close;
  return isTrading ? stamp : { date, time: close };
}

function describeStart(stamp: Pick<SliceKey, 'date' | 'time'>, from: Moment): string {
  if (stamp.time === null) return `the close on ${from.date}`;
  if (stamp.date === from.date && stamp.time === from.time) return `${formatTime(from.time)} on ${from.date}`;
  return `the close on ${from.date}, the last before the file's time stamp,`;
}

function describeEnd(expiry: IsoDate, to: Moment, time: number | null, schedule: Schedule): string {
  const day = to.date === expiry ? 'the expiry day' : 'the Friday before the Saturday expiry';
  if (schedule.morningSettled) return `the morning settlement on ${day}`;
  return `${time === null ? 'the close' : formatTime(to.time)} on ${day}`;
}
