// Pihlaja (2008), section 3.2: the fitted curve itself, from 0.6 to 1.4 of the forward. Inside that window
// every price and probability is the curve's own. What the curve leaves outside is not placed anywhere,
// so the area is not 1, and for a long or volatile expiry it is far from it.

import { intrinsicValue, type OptionType } from '../../common/option';
import type { TailRule } from './tail';

const LOWEST_MONEYNESS = 0.6;
const HIGHEST_MONEYNESS = 1.4;

export const extendedTails: TailRule = ({ forward, distribution: curve }) => {
  const [low, high] = [LOWEST_MONEYNESS * forward, HIGHEST_MONEYNESS * forward];
  const isInside = (price: number): boolean => price >= low && price <= high;
  const value = (type: OptionType, strike: number): number =>
    isInside(strike) ? curve[type](strike) : intrinsicValue(type, forward, strike);
  return {
    distribution: {
      density: (price) => (isInside(price) ? curve.density(price) : 0),
      cdf: (price) => (isInside(price) ? curve.cdf(price) : Number(price > high)),
      call: (strike) => value('call', strike),
      put: (strike) => value('put', strike),
      drawnTotalVol: (strike) => (isInside(strike) ? (curve.drawnTotalVol?.(strike) ?? null) : null),
      atoms: curve.atoms.filter(({ price }) => isInside(price)),
      breaks: [low, ...curve.breaks.filter(isInside), high],
      tailIndex: Infinity,
      centre: curve.centre,
      width: curve.width,
    },
    parameters: { lowerEnd: low, upperEnd: high },
    notes: [],
  };
};
