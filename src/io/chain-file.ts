import fs from 'node:fs';
import path from 'node:path';
import { Analysis } from '../core/analysis/analysis';
import type { Assumptions } from '../core/assumptions/types';
import { decodeText } from '../core/chain/decode';
import { isFailure } from '../core/common/result';
import { findAssumptionsFile } from './find-assumptions-file';
import { InputError, onFile } from './input-error';

/** What `.smilescope.json` says of a file, under `overrides`. Throws an InputError if it is broken. */
export async function assumptionsFor(file: string, overrides: Assumptions = {}): Promise<Assumptions> {
  if (findAssumptionsFile(file) === null) return overrides;
  const { loadAssumptions } = await import('./assumptions-file');
  const { mergeAssumptions } = await import('../core/assumptions/resolve');
  const loaded = loadAssumptions(file);
  if (isFailure(loaded)) throw new InputError(loaded.reason);
  return mergeAssumptions(loaded.assumptions, overrides);
}

/** Reads a whole file into memory. Throws an InputError if it gives no chain. */
export function openChainFile(file: string, assumptions: Assumptions): Analysis {
  const { text } = decodeText(onFile(file, () => fs.readFileSync(file)));
  const analysis = Analysis.open(text, path.basename(file), assumptions);
  if (isFailure(analysis)) throw InputError.unreadable(file, analysis);
  return analysis;
}
