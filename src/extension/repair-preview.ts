import * as vscode from 'vscode';
import { TextDocument, type TextEdit } from 'vscode-languageserver-textdocument';
import { failure, type Failure } from '../core/common/result';
import { allTabs, fileNameOf, uriOfTab } from './candidates';

const SCHEME = 'smilescope-repair';

interface Proposal {
  readonly document: vscode.TextDocument;
  /** The version that the edits were worked out for. */
  readonly version: number;
  readonly edits: TextEdit[];
}

/** Shows a repair as a diff, and applies it whole: half of a repair is no repair. */
export class RepairPreview implements vscode.Disposable {
  private shown: (Proposal & { readonly uri: vscode.Uri; readonly text: string }) | undefined;
  private count = 0;
  private readonly provider = vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: () => this.shown?.text ?? '',
  });

  dispose(): void {
    this.provider.dispose();
  }

  async show(proposal: Proposal): Promise<void> {
    await this.discard();
    const { document, edits } = proposal;
    const name = fileNameOf(document.uri);
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `/${++this.count}/${name}` });
    const text = TextDocument.applyEdits(TextDocument.create('', '', 0, document.getText()), edits);
    this.shown = { ...proposal, uri, text };
    await vscode.commands.executeCommand('vscode.diff', document.uri, uri, `${name} ↔ Repaired`, {
      preview: false,
    });
  }

  /** Makes the previewed changes as one edit, which one Undo takes back. */
  async apply(): Promise<Failure | undefined> {
    if (!this.shown) return failure('No repair is waiting. Run Smilescope: Repair Chain.');
    const { document, version, edits } = this.shown;
    await this.discard();
    const editor = await vscode.window.showTextDocument(document, { preview: false });
    const applied =
      document.version === version &&
      (await editor.edit((builder) => {
        for (const { range, newText } of edits) {
          const { start, end } = range;
          builder.replace(new vscode.Range(start.line, start.character, end.line, end.character), newText);
        }
      }));
    return applied
      ? undefined
      : failure(
          'The chain has changed since the repair was worked out, or is read-only. Nothing was applied.',
        );
  }

  async discard(): Promise<void> {
    this.shown = undefined;
    await vscode.window.tabGroups.close(allTabs().filter((tab) => uriOfTab(tab)?.scheme === SCHEME));
  }
}
