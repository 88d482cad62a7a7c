import { describe, expect, it } from 'vitest';
import { lognormal } from '../../../src/core/density/lognormal';
import { modelPrice } from '../../../src/core/density/summary/model-price';
import { sliceRecord } from '../../../src/core/density/summary/record';
import { buildMarket } from '../../../src/core/market/market';
import { priceSlice } from '../../../src/core/market/priced-slice';
import { readChain } from '../../../src/core/chain/read';
import { americanPrice } from '../../../src/core/pricing/american';
import { blackPrice } from '../../../src/core/pricing/black';
import { succeed } from '../../support/quoted-chain';
import { fitted, pricedSlice, quotedSlice, range, sampleText, shimkoSlice } from './slices';

const method = 'shimko';
const STRIKES = range(70, 130, 5);
const table = (priceOf) =>
  [
    'strike,call,put',
    ...STRIKES.map((at) => `${at},${priceOf('call', at).toFixed(8)},${priceOf('put', at).toFixed(8)}`),
  ].join('\n');

describe('sliceRecord', () => {
  it('is plain data that lists every quote of the slice', () => {
    const record = sliceRecord(fitted(shimkoSlice(), { method, side: 'calls' }), [390]);
    expect(JSON.parse(JSON.stringify(record))).toEqual(record);
    expect(record).toMatchObject({
      date: '1991-10-21',
      expiry: '1991-12-20',
      tails: 'lognormal',
      quotedRange: [325, 425],
    });
    expect(record.quotes.map(({ type, used }) => [type, used])).toEqual(
      Array(12)
        .fill([
          ['call', true],
          ['put', false],
        ])
        .flat(),
    );
    expect(record.at).toMatchObject([{ strike: 390, density: expect.closeTo(0.018932, 6) }]);
  });

  it('gives present values and annual volatilities', () => {
    const [years, discount] = [0.4, Math.exp(-0.05 * 0.4)];
    const value = (type, strike) => discount * blackPrice(type, 100, strike, 0.25 * Math.sqrt(years));
    const priced = pricedSlice(table(value), { days: 146, rate: 0.05, style: 'european' });
    const { at, grid, quotes, atmVol, singleVol } = sliceRecord(fitted(priced, { method }), [40, 97]);
    for (const { strike, call, put, iv } of at) {
      expect([call, put, iv]).toEqual(
        [value('call', strike), value('put', strike), 0.25].map((x) => expect.closeTo(x, 5)),
      );
    }
    expect(grid.call).toEqual(grid.strike.map((strike) => expect.closeTo(value('call', strike), 5)));
    for (const { model, price, iv } of quotes)
      expect([model, iv]).toEqual([expect.closeTo(price, 5), expect.closeTo(0.25, 5)]);
    expect([atmVol, singleVol]).toEqual([expect.closeTo(0.25, 6), expect.closeTo(0.25, 6)]);
  });

  it('brackets the true CDF and density where there are spreads', () => {
    const truth = lognormal(100, 0.1);
    const { at, grid } = sliceRecord(fitted(quotedSlice({ halfSpread: 0.01 }), {}), [95], true);
    const [point] = at;
    expect(grid.strike.filter((price, index) => truth.cdf(price) > grid.cdfHigh[index])).toEqual([]);
    expect([point.cdfLow < truth.cdf(95), truth.cdf(95) < point.cdfHigh]).toEqual([true, true]);
    expect([point.densityLow < truth.density(95), truth.density(95) < point.densityHigh]).toEqual([
      true,
      true,
    ]);
    expect(sliceRecord(fitted(shimkoSlice(), { method }), [390]).at).toMatchObject([
      { cdfLow: null, densityLow: null },
    ]);
  });

  it('has σ√T but no annual volatility without a time to expiry', () => {
    const priced = pricedSlice(table((type, strike) => blackPrice(type, 100, strike, 0.15)));
    const record = sliceRecord(fitted(priced, { method }), [100]);
    expect(record).toMatchObject({
      years: null,
      atmVol: null,
      singleVol: null,
      atmTotalVol: expect.closeTo(0.15, 4),
    });
    expect(record.at[0]).toMatchObject({ iv: null, totalVol: expect.closeTo(0.15, 4) });
    expect(new Set([...record.grid.iv, ...record.quotes.map(({ iv }) => iv)])).toEqual(new Set([null]));
  });

  it('prices a quote that was left out, and says why it was', () => {
    const [slice] = buildMarket(succeed(readChain(sampleText('spx-1991-10-21.csv')))).slices;
    const blamed = slice.calls.find(({ strike }) => strike === 400);
    const { quotes } = sliceRecord(
      fitted(succeed(priceSlice(slice, new Map([[blamed, 'a typo']]))), { method }),
    );
    expect(quotes.find(({ type, strike }) => type === 'call' && strike === 400)).toMatchObject({
      used: false,
      leftOut: 'a typo',
      iv: expect.closeTo(0.14, 1),
      model: expect.closeTo(5, 0),
    });
  });
});

describe('modelPrice', () => {
  it('adds the value of early exercise back', () => {
    const carry = { forward: 100 * Math.exp(0.06), years: 1, rate: 0.06, dividendYield: 0, dividends: [] };
    const value = (type, strike) => Math.exp(-0.06) * americanPrice(type, strike, 0.3, carry);
    const fit = fitted(pricedSlice(table(value), { days: 365, rate: 0.06, spot: 100, style: 'american' }), {
      method,
    });
    const european = Math.exp(-0.06) * blackPrice('put', carry.forward, 115, 0.3);
    expect(value('put', 115) - european).toBeGreaterThan(1);
    expect(modelPrice(fit, { type: 'put', strike: 115 })).toBeCloseTo(value('put', 115), 2);
  });

  it('is in coin where the premiums are', () => {
    const inCoin = (type, strike) => blackPrice(type, 60_000, strike, 0.2) / 60_000;
    const rows = range(42_000, 78_000, 3000).flatMap((strike) =>
      ['call', 'put'].map((type) => {
        const [bid, ask] = [-1e-4, 1e-4].map((offset) => (inCoin(type, strike) + offset).toFixed(8));
        return `BTC-27DEC24-${strike}-${type[0].toUpperCase()},${bid},${ask}`;
      }),
    );
    const priced = pricedSlice(['instrument_name,bid,ask', ...rows].join('\n'), { date: '2024-11-01' });
    expect(modelPrice(fitted(priced, { method }), { type: 'call', strike: 54_000 })).toBeCloseTo(
      inCoin('call', 54_000),
      5,
    );
  });
});
