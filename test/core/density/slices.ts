import { readFileSync } from 'node:fs';
import path from 'node:path';
import { readChain } from '../../../src/core/chain/read';
import { fitSlice } from '../../../src/core/density/fit';
import { buildMarket } from '../../../src/core/market/market';
import { priceSlice } from '../../../src/core/market/priced-slice';
import { blackPrice } from '../../../src/core/pricing/black';
import { succeed } from '../../support/quoted-chain';

export function pricedSlices(text, assumptions = {}) {
  return buildMarket(succeed(readChain(text)), assumptions).slices.map((slice) => succeed(priceSlice(slice)));
}

export const pricedSlice = (text, assumptions = {}) => pricedSlices(text, assumptions)[0];
export const fitted = (priced, options) => succeed(fitSlice(priced, options));

export const sampleText = (name) =>
  readFileSync(path.join(__dirname, '../../../media/samples', name), 'utf8');
export const shimkoSlice = () =>
  pricedSlice(sampleText('spx-1991-10-21.csv'), { forward: 391.2497, rate: 0.0510336 });
export const zimbelmanSlice = (assumptions = {}) =>
  pricedSlice(sampleText('spx-2012-01-31.csv'), { rate: 0.001995, ...assumptions });

export const range = (from, to, step) =>
  Array.from({ length: Math.round((to - from) / step) + 1 }, (_, index) => from + index * step);

/** Exactly 73 days, or 0.2 years, with no interest. Each mid is the true value. */
export function quotedSlice({
  forward = 100,
  strikes = range(0.7 * forward, 1.3 * forward, forward / 50),
  totalVol = () => 0.1,
  value = (type, strike) => blackPrice(type, forward, strike, totalVol(strike)),
  types = ['call', 'put'],
  halfSpread = 0.001,
  activity = () => '1,1',
} = {}) {
  const rows = types.flatMap((type) =>
    strikes.map((strike) => {
      const half = halfSpread * Math.min(value('call', strike), value('put', strike));
      const prices = [-half, half].map((offset) => (value(type, strike) + offset).toFixed(14));
      return `2024-01-01,2024-03-14,${type},${Number(strike.toPrecision(10))},${prices.join()},${activity(type, strike)}`;
    }),
  );
  const text = ['date,expiry,type,strike,bid,ask,volume,open_interest', ...rows].join('\n');
  return pricedSlice(text, { forward, rate: 0, style: 'european' });
}

export const slopeOf = (f, x, step) => (f(x + step) - f(x - step)) / (2 * step);
export const curvatureOf = (f, x, step) => (f(x + step) - 2 * f(x) + f(x - step)) / step ** 2;
