// What a fit says where there are quotes, as against where it extrapolates.
import { fittedTotalVol } from '../density/summary/fitted-volatility';
import { quotedRange } from '../density/summary/quoted-range';
import type { Fit } from '../density/types';

export function isQuoted(fit: Fit, price: number): boolean {
  const [low, high] = quotedRange(fit);
  return price >= low && price <= high;
}

/** The fitted σ√T at a strike between the quoted ones, and null beyond them. */
export function quotedTotalVol(fit: Fit, strike: number): number | null {
  return isQuoted(fit, strike) ? fittedTotalVol(fit, strike) : null;
}
