import { groupBy } from '../../common/collections';
import type { Tradable } from '../book';

/** All the rows of one contract. The rules see them as one quote, however many duplicates a file has. */
export interface Contract {
  /** The best bid and ask of the rows, or their median single price. */
  readonly item: Tradable;
  readonly rows: readonly Tradable[];
}

function standIn(rows: readonly Tradable[]): Tradable {
  if (rows.length === 1) return rows[0];
  if (rows[0].basis !== 'quoted') return rows.toSorted((a, b) => a.bid - b.bid)[rows.length >> 1];
  return rows.reduce((best, row) => ({
    ...best,
    bid: Math.max(best.bid, row.bid),
    ask: Math.min(best.ask, row.ask),
    slack: Math.min(best.slack, row.slack),
  }));
}

/** @param merge False keeps duplicates apart, where they are allowed to conflict. */
export function contractsOf(side: readonly Tradable[], merge: boolean): Contract[] {
  const groups = groupBy(side, (item) => (merge ? item.strike : item));
  return [...groups.values()].map((rows) => ({ item: standIn(rows), rows }));
}

/** One row's prices once its contract stands at `moved`. */
export function following(row: Tradable, moved: Tradable): Pick<Tradable, 'bid' | 'ask'> {
  return row.basis === 'quoted'
    ? { bid: Math.min(row.bid, moved.bid), ask: Math.max(row.ask, moved.ask) }
    : moved;
}
