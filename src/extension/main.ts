// This bundle loads with every plain-text file, so it only watches. All else is in the session's bundle.
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { activeUri, isCandidate, isTooLargeToShare, startsLikeChain } from './candidates';
import type { Session } from './session';

const ASSUMPTIONS_FILE = '.smilescope.json';

interface Manifest {
  readonly contributes: { readonly commands: readonly { readonly command: string }[] };
}

let session: Promise<Session> | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const lookouts: vscode.Disposable[] = [];
  const wake = (): Promise<Session> => {
    for (const lookout of lookouts.splice(0)) lookout.dispose();
    return (session ??= import('./session').then(({ Session }) => new Session(context)));
  };

  const { commands } = (context.extension.packageJSON as Manifest).contributes;
  context.subscriptions.push(
    ...commands.map(({ command }) =>
      vscode.commands.registerCommand(command, async (...values: unknown[]) =>
        (await wake()).execute(command, values),
      ),
    ),
    vscode.window.registerWebviewPanelSerializer('smilescope.panel', {
      deserializeWebviewPanel: async (panel, state) => (await wake()).restorePanel(panel, state),
    }),
    { dispose: () => lookouts.forEach((lookout) => void lookout.dispose()) },
  );

  const look = (): void => {
    const uri = activeUri();
    if (vscode.workspace.textDocuments.some(mayBeChain) || (uri && isTooLargeToShare(uri))) void wake();
  };
  const watcher = vscode.workspace.createFileSystemWatcher(`**/${ASSUMPTIONS_FILE}`);
  lookouts.push(
    watcher,
    watcher.onDidCreate(look),
    vscode.workspace.onDidOpenTextDocument(look),
    vscode.window.tabGroups.onDidChangeTabs(look),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (isCandidate(document) && startsLikeChain(document)) void wake();
    }),
  );
  look();
}

export async function deactivate(): Promise<void> {
  await (await session)?.server.stop();
}

function mayBeChain(document: vscode.TextDocument): boolean {
  if (!isCandidate(document)) return false;
  return startsLikeChain(document) || (!document.isUntitled && hasAssumptionsAbove(document.uri.fsPath));
}

function hasAssumptionsAbove(file: string): boolean {
  const folder = path.dirname(file);
  return (
    folder !== file && (fs.existsSync(path.join(folder, ASSUMPTIONS_FILE)) || hasAssumptionsAbove(folder))
  );
}
