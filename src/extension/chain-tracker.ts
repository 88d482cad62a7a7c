import * as vscode from 'vscode';
import type { AssumptionStore } from './assumption-store';
import { hasTab, isCandidate, startsLikeChain } from './candidates';
import type { ServerConnection } from './server-connection';

/**
 * Hands the server each document that has a tab and seems to be a chain. Tabs decide, since VS Code keeps
 * a document alive for minutes after its tab is closed, and reopens it when its language changes.
 */
export function trackChains(server: ServerConnection, assumptions: AssumptionStore): vscode.Disposable {
  let examined = new WeakSet<vscode.TextDocument>();

  const reconcile = (): void => {
    const shown = vscode.workspace.textDocuments.filter(({ uri }) => hasTab(uri));
    for (const document of server.openDocuments) {
      if (shown.includes(document)) continue;
      server.close(document);
      assumptions.forget(document.uri);
      examined.delete(document);
    }
    for (const document of shown) {
      if (server.openDocuments.has(document) || examined.has(document)) continue;
      if (isCandidate(document)) assumptions.watchAround(document.uri);
      const declared = assumptions.declaresChain(document.uri);
      if (declared || (isCandidate(document) && startsLikeChain(document))) server.open(document);
      else examined.add(document);
    }
  };

  reconcile();
  return vscode.Disposable.from(
    vscode.window.tabGroups.onDidChangeTabs(reconcile),
    vscode.workspace.onDidCloseTextDocument(reconcile),
    vscode.workspace.onDidOpenTextDocument((document) => {
      examined.delete(document);
      reconcile();
    }),
    vscode.workspace.onDidChangeTextDocument((event) => {
      const { document, contentChanges } = event;
      if (contentChanges.length === 0) return;
      if (server.openDocuments.has(document)) server.change(event);
      else if (isCandidate(document) && startsLikeChain(document)) {
        examined.delete(document);
        reconcile();
      }
    }),
    assumptions.onDidChange(() => {
      examined = new WeakSet();
      reconcile();
    }),
  );
}
