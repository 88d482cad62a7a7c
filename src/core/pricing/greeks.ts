import type { OptionType } from '../common/option';
import { normalCdf, normalDensity } from '../numeric/normal';
import { blackD1, blackPrice } from './black';

/** Black (1976) sensitivities of the present value. Those that need a time to expiry are null without one. */
export interface Greeks {
  /** To the forward. */
  readonly delta: number;
  readonly gamma: number;
  /** Per unit of annual volatility: a hundredth of it is one point. */
  readonly vega: number | null;
  /** Per year that passes, with the forward, the rate and the volatility held. */
  readonly theta: number | null;
}

export interface BlackMarket {
  readonly forward: number;
  readonly discount: number;
  readonly years: number | null;
}

export function blackGreeks(type: OptionType, strike: number, totalVol: number, market: BlackMarket): Greeks {
  const { forward, discount, years } = market;
  const d1 = blackD1(forward, strike, totalVol);
  const delta = discount * (type === 'call' ? normalCdf(d1) : -normalCdf(-d1));
  const gamma = (discount * normalDensity(d1)) / (forward * totalVol);
  if (years === null) return { delta, gamma, vega: null, theta: null };

  const totalVega = discount * forward * normalDensity(d1);
  const interest = -Math.log(discount) * discount * blackPrice(type, forward, strike, totalVol);
  return {
    delta,
    gamma,
    vega: totalVega * Math.sqrt(years),
    theta: (interest - (totalVega * totalVol) / 2) / years,
  };
}
