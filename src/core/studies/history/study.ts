import type { IsoDate } from '../../common/dates';
import { isFailure, type Progress } from '../../common/result';
import { calibration, type Calibration } from './calibration';
import type { DateDigest } from './digest/types';
import { kernelStudy, type KernelStudy } from './kernel/kernel-study';
import { matchedPairs, type MatchedPairs } from './matched-pairs/matched-pairs';
import { momentsThroughTime, summariseMoments, type MomentsRow } from './moments';
import { notesOn } from './notes';
import { DEFAULT_RISK_AVERSION, type HistoryOptions, type Period } from './options';
import type { Outcome, Reported } from './outcome';
import { pooled, type Pooled } from './pooled/pooled';
import { smileTests, type SmileTests } from './smile-tests';
import { stability, type Stability } from './stability';
import { tailErrors, type TailErrors } from './tail-errors';
import { closesOf, type Prices } from './timeline/closes';
import { defaultPeriod } from './timeline/periods';
import { buildTimeline, type Timeline } from './timeline/timeline';
import { volatilityTable, type VolatilityTable } from './volatility-table';

interface SkippedDate {
  readonly date: IsoDate | null;
  readonly reason: string;
}

/** Plain JSON, with null for what is unknown. */
export interface HistoryStudy {
  readonly notes: readonly string[];
  readonly underlying: string | null;
  readonly underlyings: readonly (string | null)[];
  /** How many valuation dates the underlying has, with a fit or not. */
  readonly dates: number;
  readonly period: Period;
  readonly moments: readonly MomentsRow[];
  readonly momentsSummary: Outcome<Reported>;
  readonly skipped: readonly SkippedDate[];
  readonly pooled: Outcome<Pooled>;
  readonly volatilityTable: Outcome<VolatilityTable>;
  readonly matchedPairs: Outcome<MatchedPairs>;
  readonly smileTests: Outcome<SmileTests>;
  readonly tailErrors: Outcome<TailErrors>;
  readonly stability: Outcome<Stability>;
  readonly pricingKernel: Outcome<KernelStudy>;
  readonly calibration: Outcome<Calibration>;
}

const STEPS = 8;

/** Combines digests from any number of files, in any order. They must have been made with the same options. */
export function study(
  digests: readonly DateDigest[],
  options: HistoryOptions = {},
  prices?: Prices,
  progress?: Progress,
): HistoryStudy {
  const timeline = buildTimeline(digests, options);
  const { underlying, underlyings, days } = timeline;
  const { period = defaultPeriod(days), side = 'otm', riskAversion = DEFAULT_RISK_AVERSION } = options;
  const moments = momentsThroughTime(days);
  const closes = closesOf(days, prices);
  let done = 0;
  const step = <T>(result: T): T => {
    progress?.(++done, STEPS);
    return result;
  };
  return {
    notes: [
      ...timeline.notes,
      ...notesOn(days, moments),
      ...(isFailure(closes) ? [closes.reason] : closes.notes),
    ],
    underlying,
    underlyings,
    dates: days.length,
    period,
    moments,
    momentsSummary: summariseMoments(moments),
    skipped: skippedDates(timeline),
    pooled: step(pooled(days, period)),
    volatilityTable: step(volatilityTable(days, side)),
    matchedPairs: step(matchedPairs(days, period)),
    smileTests: step(smileTests(days, period, side)),
    tailErrors: step(tailErrors(days)),
    stability: step(stability(days)),
    pricingKernel: step(kernelStudy(timeline, closes, options)),
    calibration: step(calibration(days, closes, riskAversion)),
  };
}

function skippedDates({ days, undated }: Timeline): SkippedDate[] {
  return [
    ...(undated === null ? [] : [{ date: null, reason: 'These quotes have no valuation date.' }]),
    ...days.flatMap(({ date, slices, horizon }) => {
      if (!isFailure(horizon)) return [];
      const isLastDay = slices.every(({ expiry }) => expiry === date);
      return [{ date, reason: `${isLastDay ? 'All its options expire that day. ' : ''}${horizon.reason}` }];
    }),
  ];
}
