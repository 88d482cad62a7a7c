import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { parseAssumptions } from '../core/assumptions/parse';
import { normalizePath } from '../core/assumptions/resolve';
import { ASSUMPTIONS_FILE_NAME, type Assumptions } from '../core/assumptions/types';
import { updateAssumptions, type AssumptionChanges } from '../core/assumptions/update';
import { decodeText, encodeText } from '../core/chain/decode';
import { failure, isFailure, type Failure, type Result } from '../core/common/result';
import { loadAssumptions } from '../io/assumptions-file';
import { declaresChain } from '../io/editor-settings';
import { findAssumptionsFile } from '../io/find-assumptions-file';
import { onFile } from '../io/input-error';
import { writeAtomically } from '../io/write-atomically';
import { documentAt } from './candidates';
import type { ServerConnection } from './server-connection';

/** The one key of the assumptions that a document without a folder keeps in memory. */
const UNSAVED = 'unsaved';

/** Where a document's own entry is kept. */
interface Place {
  readonly text: string;
  readonly key: string;
  readonly write: (text: string) => void;
}

/** Reads and writes what the user says of each chain, and tells the server when that changes. */
export class AssumptionStore implements vscode.Disposable {
  /** As the text of a `.smilescope.json`, so that one piece of code edits both kinds. */
  private readonly unsaved = new Map<string, string>();
  private readonly watchers = new Map<string, vscode.Disposable>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly listeners: vscode.Disposable;

  readonly onDidChange = this.changed.event;

  constructor(private readonly server: ServerConnection) {
    this.listeners = vscode.Disposable.from(
      this.watch(`**/${ASSUMPTIONS_FILE_NAME}`),
      server.onDidStart(() => this.unsaved.forEach((_, uri) => this.sendUnsaved(vscode.Uri.parse(uri)))),
      vscode.workspace.onDidSaveTextDocument(({ uri }) => {
        if (path.basename(uri.fsPath) === ASSUMPTIONS_FILE_NAME) this.fileChanged(uri);
      }),
    );
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, ...this.watchers.values()).dispose();
  }

  of(uri: vscode.Uri): Result<Assumptions> {
    if (uri.scheme !== 'file') return this.ownEntry(uri);
    const loaded = loadAssumptions(uri.fsPath);
    return isFailure(loaded) ? loaded : loaded.assumptions;
  }

  declaresChain(uri: vscode.Uri): boolean {
    const assumptions = this.of(uri);
    return !isFailure(assumptions) && declaresChain(assumptions);
  }

  /** The `.smilescope.json` that governs a chain, or where a new one would go. Null with no folder. */
  fileFor(uri: vscode.Uri): string | null {
    if (uri.scheme !== 'file') return null;
    return findAssumptionsFile(uri.fsPath) ?? path.join(path.dirname(uri.fsPath), ASSUMPTIONS_FILE_NAME);
  }

  /** What is said of this document by name, without what patterns add. */
  ownEntry(uri: vscode.Uri): Assumptions {
    const { text, key } = this.placeOf(uri);
    const file = parseAssumptions(text);
    return !isFailure(file) && Object.hasOwn(file.files, key) ? file.files[key] : {};
  }

  /** Changes nothing, and says why, if the file is broken or has unsaved edits. */
  update(uri: vscode.Uri, changes: AssumptionChanges): Failure | undefined {
    const file = this.fileFor(uri);
    if (file !== null && documentAt(vscode.Uri.file(file))?.isDirty) {
      return failure(`${file} has unsaved edits. Save it first.`);
    }
    const { text, key, write } = this.placeOf(uri);
    const updated = updateAssumptions(text, key, changes);
    if (isFailure(updated))
      return failure(
        `Nothing was changed. ${updated.reason}${file === null ? '' : ` See ${file}:${updated.line}.`}`,
      );
    write(updated.text);
    return undefined;
  }

  /** The workspace's own watcher does not reach beyond its folders. */
  watchAround(uri: vscode.Uri): void {
    const file = this.fileFor(uri);
    if (file === null) return;
    for (const folder of [path.dirname(file), path.dirname(uri.fsPath)]) {
      if (this.watchers.has(folder) || vscode.workspace.getWorkspaceFolder(vscode.Uri.file(folder))) continue;
      this.watchers.set(folder, this.watch(new vscode.RelativePattern(folder, ASSUMPTIONS_FILE_NAME)));
    }
  }

  /** Untitled documents reuse their names, and must not inherit from the last of that name. */
  forget(uri: vscode.Uri): void {
    this.unsaved.delete(uri.toString());
  }

  private placeOf(uri: vscode.Uri): Place {
    const file = this.fileFor(uri);
    if (file === null) {
      const write = (updated: string): void => {
        this.unsaved.set(uri.toString(), updated);
        this.sendUnsaved(uri);
        this.changed.fire();
      };
      return { text: this.unsaved.get(uri.toString()) ?? '', key: UNSAVED, write };
    }
    const { text, encoding } = decodeText(
      fs.existsSync(file) ? onFile(file, () => fs.readFileSync(file)) : Buffer.of(),
    );
    const write = (updated: string): void => {
      writeAtomically(file, encodeText(updated, encoding));
      this.fileChanged(vscode.Uri.file(file));
    };
    return { text, key: normalizePath(path.relative(path.dirname(file), uri.fsPath)), write };
  }

  private sendUnsaved(uri: vscode.Uri): void {
    this.server.notify('smilescope/assumptions', { uri: uri.toString(), assumptions: this.ownEntry(uri) });
  }

  private watch(pattern: vscode.GlobPattern): vscode.Disposable {
    const watcher = vscode.workspace.createFileSystemWatcher(pattern);
    for (const on of [watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete])
      on((uri) => this.fileChanged(uri));
    return watcher;
  }

  private fileChanged(uri: vscode.Uri): void {
    this.server.assumptionsFileChanged(uri);
    this.changed.fire();
  }
}
