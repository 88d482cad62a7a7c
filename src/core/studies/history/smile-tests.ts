// Ring (section 7): relative volatility as a cubic in ξ. His chi-square and F tests take every quote as an
// independent error of one size, which quotes are not. The verdict comes from a test beside them that fits the
// cubic date by date, and measures it against its scatter through time (Fama and MacBeth 1973).

import type { IsoDate } from '../../common/dates';
import type { Side } from '../../density/types';
import { median, sumBy } from '../../numeric/averages';
import { SQRT_TWO_PI } from '../../numeric/normal';
import type { Period } from './options';
import { tooLittle, type Outcome, type Reported } from './outcome';
import { CubicSample, ringTests } from './statistics/cubic-regression';
import { slowPoints, meanIsZeroTest, sameMeanTest } from './statistics/hotelling';
import { LEVEL, type Test } from './statistics/p-values';
import { byPeriod, MIN_DATES, wholeAndPeriods } from './timeline/periods';
import { forEachStandardised } from './timeline/standardised';
import type { Day } from './timeline/timeline';

interface Verdict {
  /** Both are null where there are too few dates. */
  readonly byDate: Test | null;
  readonly rejected: boolean | null;
}

/** Its verdict is on Black-Scholes: that the smile is flat. */
interface SmileRegression extends Verdict {
  readonly sampleSize: number;
  readonly dates: number;
  /** Of 1, ξ, ξ² and ξ³. */
  readonly coefficients: readonly number[];
  readonly residualError: number;
}

/** Its verdict is on the two samples having one smile. */
interface SmileComparison extends Verdict {
  readonly sampleSize: number;
  readonly baseSize: number;
  readonly chiSquare: Test | null;
  readonly f: Test | null;
}

export type RegressionRow = { readonly period: string } & Outcome<SmileRegression>;
export type ComparisonRow = { readonly period: string; readonly base: string } & Outcome<SmileComparison>;

export interface SmileTests extends Reported {
  readonly side: Side;
  readonly regressions: readonly RegressionRow[];
  readonly periods: readonly ComparisonRow[];
  readonly callsAgainstPuts: readonly ComparisonRow[];
}

interface DaySample {
  readonly date: IsoDate;
  readonly sample: CubicSample;
  /** Null unless the day's own quotes determine the cubic. */
  readonly coefficients: readonly number[] | null;
}

interface Range {
  readonly low: number;
  readonly high: number;
}

/** Further out a cubic no longer describes a smile, and a few quotes would steer it. */
const FULL_RANGE: Range = { low: -2.5, high: 2.5 };
const MIN_QUOTES = 10;
const MIN_DAILY_QUOTES = 6;
/** The stretch of ξ that a day's quotes must span to have a cubic of their own. */
const MIN_SPAN = 1;
const LEAST_RESOLUTION = 1e-5;

export function smileTests(days: readonly Day[], period: Period, side: Side): Outcome<SmileTests> {
  const samples = days.map((day) => sampleOf(day, side, FULL_RANGE)).filter(({ sample }) => sample.count > 0);
  const sampleSize = sumBy(samples, ({ sample }) => sample.count);
  if (sampleSize < MIN_QUOTES) return tooFewQuotes(sampleSize);
  const resolution = resolutionOf(days);
  const periods = byPeriod(samples, period);
  return {
    sampleSize,
    reading:
      'A rejection says that the smile is not flat, or that two samples have different smiles, by more than ' +
      'its scatter from date to date explains.',
    side,
    regressions: wholeAndPeriods(samples, period).map(([label, members]) => ({
      period: label,
      ...regress(members, resolution),
    })),
    periods: periods.slice(1).map(([label, members], index) => {
      const [base, baseMembers] = periods[index];
      return { period: label, base, ...comparePeriods(baseMembers, members, resolution) };
    }),
    callsAgainstPuts: wholeAndPeriods(days, period).map(([label, members]) => ({
      period: label,
      base: 'calls',
      ...compareTypes(members, resolution),
    })),
  };
}

function sampleOf(day: Day, side: Side, { low, high }: Range): DaySample & Range {
  const sample = new CubicSample();
  const span = { low: Infinity, high: -Infinity };
  forEachStandardised(day, side, (xi, relativeVol, isFirm) => {
    if (!isFirm || xi < low || xi > high) return;
    sample.add(xi, relativeVol);
    [span.low, span.high] = [Math.min(span.low, xi), Math.max(span.high, xi)];
  });
  const determined = sample.count >= MIN_DAILY_QUOTES && span.high - span.low >= MIN_SPAN;
  return { date: day.date, sample, coefficients: determined ? sample.fit() : null, ...span };
}

/** The typical error that rounding a price at the money makes in its relative volatility. */
function resolutionOf(days: readonly Day[]): number {
  const errors = days.flatMap(({ smiles }) =>
    smiles.map(({ rounding, forward, atmTotalVol }) => (rounding * SQRT_TWO_PI) / (forward * atmTotalVol)),
  );
  return Math.max(median(errors) / Math.sqrt(12), LEAST_RESOLUTION);
}

function regress(members: readonly DaySample[], resolution: number): Outcome<SmileRegression> {
  const sample = join(members);
  const coefficients = sample.count < MIN_QUOTES ? null : sample.fit();
  if (!coefficients) return tooFewQuotes(sample.count);
  const bends = dailyCubics(members).map((cubic) => cubic.slice(1));
  return {
    sampleSize: sample.count,
    dates: members.length,
    coefficients,
    residualError: Math.sqrt(sample.squaredError(coefficients) / (sample.count - coefficients.length)),
    ...verdict(bends.length < MIN_DATES ? null : meanIsZeroTest(bends, resolution)),
  };
}

function comparePeriods(
  base: readonly DaySample[],
  next: readonly DaySample[],
  resolution: number,
): Outcome<SmileComparison> {
  const [before, after] = [dailyCubics(base), dailyCubics(next)];
  const enough = Math.min(before.length, after.length) >= MIN_DATES;
  return compare(join(base), join(next), enough ? sameMeanTest(before, after, resolution) : null);
}

/** Only where both types are quoted. Otherwise the test would compare the smile's left with its right. */
function compareTypes(days: readonly Day[], resolution: number): Outcome<SmileComparison> {
  const pairs = days.flatMap((day) => {
    const spans = [sampleOf(day, 'calls', FULL_RANGE), sampleOf(day, 'puts', FULL_RANGE)];
    const shared = {
      low: Math.max(...spans.map(({ low }) => low)),
      high: Math.min(...spans.map(({ high }) => high)),
    };
    if (!(shared.high - shared.low >= MIN_SPAN)) return [];
    return [{ calls: sampleOf(day, 'calls', shared), puts: sampleOf(day, 'puts', shared) }];
  });
  if (pairs.length === 0)
    return tooLittle(0, 'Calls and puts are not both firmly quoted over one range of strikes.');
  const gaps = pairs.flatMap(({ calls: { coefficients: calls }, puts: { coefficients: puts } }) =>
    calls && puts ? [calls.map((coefficient, index) => coefficient - puts[index])] : [],
  );
  const byDate = gaps.length < MIN_DATES ? null : meanIsZeroTest(slowPoints(gaps), resolution);
  return compare(join(pairs.map(({ calls }) => calls)), join(pairs.map(({ puts }) => puts)), byDate);
}

function compare(base: CubicSample, other: CubicSample, byDate: Test | null): Outcome<SmileComparison> {
  if (Math.min(base.count, other.count) < MIN_QUOTES) return tooFewQuotes(Math.min(base.count, other.count));
  const tests = ringTests(base, other) ?? { chiSquare: null, f: null };
  return { sampleSize: other.count, baseSize: base.count, ...tests, ...verdict(byDate) };
}

function verdict(byDate: Test | null): Verdict {
  return { byDate, rejected: byDate && byDate.pValue < LEVEL };
}

function join(members: readonly DaySample[]): CubicSample {
  return CubicSample.join(members.map(({ sample }) => sample));
}

function dailyCubics(members: readonly DaySample[]): readonly (readonly number[])[] {
  return slowPoints(members.flatMap(({ coefficients }) => (coefficients ? [coefficients] : [])));
}

function tooFewQuotes(count: number): Outcome<never> {
  return tooLittle(
    count,
    `The regression needs ${MIN_QUOTES} firm quotes, on several strikes, a week or more from expiry.`,
  );
}
