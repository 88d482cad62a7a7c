import * as vscode from 'vscode';
import { formatCount, plural } from '../../core/common/format';
import { isFailure, type Failure } from '../../core/common/result';
import { fileNameOf } from '../candidates';
import { withJobProgress } from '../progress';
import type { Session } from '../session';
import { allSettings } from '../settings';

/** Lists the findings of a saved file in Problems. A document that is checked as you type has them there already. */
export async function checkFile(session: Session, target?: unknown): Promise<Failure | undefined> {
  const uri = session.chainUri(target);
  if (!uri) return undefined;
  if (uri.scheme === 'file' && !session.summaryOf(uri)) {
    const checked = await withJobProgress(`Checking ${fileNameOf(uri)}`, (options) =>
      session.runJob('checkOnDisk', { uri: uri.toString(), settings: allSettings(uri) }, options),
    );
    if (isFailure(checked)) return checked;
    const { diagnostics, counts, more } = checked;
    await session.server.showFindingsOnDisk(uri, diagnostics);
    const found = `${plural(counts.errors, 'error')} and ${plural(counts.warnings, 'warning')} in ${plural(counts.contracts, 'quote')}.`;
    const capped = more > 0 ? ` Problems lists the worst ${formatCount(diagnostics.length)}.` : '';
    void vscode.window.showInformationMessage(found + capped);
  }
  await vscode.commands.executeCommand('workbench.panel.markers.view.focus');
  return undefined;
}
