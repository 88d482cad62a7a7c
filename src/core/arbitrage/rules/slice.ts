import type { Book } from '../book';
import { pairsOf } from '../pairs';
import { estimatedDebt, type Debt, type Terms } from '../terms';
import type { Trade } from '../trade';
import { findOutOfBounds } from './bounds';
import { findBoxes, findParityBreaches } from './parity';
import { findButterflies, findCrossed, findOutOfOrder, findTooWide } from './strikes';

/** Tries a rule at the estimated rate, which is the stricter, and at no estimate only if that finds a breach. */
function atEachRate(terms: Terms, found: Trade[], find: (debt: Debt) => void): void {
  for (const debt of terms.debts) {
    const before = found.length;
    find(debt);
    if (found.length === before) return;
  }
}

/**
 * The breaches within one expiry, in linear time: for each quote and each rule, the best trade.
 * The list is empty only if no pair or triple of strikes holds any.
 */
export function findSliceTrades(book: Book, terms: Terms): Trade[] {
  const found: Trade[] = [];
  for (const type of ['call', 'put'] as const) {
    const side = book[type];
    findCrossed(side, found);
    findOutOfOrder(side, type, found);
    atEachRate(terms, found, (debt) => findTooWide(side, type, debt, found));
    findButterflies(side, found);
  }
  findOutOfBounds(book, terms, found);
  const pairs = pairsOf(book);
  findParityBreaches(pairs, terms, found);
  if (terms.european) {
    const scatter = 2 * terms.parityScatter;
    atEachRate(terms, found, (debt) => findBoxes(pairs, 'short', debt, scatter, found));
    if (terms.cash) findBoxes(pairs, 'long', estimatedDebt(terms.cash.low), scatter, found);
  }
  return found;
}
