import { memoize } from '../common/collections';
import type { Tradable } from './book';

/**
 * The lower convex hull of some asks. At any strike it is the cheapest mix of two options that pays at
 * least as much as one option struck there. Every quote passes through here, hence the typed arrays.
 */
export interface Hull {
  readonly items: readonly Tradable[];
  /** Scaled, and the prices with their slack. */
  readonly strikes: Float64Array;
  readonly prices: Float64Array;
}

export const NO_ASKS: Hull = { items: [], strikes: new Float64Array(0), prices: new Float64Array(0) };

/**
 * Adds the asks of `side` to a hull, by Andrew's monotone chain over the two in strike order.
 * Measuring each expiry in its own units lets several share one hull.
 */
export function withAsks(hull: Hull, side: readonly Tradable[], strikeUnit = 1, priceUnit = 1): Hull {
  const items: Tradable[] = [];
  const size = hull.items.length;
  const xs = new Float64Array(size + side.length);
  const ys = new Float64Array(size + side.length);
  let top = -1;
  for (let old = 0, added = 0; old < size || added < side.length;) {
    const strike = added < side.length ? side[added].strike / strikeUnit : Infinity;
    const isOld = old < size && hull.strikes[old] < strike;
    const item = isOld ? hull.items[old] : side[added++];
    const x = isOld ? hull.strikes[old] : strike;
    const y = isOld ? hull.prices[old++] : (item.ask + item.slack) / priceUnit;
    const isRepeat = top >= 0 && xs[top] === x;
    if (y === Infinity || (isRepeat && ys[top] <= y)) continue;
    top -= Number(isRepeat);
    while (
      top > 0 &&
      (ys[top] - ys[top - 1]) * (x - xs[top - 1]) > (y - ys[top - 1]) * (xs[top] - xs[top - 1])
    )
      top--;
    items[++top] = item;
    xs[top] = x;
    ys[top] = y;
  }
  return part({ items, strikes: xs, prices: ys }, 0, top + 1);
}

function part({ items, strikes, prices }: Hull, start: number, end: number): Hull {
  return {
    items: items.slice(start, end),
    strikes: strikes.subarray(start, end),
    prices: prices.subarray(start, end),
  };
}

export const askHull = memoize((side: readonly Tradable[]) => withAsks(NO_ASKS, side));

/** The slopes at which a hull goes on beyond its ends. An infinite one covers nothing. */
export interface Slopes {
  readonly left: number;
  readonly right: number;
}

export const NO_SLOPES: Slopes = { left: -Infinity, right: Infinity };

/** For calls: the underlying is one struck at 0, so on the left their hull runs straight to its price. */
export function slopesToUnderlying({ strikes, prices }: Hull, underlying: number): Slopes {
  let left = 0;
  for (let index = 0; index < strikes.length; index++) {
    left = Math.min(left, (prices[index] - underlying) / strikes[index]);
  }
  return { left, right: 0 };
}

/** The part of a hull between the points where lines of those slopes touch it. Beyond, the lines are lower. */
export function between(hull: Hull, { left, right }: Slopes): Hull {
  const { strikes, prices } = hull;
  const slopeAfter = (index: number): number =>
    (prices[index + 1] - prices[index]) / (strikes[index + 1] - strikes[index]);
  let first = 0;
  let last = strikes.length - 1;
  while (first < last && slopeAfter(first) < left) first++;
  while (first < last && slopeAfter(last - 1) > right) last--;
  return part(hull, first, last + 1);
}

/** A bid above a hull, and the one or two asks that cover it for less. Their weights add up to 1. */
export interface Overbid {
  readonly sold: Tradable;
  readonly cover: readonly { readonly item: Tradable; readonly weight: number }[];
}

function overbid(sold: Tradable, strike: number, { items, strikes }: Hull, next: number): Overbid {
  if (next === 0 || strike >= strikes[next]) return { sold, cover: [{ item: items[next], weight: 1 }] };
  const weight = (strikes[next] - strike) / (strikes[next] - strikes[next - 1]);
  const cover = [
    { item: items[next - 1], weight },
    { item: items[next], weight: 1 - weight },
  ];
  return { sold, cover };
}

export function bidsAbove(
  hull: Hull,
  slopes: Slopes,
  side: readonly Tradable[],
  strikeUnit = 1,
  priceUnit = 1,
): Overbid[] {
  const found: Overbid[] = [];
  const { strikes: xs, prices: ys } = hull;
  const { left, right } = slopes;
  const last = xs.length - 1;
  for (let index = 0, next = 0; index < side.length && last >= 0; index++) {
    const sold = side[index];
    const x = sold.strike / strikeUnit;
    while (next < last && xs[next] < x) next++;
    const run = x - xs[next];
    const slope = run > 0 ? right : next === 0 ? left : (ys[next] - ys[next - 1]) / (xs[next] - xs[next - 1]);
    const cap = run === 0 ? ys[next] : ys[next] + run * slope;
    if (sold.bid - sold.slack > cap * priceUnit) found.push(overbid(sold, x, hull, next));
  }
  return found;
}
