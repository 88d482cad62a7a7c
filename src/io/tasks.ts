// What can be done to part of a file on any thread. Each task gives plain data, and loads its code on first use.
import type { Analysis } from '../core/analysis/analysis';
import { findingRecords, placeOf, type FindingRecord } from '../core/analysis/finding-record';
import type { Assumptions } from '../core/assumptions/types';
import type { Unreadable } from '../core/chain/types';
import { groupBy } from '../core/common/collections';
import { isFailure, type Progress } from '../core/common/result';
import type { SliceRecord } from '../core/density/summary/record';
import type { FitOptions } from '../core/density/types';
import type { SliceKey, Tally } from '../core/market/types';
import { sumBy } from '../core/numeric/averages';
import type { DateDigest } from '../core/studies/history/digest/types';
import type { DigestOptions } from '../core/studies/history/options';
import { openChainFile } from './chain-file';
import { readBatch, type Batch } from './date-index';
import { InputError } from './input-error';

export interface CheckedPart {
  readonly findings: readonly FindingRecord[];
  readonly contracts: number;
  readonly hints: number;
}

export type SkippedSlice = SliceKey & { readonly years: number | null; readonly reason: string };

export interface RepairedPart {
  readonly changes: readonly Record<'line' | 'column' | 'from' | 'to', number>[];
  /** The old and the new text of each changed line. */
  readonly lines: readonly { readonly line: number; readonly from: string; readonly to: string }[];
  readonly remaining: readonly Pick<FindingRecord, 'line' | 'message'>[];
}

interface Signatures {
  check: [input: null, output: CheckedPart];
  fit: [
    input: { options: FitOptions; at: readonly number[]; bands: boolean },
    output: (SliceRecord | SkippedSlice)[],
  ];
  repair: [input: null, output: RepairedPart];
  digest: [input: DigestOptions, output: DateDigest[]];
}
export type TaskName = keyof Signatures;
export type TaskInput<Name extends TaskName> = Signatures[Name][0];
export type TaskOutput<Name extends TaskName> = Signatures[Name][1];

const TASKS: {
  [Name in TaskName]: (
    analysis: Analysis,
    input: TaskInput<Name>,
    progress?: Progress,
  ) => Promise<TaskOutput<Name>>;
} = {
  check: (analysis) =>
    Promise.resolve({
      findings: findingRecords(analysis),
      contracts: sumBy(analysis.market.slices, (slice) => slice.quotes.length),
      hints: analysis.check().hintCount,
    }),

  fit: async (analysis, { options, at, bands }, progress) => {
    const { sliceRecord } = await import('../core/density/summary/record');
    return analysis.market.slices.map((slice, index, slices) => {
      progress?.(index, slices.length);
      const fit = analysis.fit(slice, options);
      const { root, date, time, expiry, years } = slice;
      return isFailure(fit)
        ? { root, date, time, expiry, years: years?.value ?? null, ...fit }
        : sliceRecord(fit, at, bands);
    });
  },

  repair: async ({ chain, assumptions }, _, progress) => {
    const { editLine } = await import('../core/arbitrage/edits');
    const { repairChain } = await import('../core/arbitrage/repair');
    const { loadSolver } = await import('./highs');
    const { changes, remaining } = repairChain(chain, assumptions, await loadSolver(), progress);
    return {
      changes: changes.map((change) => ({
        line: change.line,
        column: placeOf(chain, change).column,
        from: change.from,
        to: change.to,
      })),
      lines: [...groupBy(changes, ({ line }) => line)].map(([line, edits]) => ({
        line,
        from: chain.lines[line - 1],
        to: editLine(chain, line, edits),
      })),
      remaining: remaining.map(({ line, message }) => ({ line, message })),
    };
  },

  digest: async (analysis, options, progress) =>
    (await import('../core/studies/history/digest/digest')).digest(analysis, options, progress),
};

/** A task on a whole file, or on one batch of it. Plain data. */
export interface Job<Name extends TaskName = TaskName> {
  readonly task: Name;
  readonly input: TaskInput<Name>;
  readonly file: string;
  readonly assumptions: Assumptions;
  readonly batch: Batch | null;
  readonly bytes: number;
}

export type JobResult<Name extends TaskName = TaskName> =
  | { readonly output: TaskOutput<Name>; readonly readerNotes: readonly string[]; readonly tally: Tally }
  | { readonly reason: string; readonly unreadable: Unreadable | undefined };

export async function runJob<Name extends TaskName>(
  job: Job<Name>,
  progress?: Progress,
): Promise<JobResult<Name>> {
  const { task, input, file, assumptions, batch } = job;
  try {
    const analysis = batch ? readBatch(file, batch, assumptions) : openChainFile(file, assumptions);
    if (isFailure(analysis)) throw InputError.unreadable(file, analysis);
    const output = await TASKS[task](analysis, input, progress);
    return { output, readerNotes: analysis.chain.notes, tally: analysis.market.tally };
  } catch (error) {
    if (error instanceof InputError) return { reason: error.message, unreadable: error.unreadable };
    throw error;
  }
}
