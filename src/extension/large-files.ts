import fs from 'node:fs';
import type * as vscode from 'vscode';
import { decodeText } from '../core/chain/decode';
import { looksLikeChain } from '../core/chain/sniff';
import { onFile } from '../io/input-error';
import type { AssumptionStore } from './assumption-store';
import { fileNameOf, HEAD_LENGTH, isTooLargeToShare } from './candidates';

/** Whether this is a chain that VS Code shows but keeps from extensions. */
export function isLargeChain(uri: vscode.Uri, assumptions: AssumptionStore): boolean {
  if (!isTooLargeToShare(uri)) return false;
  return assumptions.declaresChain(uri) || looksLikeChain(readHead(uri.fsPath, HEAD_LENGTH), fileNameOf(uri));
}

export function readHead(file: string, length: number): string {
  return onFile(file, () => {
    const descriptor = fs.openSync(file, 'r');
    try {
      const bytes = new Uint8Array(length);
      return decodeText(bytes.subarray(0, fs.readSync(descriptor, bytes))).text;
    } finally {
      fs.closeSync(descriptor);
    }
  });
}
