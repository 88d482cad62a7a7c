import * as vscode from 'vscode';
import type { Command, Session } from '../session';

async function listSlices(session: Session, target?: unknown): Promise<unknown> {
  const uri = session.chainUri(target);
  return uri && session.runJob('sliceIds', { uri: uri.toString() });
}

export const PANEL_COMMANDS: Record<string, Command> = {
  'smilescope.showDistribution': listSlices,
  'smilescope.compareMethods': listSlices,
  'smilescope.probabilityOfRange': listSlices,
  'smilescope.studyHistory': listSlices,
};

export function restorePanel(session: Session, panel: vscode.WebviewPanel, state: unknown): void {
  if (state === undefined) panel.dispose();
  else session.context.subscriptions.push(panel);
}
