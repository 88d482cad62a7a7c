import { memoize } from '../../common/collections';
import { midOf, type Tradable } from '../book';
import { buy, sell, type Trade } from '../trade';
import { freeTrade } from './strikes';

/** Quotes whose mid is above the line through their neighbours' mids, as [left, body, right]. */
export type Bulge = readonly [Tradable, Tradable, Tradable];

const leftWeight = (left: Tradable, body: Tradable, right: Tradable): number =>
  (right.strike - body.strike) / (right.strike - left.strike);

/** Where the mids of three neighbouring strikes are not convex. Real chains are full of these. */
export const bulgesOf = memoize((side: readonly Tradable[]): Bulge[] => {
  const bulges: Bulge[] = [];
  let left: Tradable | undefined;
  let body: Tradable | undefined;
  let leftMid = 0;
  let bodyMid = 0;
  for (let index = 0; index < side.length; index++) {
    const right = side[index];
    const rightMid = (right.bid + right.ask) / 2;
    if (!Number.isFinite(rightMid) || right.strike === body?.strike) continue;
    if (left && body) {
      const weight = leftWeight(left, body, right);
      const excess = bodyMid - weight * leftMid - (1 - weight) * rightMid;
      if (excess > 0 && excess > body.slack + weight * left.slack + (1 - weight) * right.slack) {
        bulges.push([left, body, right]);
      }
    }
    left = body;
    leftMid = bodyMid;
    body = right;
    bodyMid = rightMid;
  }
  return bulges;
});

/** The butterfly that a bulge would give if mids could be traded. */
export function tradeAtMids(bulge: Bulge): Trade {
  const [left, body, right] = bulge.map((item): Tradable => ({
    ...item,
    basis: 'mid',
    bid: midOf(item),
    ask: midOf(item),
  }));
  const weight = leftWeight(left, body, right);
  return freeTrade('butterfly', sell(body), buy(left, weight), buy(right, 1 - weight));
}
