import { buysFor, sellsFor, type Tradable } from './book';

/** The units that strikes and prices are measured in, so that different expiries can share a hull. */
export interface Scale {
  readonly strike: number;
  readonly price: number;
}

export const UNSCALED: Scale = { strike: 1, price: 1 };

/** An ask at (x, y) = (strike, price) in the units of `scale`. */
export interface Vertex {
  readonly x: number;
  readonly y: number;
  readonly item: Tradable;
  readonly scale: Scale;
}

/** One step of Andrew's monotone chain. Of collinear asks all stay, so that a butterfly gets the nearest wings. */
function extend(hull: Vertex[], next: Vertex): void {
  while (hull.length > 0) {
    const last = hull[hull.length - 1];
    if (last.x === next.x) {
      if (last.y <= next.y) return;
    } else {
      if (hull.length === 1) break;
      const before = hull[hull.length - 2];
      if ((last.y - before.y) * (next.x - before.x) <= (next.y - before.y) * (last.x - before.x)) break;
    }
    hull.pop();
  }
  hull.push(next);
}

/**
 * The lower convex hull of the asks of `side` and the vertices of `other`. At any strike it is the
 * cheapest mix of two options that pays at least as much as one option struck there.
 */
export function askHull(
  side: readonly Tradable[],
  scale = UNSCALED,
  other: readonly Vertex[] = [],
): Vertex[] {
  const hull: Vertex[] = [];
  let merged = 0;
  for (const item of side) {
    if (item.ask === Infinity) continue;
    const x = item.strike / scale.strike;
    while (merged < other.length && other[merged].x < x) extend(hull, other[merged++]);
    extend(hull, { x, y: buysFor(item) / scale.price, item, scale });
  }
  while (merged < other.length) extend(hull, other[merged++]);
  return hull;
}

/** Cuts off the end where a call's hull rises or a put's falls: there one cheaper option pays more. */
export function monotonePart(hull: readonly Vertex[], falling: boolean): readonly Vertex[] {
  let cheapest = 0;
  for (let index = 1; index < hull.length; index++) {
    if (hull[index].y < hull[cheapest].y) cheapest = index;
  }
  return falling ? hull.slice(0, cheapest + 1) : hull.slice(cheapest);
}

/** What is bought to cover one option sold: vertices, with weights that add up to 1. */
export type Cover = readonly (readonly [Vertex, number])[];

/**
 * Calls `report` for each bid of `side` that is above the hull.
 * @param flat The end, if any, beyond which the last vertex alone still covers.
 */
export function forEachBidAbove(
  hull: readonly Vertex[],
  side: readonly Tradable[],
  scale: Scale,
  flat: 'left' | 'right' | null,
  report: (item: Tradable, cover: Cover) => void,
): void {
  if (hull.length === 0) return;
  let next = 0;
  for (const item of side) {
    if (item.bid < 0) continue;
    const x = item.strike / scale.strike;
    const y = sellsFor(item) / scale.price;
    while (next < hull.length && hull[next].x < x) next++;
    const right = hull[Math.min(next, hull.length - 1)];
    if (next === 0 || next === hull.length || right.x === x) {
      const covers = right.x === x || flat === (next === 0 ? 'left' : 'right');
      if (covers && y > right.y) report(item, [[right, 1]]);
      continue;
    }
    const left = hull[next - 1];
    const weight = (right.x - x) / (right.x - left.x);
    if (y > weight * left.y + (1 - weight) * right.y) {
      report(item, [
        [left, weight],
        [right, 1 - weight],
      ]);
    }
  }
}
