// Files that are pasted together repeat their header, and not always with the same columns.
import { unique } from '../../common/collections';
import type { OptionType } from '../../common/option';
import { headerKey, meaningsOf } from '../table/headers';
import { PREMIUMS } from '../table/named-columns';
import { columnsIn, type Table } from '../table/table';
import { isNumeric } from '../values/numbers';

/** How the rows under a later header relate to the first. */
export interface Rearrangement {
  /** For each field of the first header, where it is now, or -1. Null where the rows cannot be read. */
  readonly fields: readonly number[] | null;
  /** What "Put Bid" says, after a first table of "Call Bid". */
  readonly side: OptionType | null;
}

export function isHeader(cells: readonly string[]): boolean {
  const roles = cells.flatMap((cell) => meaningsOf(cell).map(({ role }) => role));
  const hasKey = roles.includes('strike') || (roles.includes('symbol') && cells.length > 3);
  return hasKey && roles.some((role) => PREMIUMS.includes(role)) && !cells.some(isNumeric);
}

export function rearrangementFor({ grid, blocks }: Table, cells: readonly string[]): Rearrangement {
  const [keys, oldKeys] = [cells, grid.headers].map((headers) => headers.map(headerKey));
  const fields = oldKeys.map((key, field) => {
    const earlier = oldKeys.slice(0, field).filter((other) => other === key).length;
    return [...keys.keys()].filter((at) => keys[at] === key).at(earlier) ?? -1;
  });
  for (const { field, role, side } of columnsIn(blocks).filter((column) => fields[column.field] < 0)) {
    fields[field] = cells.findIndex(
      (cell, at) =>
        !fields.includes(at) &&
        meaningsOf(cell).some(
          (meaning) => meaning.role === role && (meaning.side === side || blocks.length === 1),
        ),
    );
  }
  const isFound = ({ field }: { field: number }): boolean => fields[field] >= 0;
  const quotes = columnsIn(blocks, ['bid', 'ask', 'price', 'volatility']).filter(isFound);
  const identity = columnsIn(blocks, ['strike', 'symbol', 'type', 'expiry', 'date', 'term']);
  const sides = unique(quotes.map(({ field }) => meaningsOf(cells[fields[field]]).at(0)?.side ?? null));
  return {
    fields: quotes.length > 0 && identity.every(isFound) ? fields : null,
    side: blocks.length === 1 && sides.length === 1 ? sides[0] : null,
  };
}

export function rearranged(cells: readonly string[], fields: readonly number[]): string[] {
  return fields.map((field) => cells[field] ?? '');
}
