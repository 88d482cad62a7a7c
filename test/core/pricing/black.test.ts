import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { normalDensity } from '../../../src/core/numeric/normal';
import { integrate } from '../../../src/core/numeric/quadrature';
import { blackPrice, blackVega } from '../../../src/core/pricing/black';
import { blackGreeks } from '../../../src/core/pricing/greeks';
import { impliedTotalVol } from '../../../src/core/pricing/implied-volatility';

const between = (low, high) => fc.integer({ min: 0, max: 1e6 }).map((n) => low + ((high - low) * n) / 1e6);
const totalVols = between(Math.log(1e-5), Math.log(6)).map(Math.exp);

/** The payoff integrated against the lognormal, in a form with no cancellation. */
function integratedPrice(type, forward, strike, totalVol) {
  const sign = type === 'call' ? 1 : -1;
  const edge = Math.log1p((strike - forward) / forward) / totalVol + totalVol / 2;
  const payoff = (u) => sign * strike * Math.expm1(sign * totalVol * u) * normalDensity(edge + sign * u);
  return integrate(payoff, 0, 16, 400);
}

describe('blackPrice', () => {
  it('is the intrinsic value with no volatility, and the forward at a zero strike', () => {
    expect(blackPrice('call', 100, 90, 0)).toBe(10);
    expect(blackPrice('put', 100, 90, 0)).toBe(0);
    expect(blackPrice('call', 100, 0, 0.2)).toBe(100);
  });

  it('tends to its limits', () => {
    expect(blackPrice('call', 100, 90, 80)).toBeCloseTo(100, 10);
    expect(blackPrice('put', 100, 90, 80)).toBeCloseTo(90, 10);
    expect(blackPrice('call', 100, 200, 1e-30)).toBe(0);
  });

  it("gives Hull's futures put of 1.12", () => {
    expect(Math.exp(-0.03) * blackPrice('put', 20, 20, 0.25 * Math.sqrt(1 / 3))).toBeCloseTo(1.12, 2);
  });

  it('agrees with integration, far into the tails', () => {
    fc.assert(
      fc.property(totalVols, between(-12, 12), (totalVol, deviations) => {
        const strike = 100 * Math.exp(Math.max(deviations * totalVol, -3));
        const type = strike >= 100 ? 'call' : 'put';
        const ratio = blackPrice(type, 100, strike, totalVol) / integratedPrice(type, 100, strike, totalVol);
        expect(Math.abs(ratio - 1)).toBeLessThan(1e-12);
      }),
    );
  });
});

describe('impliedTotalVol', () => {
  it.each([
    ['call', 90, 10, 'too-low'],
    ['call', 110, 0, 'too-low'],
    ['put', 110, 9.99, 'too-low'],
    ['put', 110, NaN, 'too-low'],
    ['call', 110, 100, 'too-high'],
    ['put', 90, 90.5, 'too-high'],
  ])('says why a %s at %d priced %d has none', (type, strike, price, why) => {
    expect(impliedTotalVol(type, 100, strike, price)).toBe(why);
  });

  it('inverts an independently integrated price', () => {
    fc.assert(
      fc.property(totalVols, between(0, 8), (totalVol, deviations) => {
        const strike = 100 * Math.exp(deviations * totalVol);
        const found = impliedTotalVol('call', 100, strike, integratedPrice('call', 100, strike, totalVol));
        expect(Math.abs(found / totalVol - 1)).toBeLessThan(1e-12);
      }),
    );
  });

  it('is within 1e-12, or as near as the last digit of the price allows', () => {
    const types = fc.constantFrom('call', 'put');
    fc.assert(
      fc.property(types, totalVols, between(-30, 30), (type, totalVol, deviations) => {
        const strike = 100 * Math.exp(deviations * totalVol);
        const price = blackPrice(type, 100, strike, totalVol);
        const lastDigit = (Number.EPSILON * price) / (blackVega(100, strike, totalVol) * totalVol);
        fc.pre(price > 1e-290 && lastDigit < 1e-3);
        const error = Math.abs(impliedTotalVol(type, 100, strike, price) / totalVol - 1);
        expect(error).toBeLessThan(Math.max(1e-12, 4 * lastDigit));
      }),
      { numRuns: 5000 },
    );
  });

  it('gives a positive volatility for every price between the limits', () => {
    fc.assert(
      fc.property(between(-8, 8), between(-600, 30), (logMoneyness, logOdds) => {
        const price = 100 / (1 + Math.exp(-logOdds));
        const strike = 100 * Math.exp(Math.abs(logMoneyness));
        const found = impliedTotalVol('call', 100, strike, price);
        expect(blackPrice('call', 100, strike, found) / price).toBeCloseTo(1, 8);
      }),
      { numRuns: 2000 },
    );
  });
});

describe.each(['call', 'put'])('the Greeks of a %s', (type) => {
  const value = (forward = 100, volatility = 0.3, years = 0.5) =>
    Math.exp(-0.04 * years) * blackPrice(type, forward, 105, volatility * Math.sqrt(years));
  const market = { forward: 100, discount: Math.exp(-0.02), years: 0.5 };
  const greeks = blackGreeks(type, 105, 0.3 * Math.sqrt(0.5), market);

  it('match finite differences', () => {
    expect(greeks.delta).toBeCloseTo((value(100.01) - value(99.99)) / 0.02, 6);
    expect(greeks.gamma).toBeCloseTo((value(100.01) - 2 * value() + value(99.99)) / 1e-4, 6);
    expect(greeks.vega).toBeCloseTo((value(100, 0.3001) - value(100, 0.2999)) / 2e-4, 5);
    expect(greeks.theta).toBeCloseTo((value(100, 0.3, 0.4999) - value(100, 0.3, 0.5001)) / 2e-4, 5);
  });

  it('leave out what needs a date', () => {
    const undated = blackGreeks(type, 105, 0.3 * Math.sqrt(0.5), { ...market, years: null });
    expect(undated).toEqual({ ...greeks, vega: null, theta: null });
  });
});
