import { intrinsicValue } from '../../common/option';
import type { Observation, PricedSlice } from '../../market/types';

/**
 * A quote as the price of the out-of-the-money option at its strike, over the forward. Misses are measured
 * in logarithms, where a price is nearly linear in the log masses and a missing bid is simply no limit.
 */
export interface Target {
  readonly observation: Observation;
  readonly strike: number;
  readonly logMid: number;
  /** From the mid down to the bid; Infinity where there is none. */
  readonly roomBelow: number;
  readonly roomAbove: number;
}

/** No quote is taken to be surer than this share of its time value, which keeps the equations well posed. */
const LEAST_ROOM = 1e-4;
/** With no bid, any price up to this share of the ask is as likely as another. */
const CAP_SHARE = 0.7;

/** Null where even the ask leaves no time value, which no distribution can match. */
export function targetOf(observation: Observation, { forward }: PricedSlice): Target | null {
  const { type, strike, mid, tolerance } = observation;
  const timeValue = mid - intrinsicValue(type, forward.value, strike);
  const [low, high] = [timeValue - tolerance, timeValue + tolerance];
  if (!(high > 0 && high < Infinity)) return null;
  const centre = low > 0 ? timeValue : CAP_SHARE * high;
  return {
    observation,
    strike: strike / forward.value,
    logMid: Math.log(centre / forward.value),
    roomBelow: low > 0 ? Math.max(Math.log(centre / low), LEAST_ROOM) : Infinity,
    roomAbove: Math.max(Math.log(high / centre), LEAST_ROOM),
  };
}

export function hasBid({ roomBelow }: Target): boolean {
  return roomBelow < Infinity;
}

/** The room on the side of the mid where a log price lies. */
export function roomFor({ logMid, roomBelow, roomAbove }: Target, logPrice: number): number {
  return logPrice < logMid ? roomBelow : roomAbove;
}

/** -1 at the bid, 0 at the mid and 1 at the ask. */
export function missOf(target: Target, logPrice: number): number {
  return (logPrice - target.logMid) / roomFor(target, logPrice);
}
