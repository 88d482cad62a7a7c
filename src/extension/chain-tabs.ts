import * as vscode from 'vscode';
import { allTabs, uriOfTab } from './candidates';
import { isLargeChain } from './large-files';
import type { Session } from './session';

/** Keeps the context key `smilescope.chains`, by which the title bar of a chain alone shows the plot button. */
export function markChainTabs(session: Session): vscode.Disposable {
  const update = (): void => {
    const paths = allTabs()
      .flatMap((tab) => uriOfTab(tab) ?? [])
      .filter((uri) => session.summaryOf(uri) ?? isLargeChain(uri, session.assumptions))
      // `resourcePath` is a URI's path in a remote window, and its file system path in a local one.
      .flatMap(({ path, fsPath }) => [path, fsPath]);
    void vscode.commands.executeCommand('setContext', 'smilescope.chains', paths);
  };
  update();
  return vscode.Disposable.from(
    session.onDidAnalyse(update),
    vscode.window.tabGroups.onDidChangeTabs(update),
  );
}
