import { describe, expect, it } from 'vitest';
import { americanPrice, americanTotalVol, earlyExercisePremium } from '../../../src/core/pricing/american';
import { fineTreePrice } from '../../support/fine-tree';

function carryOf({ spot, years, rate, dividendYield = 0, dividends = [] }) {
  const escrow = dividends.reduce((sum, d) => sum + d.amount * Math.exp(-rate * d.years), 0);
  const forward = (spot - escrow) * Math.exp((rate - dividendYield) * years);
  return { forward, years, rate, dividendYield, dividends };
}

const stock = { spot: 100, years: 1, rate: 0.06, dividendYield: 0.015, volatility: 0.3 };
const markets = {
  'a stock with a yield': stock,
  'a high yield': { ...stock, rate: 0.01, dividendYield: 0.07 },
  'a future': { ...stock, dividendYield: 0.06 },
  'a negative rate': { ...stock, rate: -0.02, dividendYield: 0 },
  'a cash dividend': { ...stock, dividendYield: 0, dividends: [{ years: 0.7, amount: 4 }] },
  'two exercise boundaries': { ...stock, rate: -0.01, dividendYield: -0.05 },
  'one month': { ...stock, years: 1 / 12 },
};

describe('the American pricer', () => {
  it('adds nothing where exercise never pays', () => {
    expect(earlyExercisePremium('call', 80, 0.3, carryOf({ ...stock, dividendYield: 0 }))).toBe(0);
    expect(earlyExercisePremium('put', 120, 0.3, carryOf({ ...stock, rate: -0.01 }))).toBe(0);
  });

  it('gives no volatility for a put at its exercise value', () => {
    expect(americanTotalVol('put', 200, 100 * Math.exp(0.06), carryOf(stock))).toBe('too-low');
  });

  it.each(Object.entries(markets))('matches a fine tree for %s', (_, market) => {
    const carry = carryOf(market);
    const rootYears = Math.sqrt(market.years);
    const growth = Math.exp(market.rate * market.years);
    for (const type of ['call', 'put']) {
      for (const deviations of [-1, -0.3, 0, 0.3, 1]) {
        const strike = 100 * Math.exp(deviations * 0.3 * rootYears);
        const exact = fineTreePrice(type, strike, market) * growth;
        expect(Math.abs(americanPrice(type, strike, 0.3 * rootYears, carry) - exact)).toBeLessThan(0.02);
        expect(Math.abs(americanTotalVol(type, strike, exact, carry) / rootYears - 0.3)).toBeLessThan(0.001);
      }
    }
  });
});
