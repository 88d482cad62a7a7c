import { cellSpan } from '../chain/cells';
import type { Chain } from '../chain/types';
import { groupBy } from '../common/collections';
import type { CellEdit } from './types';

const BYTE_ORDER_MARK = '\uFEFF';

/**
 * The text with those cells replaced, and every other character as it was.
 * @param text What `chain` was read from.
 */
export function applyEdits(text: string, chain: Chain, edits: readonly CellEdit[]): string {
  const mark = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
  // Lines are at the even places, and their ends between them.
  const pieces = text.slice(mark.length).split(/(\r\n|\r|\n)/);
  for (const [line, onLine] of groupBy(edits, (edit) => edit.line)) {
    const at = 2 * (line - 1);
    if (pieces[at] !== chain.lines[line - 1]) throw new Error(`Line ${line} has changed since it was read.`);
    for (const edit of onLine.sort((a, b) => b.field - a.field)) {
      const { start, end } = cellSpan(chain, line, edit.field);
      pieces[at] = pieces[at].slice(0, start) + edit.text + pieces[at].slice(end);
    }
  }
  return mark + pieces.join('');
}
