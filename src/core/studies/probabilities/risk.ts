// How far the price may move from the forward, under the risk-neutral distribution.
import { placedQuantile } from '../../density/summary/quantile';
import type { Distribution } from '../../density/types';

export type Holding = 'long' | 'short';

/** Losses on one unit held from the forward to expiry. A gain is negative. */
interface TailRisk {
  /** The price at which the loss is the value at risk. */
  readonly level: number;
  readonly valueAtRisk: number;
  /** The mean of the losses beyond the value at risk. Null where the tail is too heavy to have one. */
  readonly expectedShortfall: number | null;
}

/** The mean distance from the forward, which is the undiscounted straddle. Null where it is infinite. */
export function expectedMove(distribution: Distribution, forward: number): number | null {
  return distribution.tailIndex > 1 ? distribution.call(forward) + distribution.put(forward) : null;
}

/**
 * The shortfall is the value at risk plus the option struck there, over the tail's chance (Rockafellar and
 * Uryasev 2002), which also holds where probability sits on one price. Null where the fit has no such tail.
 */
export function tailRisk(
  distribution: Distribution,
  forward: number,
  holding: Holding,
  confidence: number,
): TailRisk | null {
  const isLong = holding === 'long';
  const level = placedQuantile(distribution, isLong ? 1 - confidence : confidence);
  if (level === null) return null;
  const valueAtRisk = isLong ? forward - level : level - forward;
  const excess = isLong ? distribution.put(level) : distribution.call(level);
  const hasMean = (isLong || distribution.tailIndex > 1) && excess >= 0;
  return { level, valueAtRisk, expectedShortfall: hasMean ? valueAtRisk + excess / (1 - confidence) : null };
}
