import { groupBy } from '../../common/collections';
import { intrinsicValue, outOfTheMoneyType } from '../../common/option';
import type { Observation, PricedSlice } from '../../market/types';
import type { Side } from '../types';

/** `otm` takes the out-of-the-money quote, and the other where a strike has no such quote. */
export function selectSide({ observations, forward }: PricedSlice, side: Side = 'otm'): Observation[] {
  if (side !== 'otm') return observations.filter(({ type }) => type === (side === 'calls' ? 'call' : 'put'));
  return [...groupBy(observations, ({ strike }) => strike)].flatMap(([strike, atStrike]) => {
    const preferred = atStrike.filter(({ type }) => type === outOfTheMoneyType(forward.value, strike));
    return preferred.length > 0 ? preferred : atStrike;
  });
}

/** An observation whose mid price stands for a volatility. */
export interface SmileQuote extends Observation {
  readonly totalVol: number;
}

/** Without a bid above intrinsic value, a quote caps the volatility but does not measure it. */
export function measuresVolatility(observation: Observation, forward: number): observation is SmileQuote {
  const { type, strike, bid, totalVol } = observation;
  return totalVol !== null && totalVol > 0 && bid > intrinsicValue(type, forward, strike);
}
