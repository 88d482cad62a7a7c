import * as vscode from 'vscode';
import type { Range } from 'vscode-languageclient';
import type { SourceCell } from '../../core/views/page';
import { uriOfTab } from '../candidates';
import type { Session } from '../session';
import type { ChainPanel } from './chain-panel';

/** A held arrow key passes many expiries, and only the last is worth drawing. */
const SETTLE_MS = 80;

/** Links a panel and its file both ways: the cursor picks the expiry, and a point reveals its cell. */
export class EditorLink {
  private line: number | null = null;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly session: Session,
    private readonly panel: ChainPanel,
  ) {}

  sendCursor(): void {
    const editor = vscode.window.visibleTextEditors.find((candidate) => this.edits(candidate));
    this.line = editor ? editor.selection.active.line + 1 : null;
    this.panel.post({ type: 'cursor', line: this.line });
  }

  followCursor({ textEditor, selections, kind }: vscode.TextEditorSelectionChangeEvent): void {
    if (!this.edits(textEditor)) return;
    const line = selections[0].active.line + 1;
    // An editor that is being restored reports its old place, which is not the user's latest wish.
    const hasMoved = kind !== undefined || (this.line !== null && line !== this.line);
    this.line = line;
    this.panel.post({ type: 'cursor', line });
    clearTimeout(this.timer);
    if (hasMoved) this.timer = setTimeout(() => void this.pickSlice(line).catch(() => undefined), SETTLE_MS);
  }

  async reveal({ line, field }: SourceCell): Promise<void> {
    const { uri, view } = this.panel;
    const viewColumn =
      columnOf(uri) ??
      (view.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One);
    const open = (start: number, end: number): Thenable<unknown> =>
      vscode.commands.executeCommand('vscode.open', uri, {
        viewColumn,
        selection: new vscode.Range(line - 1, start, line - 1, end),
      });
    // The server knows the cells of open documents only, and never those of a file above 50 MB.
    if (!this.session.summaryOf(uri)) await open(0, 0);
    const cell = await this.session.server.request<Range | null>('smilescope/cellRange', {
      uri: uri.toString(),
      line,
      field,
    });
    await open(cell?.start.character ?? 0, cell?.end.character ?? 0);
  }

  private async pickSlice(line: number): Promise<void> {
    const { panel } = this;
    const slice = await this.session.server.request<string | null>('smilescope/sliceAt', {
      uri: panel.saved.uri,
      line,
    });
    const { state } = panel.saved;
    // A race or a study takes seconds, so those views stay put.
    const staysPut = state.view === 'history' || state.view === 'compare';
    if (slice !== null && slice !== state.slice && line === this.line && !staysPut) panel.set({ slice });
  }

  private edits({ document }: vscode.TextEditor): boolean {
    return document.uri.toString() === this.panel.saved.uri;
  }
}

/** The editor group that has a tab for this file. */
export function columnOf(uri: vscode.Uri): vscode.ViewColumn | undefined {
  const isOfFile = (tab: vscode.Tab | undefined): boolean => uriOfTab(tab)?.toString() === uri.toString();
  const groups = vscode.window.tabGroups.all;
  return (
    groups.find(({ activeTab }) => isOfFile(activeTab)) ?? groups.find(({ tabs }) => tabs.some(isOfFile))
  )?.viewColumn;
}
