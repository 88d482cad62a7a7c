// Black (1976), undiscounted and in total volatility σ√T, so that nothing here needs a date or a rate.
import { intrinsicValue, type OptionType } from '../common/option';
import { logNormalisedVega, negativeLogMoneyness, normalisedTimeValue } from './normalised-black';

/** Keeps its relative accuracy however far out of the money. */
export function blackPrice(type: OptionType, forward: number, strike: number, totalVol: number): number {
  const intrinsic = intrinsicValue(type, forward, strike);
  if (totalVol <= 0 || strike <= 0) return intrinsic;
  const timeValue = normalisedTimeValue(negativeLogMoneyness(forward, strike), totalVol);
  return intrinsic + Math.sqrt(forward * strike) * timeValue;
}

/** The price's derivative in total volatility: the same for a call and a put. */
export function blackVega(forward: number, strike: number, totalVol: number): number {
  return Math.sqrt(forward * strike) * Math.exp(logNormalisedVega(Math.log(forward / strike), totalVol));
}

export function blackD1(forward: number, strike: number, totalVol: number): number {
  return Math.log(forward / strike) / totalVol + totalVol / 2;
}
