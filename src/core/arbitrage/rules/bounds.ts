// What one option can be worth, given the underlying and cash: Merton (1973).

import { buysFor, sellsFor, type Book, type Tradable } from '../book';
import { owing, type Debt, type Terms } from '../terms';
import { buy, sell, type Trade } from '../trade';

export function findOutOfBounds(book: Book, terms: Terms, found: Trade[]): void {
  const { contract, underlying, spot, debts, inCoin, parityScatter: allowance } = terms;
  const checkCeiling = (item: Tradable, amount: number, debt: Debt): void => {
    if (sellsFor(item) <= amount * debt.limit) return;
    found.push({ rule: 'ceiling', positions: [sell(item)], ...owing(amount, debt) });
  };
  const checkFloor = (item: Tradable, rule: 'floor' | 'exercise', floor: number): void => {
    if (buysFor(item) >= floor - allowance) return;
    found.push({ rule, positions: [buy(item)], owed: -floor, allowance, estimated: true });
  };
  const inKind: Debt = { value: 1, limit: 1, estimated: !inCoin };

  for (const call of book.call) {
    if (underlying !== null) checkCeiling(call, underlying, inKind);
    if (contract) checkFloor(call, 'floor', contract.low(call.strike));
    if (spot) checkFloor(call, 'exercise', spot.low - call.strike);
  }
  for (const put of book.put) {
    for (const debt of debts) checkCeiling(put, put.strike, debt);
    if (contract) checkFloor(put, 'floor', -contract.high(put.strike));
    if (spot) checkFloor(put, 'exercise', put.strike - spot.high);
  }
}
