import type { Component } from './mixture';

/** The triangular distribution from `low` to `high` with its peak at `mode`. */
export function triangle(low: number, mode: number, high: number): Component['distribution'] {
  const mean = (low + mode + high) / 3;
  const rise = 2 / ((high - low) * (mode - low));
  const fall = 2 / ((high - low) * (high - mode));
  const above = (price: number): number => Math.max(price - low, 0);
  const below = (price: number): number => Math.max(high - price, 0);
  const lowPut = (strike: number): number => (rise * above(strike) ** 3) / 6;
  const highCall = (strike: number): number => (fall * below(strike) ** 3) / 6;
  return {
    density: (price) => (price < mode ? rise * above(price) : fall * below(price)),
    cdf: (price) => (price < mode ? (rise * above(price) ** 2) / 2 : 1 - (fall * below(price) ** 2) / 2),
    call: (strike) => (strike < mode ? lowPut(strike) + mean - strike : highCall(strike)),
    put: (strike) => (strike < mode ? lowPut(strike) : highCall(strike) + strike - mean),
  };
}
