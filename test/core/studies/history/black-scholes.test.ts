// Each month of a simulated history is an independent sample, so the share of months rejected is a test's size or power.

import { describe, expect, it } from 'vitest';
import { blackPrice } from '../../../../src/core/pricing/black';
import { matchedPairs } from '../../../../src/core/studies/history/matched-pairs/matched-pairs';
import { minimumError } from '../../../../src/core/studies/history/matched-pairs/pairs';
import { smileTests } from '../../../../src/core/studies/history/smile-tests';
import { buildTimeline } from '../../../../src/core/studies/history/timeline/timeline';
import { expectRate } from './rates';
import { chainRows, digestRows, historyRows, monthly, skewed, studyRows, weekdays } from './worlds';

const NOISY = { maturities: [28, 63], noise: 0.08, decimals: 3, spacing: 25, reach: 2.2 };

function testsOn(months, settings) {
  const { days } = buildTimeline(
    digestRows(historyRows(monthly(months, 10), (day) => ({ ...NOISY, ...settings(Math.floor(day / 10)) }))),
    {},
  );
  return { ...matchedPairs(days, 'month'), ...smileTests(days, 'month', 'otm') };
}

function rejectedShare(rows) {
  const months = rows.filter(({ period }) => period !== 'all');
  return months.filter(({ rejected }) => rejected).length / months.length;
}

describe('in a Black-Scholes world', () => {
  const MONTHS = 100;
  const tests = testsOn(MONTHS, () => ({}));

  it.each(['byStrike', 'byExpiry', 'regressions', 'periods', 'callsAgainstPuts'])(
    '%s is rejected at about 5%%',
    (name) => {
      expect(rejectedShare(tests[name])).toBeGreaterThan(0);
      expectRate(rejectedShare(tests[name]), 0.05, MONTHS);
    },
  );

  it("is rejected too often by Ring's own tests, since the errors of quotes differ in size", () => {
    for (const name of ['chiSquare', 'f']) {
      expect(tests.periods.filter((row) => row[name].pValue < 0.05).length / MONTHS).toBeGreaterThan(0.1);
    }
  });

  it.each([2, 8])('rounding to %i decimals is no evidence, even if every date repeats it', (decimals) => {
    const { matchedPairs, smileTests } = studyRows(
      weekdays(20).flatMap((date) => chainRows({ date, ...NOISY, noise: 0, decimals })),
    );
    const rows = [
      ...matchedPairs.byStrike,
      ...matchedPairs.byExpiry,
      ...smileTests.regressions,
      ...smileTests.callsAgainstPuts,
    ];
    expect(rows.map(({ rejected }) => rejected)).toEqual(rows.map(() => false));
  });
});

describe('in other worlds', () => {
  it('rejects a skew in every month, and gives back its coefficients', () => {
    const { byStrike, regressions } = testsOn(10, () => ({ smile: skewed }));
    expect([byStrike, regressions].map(rejectedShare)).toEqual([1, 1]);
    expect(byStrike[0].higher / byStrike[0].sampleSize).toBeGreaterThan(0.99);
    expect(regressions[0].coefficients).toEqual([1, -0.08, 0.01, 0].map((beta) => expect.closeTo(beta, 2.7)));
  });

  it('rejects a term structure by expiry', () => {
    const { byExpiry } = testsOn(5, () => ({ volatility: (days) => 0.2 + days / 5000 }));
    expect(rejectedShare(byExpiry)).toBe(1);
    expect(byExpiry[0].z).toBeLessThan(0);
  });

  it('rejects a smile that changes between periods, by all three tests', () => {
    const { periods } = testsOn(6, (month) => (month % 2 ? { smile: skewed } : {}));
    expect(rejectedShare(periods)).toBe(1);
    expect(Math.max(...periods.flatMap(({ chiSquare, f }) => [chiSquare.pValue, f.pValue]))).toBeLessThan(
      1e-6,
    );
  });

  it('rejects puts that are dearer than calls', () => {
    expect(rejectedShare(testsOn(5, () => ({ putShift: 0.03, halfSpread: 0.6 })).callsAgainstPuts)).toBe(1);
  });
});

describe('matched pairs', () => {
  it('finds the least error that a search over volatilities finds', () => {
    const pair = [
      [25, 0.1313],
      [200, 0.1339],
    ].map(([days, volatility]) => ({
      smile: { forward: 745, rootYears: Math.sqrt(days / 365) },
      strike: 740,
      volatility,
    }));
    const price = ({ smile, strike }, volatility) =>
      blackPrice('call', smile.forward, strike, volatility * smile.rootYears);
    let least = Infinity;
    for (let volatility = 0.13; volatility < 0.135; volatility += 1e-6) {
      least = Math.min(
        least,
        Math.max(
          ...pair.map((option) => Math.abs(price(option, volatility) / price(option, option.volatility) - 1)),
        ),
      );
    }
    expect(minimumError(pair, 'call')).toBeCloseTo(least, 4.7);
  });

  it('uses no option twice, and none within three weeks of expiry', () => {
    const far = chainRows({ date: '2021-03-01', smile: skewed, spacing: 10, reach: 1.5 });
    const { byStrike, byExpiry } = studyRows([
      ...far,
      ...chainRows({ date: '2021-03-01', smile: skewed, maturities: [18] }),
    ]).matchedPairs;
    expect(byStrike[0]).toMatchObject({
      type: 'call',
      sampleSize: Math.floor(far.length / 4),
      pValueByDate: null,
      rejected: true,
    });
    expect(byExpiry[0].reason).toMatch(/two expiries/);
  });
});
