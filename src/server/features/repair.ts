import type { TextEdit } from 'vscode-languageserver';
import { repairChain } from '../../core/arbitrage/repair';
import { isFailure, type Result } from '../../core/common/result';
import { loadSolver } from '../../io/highs';
import { textEdits } from '../ranges';
import type { JobContext } from '../worker/context';

interface ProposedRepair {
  readonly edits: TextEdit[];
  readonly largestChange: number;
  /** How many findings no change of price removes. */
  readonly remaining: number;
}

/** A job: the edits that would repair an open document. */
export async function repair(
  { uri }: { uri: string },
  { analysisOf, progress }: JobContext,
): Promise<Result<ProposedRepair>> {
  const analysis = await analysisOf(uri);
  if (isFailure(analysis)) return analysis;
  const { chain, assumptions } = analysis;
  const { changes, remaining } = repairChain(chain, assumptions, await loadSolver(), progress);
  return {
    edits: textEdits(chain, changes),
    largestChange: changes.reduce((largest, { from, to }) => Math.max(largest, Math.abs(to - from)), 0),
    remaining: remaining.length,
  };
}
