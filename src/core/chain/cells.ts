import type { CellSpan, Chain } from './types';
import { locateFields } from './values/fields';

type Text = Pick<Chain, 'lines'> & { readonly layout: Pick<Chain['layout'], 'delimiter'> };

/** `line` counts from 1 and `field` from 0. A field that the line lacks is the empty span at its end. */
export function cellSpan(chain: Text, line: number, field: number): CellSpan {
  const text = chain.lines[line - 1] ?? '';
  const found = locateFields(text, chain.layout.delimiter).at(field);
  return found ? { start: found.start, end: found.end } : { start: text.length, end: text.length };
}

export function cellText(chain: Text, line: number, field: number): string {
  const { start, end } = cellSpan(chain, line, field);
  return (chain.lines[line - 1] ?? '').slice(start, end);
}

/** The field at a UTF-16 offset on a line. Padding and the delimiter belong to the cell before them. */
export function fieldAt(chain: Text, line: number, offset: number): number {
  const fields = locateFields(chain.lines[line - 1] ?? '', chain.layout.delimiter);
  const index = fields.findLastIndex(
    ({ start, quoting }) => offset >= (quoting === 'none' ? start : start - 1),
  );
  return Math.max(index, 0);
}
