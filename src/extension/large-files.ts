import type * as vscode from 'vscode';
import { looksLikeChain } from '../core/chain/sniff';
import { describeFile, readBytes } from '../io/text-file';
import type { AssumptionStore } from './assumption-store';
import { fileNameOf, HEAD_LENGTH, isTooLargeToShare } from './candidates';

/** Asked on every change of tab, so each file is read once. */
const looks = new Map<string, boolean>();

/** Whether this is a chain that VS Code shows but keeps from extensions. */
export function isLargeChain(uri: vscode.Uri, assumptions: AssumptionStore): boolean {
  if (!isTooLargeToShare(uri)) return false;
  const { fsPath } = uri;
  if (!looks.has(fsPath)) looks.set(fsPath, looksLikeChain(readHead(fsPath, HEAD_LENGTH), fileNameOf(uri)));
  return looks.get(fsPath) === true || assumptions.declaresChain(uri);
}

export function readHead(file: string, length: number): string {
  const { size, encoding } = describeFile(file);
  return new TextDecoder(encoding.name).decode(readBytes(file, [[0, Math.min(size, length)]]));
}
