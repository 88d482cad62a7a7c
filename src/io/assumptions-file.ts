import fs from 'node:fs';
import path from 'node:path';
import { parseAssumptions } from '../core/assumptions/parse';
import { resolveAssumptions } from '../core/assumptions/resolve';
import type { Assumptions } from '../core/assumptions/types';
import { decodeText } from '../core/chain/decode';
import { failure, isFailure, type Result } from '../core/common/result';
import { findAssumptionsFile } from './find-assumptions-file';
import { InputError, onFile } from './input-error';

export interface LoadedAssumptions {
  /** The `.smilescope.json` that governs the chain, if there is one. */
  readonly path: string | null;
  readonly assumptions: Assumptions;
}

/** What the nearest `.smilescope.json` says of a chain. A broken one is a failure that says where. */
export function loadAssumptions(chainPath: string): Result<LoadedAssumptions> {
  const found = findAssumptionsFile(chainPath);
  if (found === null) return { path: null, assumptions: {} };
  try {
    const file = parseAssumptions(decodeText(onFile(found, () => fs.readFileSync(found))).text);
    if (isFailure(file)) return failure(`${found}:${file.line}:${file.column}: ${file.reason}`);
    return {
      path: found,
      assumptions: resolveAssumptions(file, path.relative(path.dirname(found), chainPath)),
    };
  } catch (error) {
    if (error instanceof InputError) return failure(error.message);
    throw error;
  }
}
