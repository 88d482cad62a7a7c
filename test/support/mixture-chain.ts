// A chain quoted from a known skewed distribution, with its closed forms: two lognormals with mean 100.
import { normalCdf, normalDensity } from '../../src/core/numeric/normal';
import { blackPrice } from '../../src/core/pricing/black';
import { quotedRows } from './quoted-chain';

const FORWARD = 100;
export const RATE = 0.04;

export function mixture(days) {
  const root = Math.sqrt(days / 365);
  const shift = 0.1 * root;
  const parts = [
    { weight: 0.25, mean: FORWARD * (1 - 1.5 * shift), totalVol: 0.3 * root },
    { weight: 0.75, mean: FORWARD * (1 + 0.5 * shift), totalVol: 0.18 * root },
  ];
  const total = (of) => parts.reduce((sum, part) => sum + part.weight * of(part), 0);
  const score = ({ mean, totalVol }, price) => Math.log(price / mean) / totalVol + totalVol / 2;
  const value = (type, strike) => total((part) => blackPrice(type, part.mean, strike, part.totalVol));
  const variance = total((part) => part.mean ** 2 * Math.exp(part.totalVol ** 2)) - FORWARD ** 2;
  const matching = { mean: FORWARD, totalVol: Math.sqrt(Math.log(1 + variance / FORWARD ** 2)) };
  const discount = Math.exp((-RATE * days) / 365);
  return {
    variance,
    discount,
    density: (price) => total((part) => normalDensity(score(part, price)) / (price * part.totalVol)),
    cdf: (price) => total((part) => normalCdf(score(part, price))),
    lognormalDensity: (price) => normalDensity(score(matching, price)) / (price * matching.totalVol),
    lognormalCdf: (price) => normalCdf(score(matching, price)),

    /** By bisection, of the true price or of a typed one. */
    volatility(strike, type = strike < FORWARD ? 'put' : 'call', typed = discount * value(type, strike)) {
      let [low, high] = [0.001, 3];
      while (high - low > 1e-10) {
        const middle = (low + high) / 2;
        if (discount * blackPrice(type, FORWARD, strike, middle * root) > typed) high = middle;
        else low = middle;
      }
      return low;
    },

    rows: (fields = {}) =>
      quotedRows({
        days,
        strikes: Array.from({ length: 41 }, (_, index) => 60 + 2 * index),
        halfSpread: 0.01,
        price: (type, strike) => discount * value(type, strike),
        ...fields,
      }),
  };
}

/** The greatest gap between a drawn line and a function, from `low` to `high`. It must have points there. */
export function worstGap(xs, ys, truth, low, high) {
  const gaps = xs.flatMap((x, index) => (x >= low && x <= high ? [Math.abs(ys[index] - truth(x))] : []));
  return gaps.length >= 10 ? Math.max(...gaps) : Infinity;
}
