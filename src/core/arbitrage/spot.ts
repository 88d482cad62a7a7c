// A stated spot can be hours older than the quotes. But an American option is worth at least its
// exercise, so every call's ask caps the true spot and every put's ask puts a floor under it.

import type { Slice } from '../market/types';
import { buysFor, type Book } from './book';
import type { Range } from './terms';

/** How far a file's spot may have moved without the quotes showing it. */
const SPOT_STALENESS = 0.01;

/** Lowest first. */
function capsOf({ call: calls }: Book): number[] {
  const offered = calls.filter((call) => call.ask < Infinity);
  return offered.map((call) => call.strike + buysFor(call)).sort((a, b) => a - b);
}

/** Highest first. */
function floorsOf({ put: puts }: Book): number[] {
  const offered = puts.filter((put) => put.ask < Infinity);
  return offered.map((put) => put.strike - buysFor(put)).sort((a, b) => b - a);
}

/** The stated spot, widened so that it convicts a call only if the puts agree, and a put only if the calls do. */
export function credibleSpot({ spot, sharesUnderlying }: Slice, book: Book): Range | null {
  if (!spot || (spot.source !== 'user' && !sharesUnderlying)) return null;
  const staleness = spot.source === 'user' ? 0 : SPOT_STALENESS;
  const [caps, floors] = [capsOf(book), floorsOf(book)];
  const low = Math.min(spot.value * (1 - staleness), floors.at(0) ?? Infinity);
  const high = Math.max(spot.value * (1 + staleness), caps.at(0) ?? 0);
  if (spot.source === 'user' && (caps.length === 0 || floors.length === 0)) return { low, high };
  // A spot that would still convict several options is itself at fault, as for an adjusted root.
  const convicted = caps.filter((cap) => cap < low).length + floors.filter((floor) => floor > high).length;
  return convicted > 1 ? null : { low, high };
}

/**
 * Dividends and borrowing fees that no one states put the spot above the discounted forward. Where no
 * stated spot backs the lowest cap, which may be stale or mistyped, the lower quartile is taken.
 */
export function highestSpot(book: Book, prepaidForward: number, spot: Range | null): number | null {
  if (spot) return Math.max(spot.high, prepaidForward);
  const caps = capsOf(book);
  return caps.length > 0 ? Math.max(caps[Math.ceil((caps.length - 1) / 4)], prepaidForward) : null;
}
