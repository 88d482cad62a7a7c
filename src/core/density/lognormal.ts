import { intrinsicValue, type OptionType } from '../common/option';
import { normalCdf, normalDensity } from '../numeric/normal';
import { blackPrice } from '../pricing/black';
import type { Distribution } from './types';

/** The distribution behind Black's formula. */
export function lognormal(mean: number, totalVol: number): Distribution {
  const standardise = (price: number): number => Math.log(price / mean) / totalVol + totalVol / 2;
  const value = (type: OptionType, strike: number): number =>
    strike > 0 ? blackPrice(type, mean, strike, totalVol) : intrinsicValue(type, mean, strike);
  return {
    density: (price) => (price > 0 ? normalDensity(standardise(price)) / (price * totalVol) : 0),
    cdf: (price) => (price > 0 ? normalCdf(standardise(price)) : 0),
    call: (strike) => value('call', strike),
    put: (strike) => value('put', strike),
    exactMoments() {
      // Shimko (1993), A13: q is the coefficient of variation.
      const q = Math.sqrt(Math.expm1(totalVol ** 2));
      return {
        area: 1,
        mean,
        variance: (mean * q) ** 2,
        skewness: 3 * q + q ** 3,
        kurtosis: 3 + 16 * q ** 2 + 15 * q ** 4 + 6 * q ** 6 + q ** 8,
      };
    },
    atoms: [],
    breaks: [],
    tailIndex: Infinity,
    centre: mean,
    width: totalVol,
  };
}

/** Shimko's benchmark: the lognormal of this mean and variance. */
export function matchingLognormal(mean: number, variance: number): Distribution {
  return lognormal(mean, lognormalTotalVol(mean, variance));
}

/** σ√T of the lognormal of this mean and variance (Shimko 1993, A10). */
export function lognormalTotalVol(mean: number, variance: number): number {
  return Math.sqrt(Math.log1p(variance / mean ** 2));
}
