// The least total change in prices that removes every breach, as a linear program: Cohen, Reisinger and
// Wang (2020). Of its very many constraints only those found broken are added, round by round.

import type { Tradable } from './book';
import { creditOf, type Trade } from './trade';

/** Minimise costs · x over 0 ≤ x ≤ limits, where each row's terms add up to at least its `least`. */
export interface LinearProgram {
  readonly costs: readonly number[];
  readonly limits: readonly number[];
  readonly rows: readonly { readonly terms: ReadonlyMap<number, number>; readonly least: number }[];
}

/** Gives the best x, or null where no x meets the rows. */
export type LinearSolver = (program: LinearProgram) => ArrayLike<number> | null;

export interface Shift {
  /** Off the bid, or the one price. */
  readonly down: number;
  /** Onto the ask, or the one price. */
  readonly up: number;
}

/**
 * How far to move each quote so that none of the trades gains. A spread can only widen; a single price
 * moves as a whole. Null where that cannot be done.
 */
export function leastShifts(
  trades: readonly Trade[],
  weightOf: (item: Tradable) => number,
  solve: LinearSolver,
): Map<Tradable, Shift> | null {
  // Each quote has two columns: down, then up.
  const columns = new Map<Tradable, number>();
  const rows = trades.map(({ positions, owed, allowance }) => {
    const terms = new Map<number, number>();
    for (const { item, quantity } of positions) {
      const column = columns.get(item) ?? 2 * columns.size;
      columns.set(item, column);
      const movesWhole = item.basis !== 'quoted';
      if (movesWhole || quantity < 0) terms.set(column, -quantity);
      if (movesWhole || quantity > 0) terms.set(column + 1, quantity);
    }
    return { terms, least: creditOf(positions) - owed - allowance };
  });
  const items = [...columns.keys()];
  const solution = solve({
    costs: items.flatMap((item) => [weightOf(item), weightOf(item)]),
    limits: items.flatMap((item) => [Math.max(item.bid, 0), Infinity]),
    rows,
  });
  if (!solution) return null;
  return new Map(
    items.map((item, index) => [item, { down: solution[2 * index], up: solution[2 * index + 1] }]),
  );
}
