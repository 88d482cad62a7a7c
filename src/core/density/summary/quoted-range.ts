import type { Fit } from '../types';

/** The lowest and highest strikes fitted that have a bid. Beyond them the fit extrapolates. */
export function quotedRange({ used }: Pick<Fit, 'used'>): readonly [low: number, high: number] {
  const withBid = used.filter(({ bid }) => bid > 0);
  const observations = withBid.length > 0 ? withBid : used;
  return [observations[0].strike, observations[observations.length - 1].strike];
}
