// A stated spot can be hours older than the quotes. The nearest expiry's forward shows when it is.
import { groupBy, minBy } from '../common/collections';
import { formatNumber, formatPercent } from '../common/format';
import type { Slice } from './types';

/** A forward may stand this far from the spot unremarked: at least, and more for each year of carry. */
const USUAL_BASIS = { least: 0.001, perYear: 0.1 };

/** Each spot of one valuation time that carry cannot square with the quotes, and the start of a note on it. */
export function staleSpotsIn(snapshot: readonly Slice[]): Map<number, string> {
  const measured = snapshot.filter((slice) => slice.forward?.source === 'parity' && slice.sharesUnderlying);
  const stale = new Map<number, string>();
  for (const slices of groupBy(measured, (slice) => slice.spot?.value).values()) {
    const { spot, forward, years, date } = minBy(slices, (slice) => slice.years?.value ?? Infinity) ?? {};
    if (!spot || !forward || !years) continue;
    const gap = spot.value / forward.value - 1;
    const room =
      USUAL_BASIS.least + USUAL_BASIS.perYear * years.value + (forward.high - forward.low) / forward.value;
    if (Math.abs(gap) <= room) continue;
    const side = `${formatPercent(Math.abs(gap), 2)} ${gap > 0 ? 'above' : 'below'}`;
    const nearest = `the nearest forward, ${formatNumber(forward.value)}${date ? `, on ${date}` : ''}`;
    stale.set(spot.value, `The stated spot ${formatNumber(spot.value)} is ${side} ${nearest}`);
  }
  return stale;
}
