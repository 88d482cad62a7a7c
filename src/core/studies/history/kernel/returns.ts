import { DAYS_PER_YEAR, dayNumber, fromDayNumber } from '../../../common/dates';
import { formatPercent } from '../../../common/format';
import { interpolate, lowerBound } from '../../../numeric/grid';
import type { HistoryOptions } from '../options';
import type { Closes } from '../timeline/closes';
import type { Day } from '../timeline/timeline';

/** From one close to another, as `dayNumber`s. */
export interface PastReturn {
  readonly from: number;
  readonly to: number;
  readonly logReturn: number;
}

interface PastRates {
  readonly on: (day: number) => number;
  readonly origin: string;
}

/** A return may be this share of the horizon too long or short, as where it would end on a weekend. */
const HORIZON_SLACK = 0.15;

/** A return over the horizon from each close, so neighbours overlap. `today` is null for an undated chain. */
export function pastReturns(
  { days, closes }: Closes,
  horizonDays: number,
  today: number | null,
  options: HistoryOptions,
): PastReturn[] {
  const { lookAhead = false, lookBackYears = Infinity } = options;
  const known = lookAhead || today === null ? days.length : lowerBound(days, today + 1);
  const earliest = (today ?? days[days.length - 1]) - lookBackYears * DAYS_PER_YEAR;
  const returns: PastReturn[] = [];
  for (let start = lowerBound(days, earliest); start < known - 1; start++) {
    const target = days[start] + horizonDays;
    const after = lowerBound(days, target);
    const end =
      after > start + 1 && (after >= known || target - days[after - 1] < days[after] - target)
        ? Math.min(after, known) - 1
        : after;
    if (end < known && Math.abs(days[end] - target) <= Math.max(HORIZON_SLACK * horizonDays, 0.5)) {
      returns.push({ from: days[start], to: days[end], logReturn: Math.log(closes[end] / closes[start]) });
    }
  }
  return returns;
}

/** How many of them can be laid end to end. */
export function countIndependent(returns: readonly PastReturn[]): number {
  let [count, free] = [0, -Infinity];
  for (const { from, to } of returns) if (from >= free) [count, free] = [count + 1, to];
  return count;
}

/** The user's rate, else the price file's, else what the chains imply. Null if nothing tells. */
export function pastRates(
  { days, rates }: Closes,
  chains: readonly Day[],
  pastRate?: number,
): PastRates | null {
  if (pastRate !== undefined)
    return { on: () => pastRate, origin: `Past rates are set to ${formatPercent(pastRate, 2)}.` };
  const listed = days.flatMap((day, index) => ratePoint(day, rates?.[index]));
  const implied = chains.flatMap(({ date, smiles }) =>
    ratePoint(dayNumber(date), smiles.find(({ rate }) => rate !== null)?.rate),
  );
  const points = listed.length > 0 ? listed : implied;
  if (points.length === 0) return null;
  const [xs, ys] = [points.map(({ day }) => day), points.map(({ rate }) => rate)];
  const before = `Before ${fromDayNumber(xs[0])} they are assumed to be ${formatPercent(ys[0], 2)}, as on that day.`;
  return {
    on: (day) => interpolate(xs, ys, day),
    origin: [
      listed.length > 0
        ? "Past rates are the price file's."
        : 'The price history has no rates, so they are those of the chains.',
      ...(xs[0] > days[0] ? [before] : []),
    ].join(' '),
  };
}

function ratePoint(day: number, rate: number | null | undefined): { day: number; rate: number }[] {
  return rate === null || rate === undefined ? [] : [{ day, rate }];
}
