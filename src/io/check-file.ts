import type { FindingRecord } from '../core/analysis/finding-record';
import type { Severity } from '../core/arbitrage/types';
import { worstFindings } from '../core/arbitrage/worst';
import type { Assumptions } from '../core/assumptions/types';
import type { Progress } from '../core/common/result';
import { runTask } from './run-task';

export type Counts = Record<'contracts' | 'errors' | 'warnings' | 'hints', number>;

export interface CheckedFile {
  /** The worst, up to the limit, in file order. */
  readonly findings: readonly FindingRecord[];
  /** How many findings the limit left out. */
  readonly more: number;
  readonly counts: Counts;
  readonly notes: readonly string[];
}

/** Checks a file of any size. Throws an InputError if it gives no chain. */
export async function checkFile(
  file: string,
  assumptions: Assumptions,
  limit: number,
  progress?: Progress,
): Promise<CheckedFile> {
  const counts: Counts = { contracts: 0, errors: 0, warnings: 0, hints: 0 };
  let kept: FindingRecord[] = [];
  let total = 0;
  const notes = await runTask([{ file, assumptions }], {
    task: 'check',
    input: null,
    progress,
    onPart: ({ findings, contracts, hints }) => {
      const count = (severity: Severity): number =>
        findings.filter((finding) => finding.severity === severity).length;
      counts.contracts += contracts;
      counts.errors += count('error');
      counts.warnings += count('warning');
      counts.hints += hints;
      total += findings.length;
      for (const finding of findings) kept.push(finding);
      if (kept.length > limit) kept = [...worstFindings(kept, limit).shown];
    },
  });
  kept.sort((a, b) => a.line - b.line || a.column - b.column);
  return { findings: kept, more: total - kept.length, counts, notes };
}
