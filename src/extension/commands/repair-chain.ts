import * as vscode from 'vscode';
import { formatNumber, plural } from '../../core/common/format';
import { isFailure, type Failure } from '../../core/common/result';
import { fileNameOf } from '../candidates';
import { withJobProgress } from '../progress';
import type { Session } from '../session';

export async function repairChain(session: Session, target?: unknown): Promise<Failure | undefined> {
  const uri = session.chainUri(target);
  if (!uri) return undefined;
  const { document } = await vscode.window.showTextDocument(uri);
  const { version } = document;
  const repair = await withJobProgress(`Repairing ${fileNameOf(uri)}`, (options) =>
    session.runJob('repair', { uri: uri.toString() }, options),
  );
  if (isFailure(repair)) return repair;

  const { edits, largestChange, remaining } = repair;
  if (edits.length === 0) {
    void vscode.window.showInformationMessage(`No price needs to change.${describeRemaining(remaining)}`);
    return undefined;
  }
  await session.repairPreview.show({ document, version, edits });
  const change = `The repair changes ${plural(edits.length, 'cell')}, by at most ${formatNumber(largestChange, 4)}.`;
  void offerToApply(session, change + describeRemaining(remaining));
  return undefined;
}

async function offerToApply(session: Session, summary: string): Promise<void> {
  const choice = await vscode.window.showInformationMessage(summary, 'Apply', 'Discard');
  if (choice === 'Apply') await session.execute('smilescope.applyRepair', []);
  if (choice === 'Discard') await session.repairPreview.discard();
}

function describeRemaining(count: number): string {
  return count === 0 ? '' : ` It leaves ${plural(count, 'finding')} that no change of price removes.`;
}
