import { unique } from '../../common/collections';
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

/** As many strikes with a bid as the backbone has parameters. */
export const LEAST_STRIKES = 3;

/** No quote is taken to be surer than this share of its time value, which keeps the equations well posed. */
const LEAST_ROOM = 1e-4;
/** With no bid, any price up to this share of the ask is as likely as another. */
const CAP_SHARE = 0.7;
/** How far the forward may be off: this share of its range, but no more than that of the intrinsic value. */
const FORWARD_DOUBT = 0.25;
const MOST_DOUBT = 0.05;
const SHARED_BY = 3;

/** Leaves out a quote whose very ask has no time value, which no distribution can match. */
export function targetsOf({ forward, slice }: PricedSlice, observations: readonly Observation[]): Target[] {
  const minimum = slice.basis === 'price' ? minimumPrice(observations) : 0;
  return observations.flatMap((observation) => {
    const { type, strike, mid, tolerance } = observation;
    const intrinsic = intrinsicValue(type, forward.value, strike);
    const timeValue = mid - intrinsic;
    const [low, high] = [timeValue - tolerance, timeValue + tolerance];
    if (!(high > 0 && high < Infinity)) return [];
    // Time value that an error in the forward would explain must not be paid for with mass far away.
    const doubt = intrinsic > 0 ? FORWARD_DOUBT * (forward.high - forward.low) : 0;
    const hasFloor = low > Math.min(doubt, MOST_DOUBT * intrinsic) && mid > minimum;
    const centre = hasFloor ? timeValue : Math.max(timeValue, CAP_SHARE * high);
    return {
      observation,
      strike: strike / forward.value,
      logMid: Math.log(centre / forward.value),
      roomBelow: hasFloor ? Math.max(Math.log(centre / low), LEAST_ROOM) : Infinity,
      roomAbove: Math.max(Math.log(high / centre), LEAST_ROOM),
    };
  });
}

/** A lowest price that several options share is the venue's least tick: all that it says is "no more". */
function minimumPrice(observations: readonly Observation[]): number {
  const lowest = observations.reduce((least, { mid }) => Math.min(least, mid), Infinity) * (1 + LEAST_ROOM);
  return observations.filter(({ mid }) => mid <= lowest).length >= SHARED_BY ? lowest : 0;
}

export function hasBid({ roomBelow }: Target): boolean {
  return roomBelow < Infinity;
}

export function strikesWithBid(targets: readonly Target[]): number[] {
  return unique(targets.filter(hasBid).map(({ strike }) => strike));
}

/** The room on the side of the mid where a log price lies. */
export function roomFor({ logMid, roomBelow, roomAbove }: Target, logPrice: number): number {
  return logPrice < logMid ? roomBelow : roomAbove;
}

/** -1 at the bid, 0 at the mid and 1 at the ask. */
export function missOf(target: Target, logPrice: number): number {
  return (logPrice - target.logMid) / roomFor(target, logPrice);
}
