import type { Quote } from '../../chain/types';
import { memoize } from '../../common/collections';
import { intrinsicValue, outOfTheMoneyType, type OptionType } from '../../common/option';
import type { PricedSlice } from '../../market/types';
import { interpolate } from '../../numeric/grid';
import { blackPrice } from '../../pricing/black';
import type { Fit } from '../types';

/**
 * The fit's European value, undiscounted, to compare with an `Observation`. In-the-money values follow
 * from parity, so a call and a put at one strike always have the same volatility.
 */
export function modelValue({ distribution, priced }: Fit, type: OptionType, strike: number): number {
  const forward = priced.forward.value;
  const drawn = distribution.drawnTotalVol?.(strike) ?? null;
  if (drawn !== null) return blackPrice(type, forward, strike, drawn);
  return distribution[outOfTheMoneyType(forward, strike)](strike) + intrinsicValue(type, forward, strike);
}

/** The fit's price for a quote, in the terms that the file types it in. */
export function modelPrice(fit: Fit, { type, strike }: Pick<Quote, 'type' | 'strike'>): number {
  return typedPrice(fit.priced, type, strike, modelValue(fit, type, strike));
}

/** An undiscounted European value as a present value with early exercise added back, or in coin. */
export function typedPrice(priced: PricedSlice, type: OptionType, strike: number, value: number): number {
  return (value + earlyExercise(priced, type, strike)) / priced.priceScale;
}

/** The inverse of `typedPrice`. */
export function europeanValue(priced: PricedSlice, type: OptionType, strike: number, price: number): number {
  return price * priced.priceScale - earlyExercise(priced, type, strike);
}

/** Exact for a quote that was priced; one that was left out takes its neighbours'. */
function earlyExercise(priced: PricedSlice, type: OptionType, strike: number): number {
  const { strikes, premiums } = earlyExerciseCurves(priced)[type];
  return strikes.length > 0 ? interpolate(strikes, premiums, strike) : 0;
}

type Curve = Readonly<Record<'strikes' | 'premiums', number[]>>;

const earlyExerciseCurves = memoize((priced: PricedSlice): Record<OptionType, Curve> => {
  const curves: Record<OptionType, Curve> = {
    call: { strikes: [], premiums: [] },
    put: { strikes: [], premiums: [] },
  };
  if (priced.observations.every((observation) => observation.earlyExercise === 0)) return curves;
  for (const observation of priced.observations) {
    curves[observation.type].strikes.push(observation.strike);
    curves[observation.type].premiums.push(observation.earlyExercise);
  }
  return curves;
});
