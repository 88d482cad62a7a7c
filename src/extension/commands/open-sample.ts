import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { Session } from '../session';

/** A row of the table in the samples' README: the file, and what it is. */
const LISTED_SAMPLE = /^\|\s*`([^`]+\.csv)`\s*\|\s*(.+?)\s*\|/gm;

/** Opens a copy, since the installed files are not the user's to edit. */
export async function openSample({ context }: Session, name?: string): Promise<void> {
  const folder = context.asAbsolutePath('media/samples');
  const listing = fs.readFileSync(path.join(folder, 'README.md'), 'utf8');
  const samples = [...listing.matchAll(LISTED_SAMPLE)].map(([, label, detail]) => ({ label, detail }));
  const sample =
    samples.find(({ label }) => label === name) ??
    (await vscode.window.showQuickPick(samples, { title: 'Open Sample Chain', matchOnDetail: true }));
  if (!sample) return;
  const copy = freshCopy(
    path.join(folder, sample.label),
    path.join(context.globalStorageUri.fsPath, 'samples'),
  );
  await vscode.window.showTextDocument(vscode.Uri.file(copy), { preview: false });
}

/** An untouched copy is used again. An edited one is left alone, and the next goes in a folder of its own. */
function freshCopy(original: string, parent: string): string {
  const content = fs.readFileSync(original);
  for (let number = 1; ; number++) {
    const copy = path.join(parent, String(number), path.basename(original));
    if (!fs.existsSync(copy)) {
      fs.mkdirSync(path.dirname(copy), { recursive: true });
      fs.writeFileSync(copy, content);
    }
    if (content.equals(fs.readFileSync(copy))) return copy;
  }
}
