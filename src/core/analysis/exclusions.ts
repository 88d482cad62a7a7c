import type { Check, Finding } from '../arbitrage/types';
import type { Quote } from '../chain/types';
import type { Slice } from '../market/types';

/** Trades made at different moments break the rules by up to this share of a price with no mistake in them. */
const TIMING_NOISE = 0.05;

/** The quotes of a slice that stay out of its forward and its fit, each with why. */
export function excludedFrom(slice: Slice, { excluded }: Check): Map<Quote, string> {
  const own = new Map<Quote, string>();
  if (excluded.size === 0) return own;
  for (const quote of slice.quotes) {
    const why = excluded.get(quote);
    if (why !== undefined) own.set(quote, why);
  }
  return own;
}

/**
 * The single prices that are blamed only by a little. The papers fit such prices as they stand, and so do
 * their methods here; a price that is far out is left out of every fit.
 */
export function slightlyBlamed(slice: Slice, { findings }: Check): Quote[] {
  if (slice.basis !== 'price') return [];
  const own = new Set(slice.quotes);
  return findings.flatMap((finding) =>
    finding.quote && own.has(finding.quote) && isSlight(finding) ? finding.quote : [],
  );
}

function isSlight({ quote, legs, edge, code }: Finding): boolean {
  const leg = legs.find((candidate) => candidate.quote === quote);
  if (!leg || edge === null || code === 'duplicate') return false;
  const contracts = Math.max(...legs.map(({ quantity }) => Math.abs(quantity)));
  return edge / contracts < TIMING_NOISE * leg.price;
}
