import { Range, TextEdit } from 'vscode-languageserver';
import type { CellEdit } from '../core/arbitrage/types';
import { cellSpan } from '../core/chain/cells';
import type { Chain } from '../core/chain/types';

// The core counts lines from 1, and the protocol from 0.

export function cellRange(chain: Chain, line: number, field: number): Range {
  const { start, end } = cellSpan(chain, line, field);
  return Range.create(line - 1, start, line - 1, end);
}

export function linesRange(chain: Chain, first: number, last = first): Range {
  return Range.create(first - 1, 0, last - 1, chain.lines[last - 1].length);
}

export function textEdits(chain: Chain, edits: readonly CellEdit[]): TextEdit[] {
  return edits.map(({ line, field, text }) => TextEdit.replace(cellRange(chain, line, field), text));
}
