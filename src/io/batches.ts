import type { Analysis } from '../core/analysis/analysis';
import type { Assumptions } from '../core/assumptions/types';
import type { Progress } from '../core/common/result';
import { openChainFile } from './chain-file';

/** A file as analyses of whole valuation dates. Throws an InputError if it gives no chain. */
export function* readBatches(
  file: string,
  assumptions: Assumptions,
  progress?: Progress,
): Generator<Analysis> {
  progress?.(0, 1);
  yield openChainFile(file, assumptions).analysis;
}
