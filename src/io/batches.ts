import fs from 'node:fs';
import type { Analysis } from '../core/analysis/analysis';
import type { Assumptions } from '../core/assumptions/types';
import type { Unreadable } from '../core/chain/types';
import { isFailure, type Progress } from '../core/common/result';
import { openChainFile } from './chain-file';
import { indexDates, readBatch } from './date-index';
import { InputError, onFile } from './input-error';

/** A larger file is read some dates at a time. */
export const LARGEST_READ_WHOLE = 8 << 20;

export function sizeOf(file: string): number {
  return onFile(file, () => fs.statSync(file)).size;
}

/** A file as analyses of whole valuation dates, on this thread. Throws an InputError if it gives no chain. */
export function* readBatches(
  file: string,
  assumptions: Assumptions,
  progress?: Progress,
): Generator<Analysis> {
  if (sizeOf(file) <= LARGEST_READ_WHOLE) {
    yield openChainFile(file, assumptions);
    return;
  }
  const batches = indexDates(file, assumptions, (done, total) => progress?.(done, 2 * total));
  const refusals: Unreadable[] = [];
  for (const [index, batch] of batches.entries()) {
    progress?.(batches.length + index, 2 * batches.length);
    const analysis = readBatch(file, batch, assumptions);
    if (isFailure(analysis)) refusals.push(analysis);
    else yield analysis;
  }
  // A chosen root or expiry need not be on every date, but it must be on some.
  if (refusals.length === batches.length) throw InputError.unreadable(file, refusals[0]);
}
