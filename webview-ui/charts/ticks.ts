import { dayNumber, fromDayNumber } from '../../src/core/common/dates';
import { formatValue } from '../../src/core/views/format-value';
import type { Axis, Range } from '../../src/core/views/page';

interface Tick {
  readonly value: number;
  readonly label: string;
}

const ALWAYS_ENOUGH_ROOM = 5;
const DAYS_PER_MONTH = 30.4;
const MONTH_STEPS = [1, 2, 3, 6, 12, 24, 60, 120, 240];
const PERCENT_FORMATS = ['percent', 'probability', 'change'];

/** At most about `room` round positions, labelled with no more digits than tell them apart. */
export function ticksOf(axis: Axis, range: Range, room: number): Tick[] {
  const { categories } = axis;
  if (categories) {
    const every = Math.ceil((range[1] - range[0]) / room);
    return multiples(range, every)
      .filter((value) => value in categories)
      .map((value) => ({ value, label: categories[value] }));
  }
  if (axis.format === 'date') return dateTicks(range, room);
  if (axis.log && range[1] / range[0] > 8) return logTicks(axis, range, room);
  const step = Math.max(roundStep((range[1] - range[0]) / room), axis.format === 'count' ? 1 : 0);
  const values = multiples(range, step);
  // One tick gives no scale, so crowding is the lesser evil.
  if (values.length < 2 && room < ALWAYS_ENOUGH_ROOM) return ticksOf(axis, range, room + 1);
  return values.map((value) => ({ value, label: labelOf(axis, value, step) }));
}

function labelOf({ format = 'number' }: Axis, value: number, step: number): string {
  if (PERCENT_FORMATS.includes(format)) {
    const digits = Math.max(-Math.floor(Math.log10(100 * step) + 1e-9), 0);
    return formatValue(value, { format: format === 'change' ? format : 'percent', digits });
  }
  return formatValue(value, { format: format === 'count' ? format : 'price', digits: 10 });
}

/** The least of 1, 2 and 5 times a power of ten that is at least this. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function multiples([low, high]: Range, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: Number.isFinite(count) ? count : 0 }, (_, index) => (first + index) * step + 0);
}

function logTicks(axis: Axis, [low, high]: Range, room: number): Tick[] {
  const decades = Math.log10(high / low);
  const factors = 3 * decades <= room ? [1, 2, 5] : 2 * decades <= room || decades < 2 ? [1, 3] : [1];
  return multiples([Math.floor(Math.log10(low)), Math.log10(high)], Math.ceil(decades / room))
    .flatMap((exponent) => factors.map((factor) => Number(`${factor}e${exponent}`)))
    .filter((value) => value >= low && value <= high)
    .map((value) => ({ value, label: labelOf(axis, value, value) }));
}

function dateTicks(range: Range, room: number): Tick[] {
  const least = (range[1] - range[0]) / room;
  const days = [1, 2, 7, 14].find((step) => step >= least);
  if (days) return multiples(range, days).map((value) => ({ value, label: fromDayNumber(value) }));
  const step = MONTH_STEPS.find((months) => months * DAYS_PER_MONTH >= least) ?? Math.max(...MONTH_STEPS);
  const [first, last] = range.map((day) => {
    const [year, month] = fromDayNumber(Math.floor(day)).split('-').map(Number);
    return 12 * year + month - 1;
  });
  return multiples([first, last], step)
    .map((months) => `${Math.floor(months / 12)}-${String((months % 12) + 1).padStart(2, '0')}`)
    .map((month) => ({ value: dayNumber(`${month}-01`), label: step < 12 ? month : month.slice(0, 4) }))
    .filter(({ value }) => value >= range[0]);
}
