// Between a smile and its distribution, by Breeden and Litzenberger (1978). With v = σ√T as a function of
// the strike K, differentiating Black's formula gives
//   CDF     = N(-d2) + K n(d2) v'
//   density = n(d2) (1 / (K v) + 2 d1 v' / v + K d1 d2 v'² / v + K v'')
// The first is Shimko's (1993) A8. His A7 is misprinted: it is not the derivative of A8.

import { intrinsicValue, outOfTheMoneyType, type OptionType } from '../common/option';
import { normalCdf, normalDensity } from '../numeric/normal';
import { blackPrice } from '../pricing/black';
import { totalVolOrNull } from '../pricing/implied-volatility';
import type { Atom, Distribution, Smile, SmilePoint } from './types';

interface SmileShape {
  /** Strikes at which the smile's curvature or slope jumps, ascending. */
  readonly breaks?: readonly number[];
  readonly atoms?: readonly Atom[];
  readonly tailIndex?: number;
}

/** Where the smile falls to zero or below there is no volatility, so no probability lies beyond. */
export function smileDistribution(forward: number, smile: Smile, shape: SmileShape = {}): Distribution {
  const value = (type: OptionType, strike: number): number => {
    const totalVol = strike > 0 ? smile(strike).totalVol : 0;
    return totalVol > 0 ? blackPrice(type, forward, strike, totalVol) : intrinsicValue(type, forward, strike);
  };
  return {
    density: (price) => (price > 0 ? smileDensity(forward, price, smile(price)) : 0),
    cdf: (price) => (price > 0 ? smileCdf(forward, price, smile(price)) : 0),
    call: (strike) => value('call', strike),
    put: (strike) => value('put', strike),
    drawnTotalVol(strike) {
      const { totalVol } = smile(strike);
      return totalVol > 0 ? totalVol : null;
    },
    atoms: shape.atoms ?? [],
    breaks: shape.breaks ?? [],
    tailIndex: shape.tailIndex ?? Infinity,
    centre: forward,
    width: smile(forward).totalVol,
  };
}

/** The smile that a distribution implies: the two formulas above, solved for v' and v''. */
export function impliedSmile(forward: number, distribution: Distribution): Smile {
  return (strike) => {
    const type = outOfTheMoneyType(forward, strike);
    const totalVol = totalVolOrNull(type, forward, strike, distribution[type](strike)) ?? 0;
    const flat = { totalVol, slope: 0, curvature: 0 };
    const sensitivity = totalVol > 0 ? strike * normalDensity(d2Of(forward, strike, totalVol)) : 0;
    if (sensitivity === 0) return flat;
    const slope = (distribution.cdf(strike) - smileCdf(forward, strike, flat)) / sensitivity;
    const densityIfStraight = smileDensity(forward, strike, { ...flat, slope });
    return { totalVol, slope, curvature: (distribution.density(strike) - densityIfStraight) / sensitivity };
  };
}

export function smileCdf(forward: number, strike: number, { totalVol, slope }: SmilePoint): number {
  if (!(totalVol > 0)) return strike < forward ? 0 : 1;
  const d2 = d2Of(forward, strike, totalVol);
  return normalCdf(-d2) + strike * normalDensity(d2) * slope;
}

function smileDensity(forward: number, strike: number, { totalVol, slope, curvature }: SmilePoint): number {
  if (!(totalVol > 0)) return 0;
  const d2 = d2Of(forward, strike, totalVol);
  const d1 = d2 + totalVol;
  const height = normalDensity(d2);
  if (height === 0) return 0;
  const fromSlope = d1 * slope * (2 + strike * d2 * slope);
  return height * ((1 / strike + fromSlope) / totalVol + strike * curvature);
}

function d2Of(forward: number, strike: number, totalVol: number): number {
  return Math.log(forward / strike) / totalVol - totalVol / 2;
}
