import { findTable } from './find-table';
import { binaryRefusal } from './limits';

const CHARACTERS_READ = 65_536;
const LINES_TO_SPARE = 20;

/**
 * Whether the start of a file is worth handing to the reader. It asks the reader's own first step, so the
 * two cannot disagree about what a chain looks like.
 */
export function looksLikeChain(head: string, fileName?: string): boolean {
  const start = head.slice(0, CHARACTERS_READ);
  if (binaryRefusal(start)) return false;
  const lines = start.replace(/^\uFEFF/, '').split(/\r\n?|\n/);
  // The last line may be cut short.
  const found = findTable(lines.length > LINES_TO_SPARE ? lines.slice(0, -1) : lines, { fileName });
  return !('unreadable' in found) || found.unreadable.kind === 'needs-columns';
}
