import { describe, expect, it } from 'vitest';
import { normalQuantile } from '../../../../src/core/numeric/normal';
import { chainRows, historyRows, RATE, skewed, studyRows, weekdays } from './worlds';

const DATE = '2021-03-01';
const rowFor = (settings, options = {}) =>
  studyRows(chainRows({ date: DATE, spacing: 10, ...settings }), options).moments[0];

describe('moments through time', () => {
  it("gives a lognormal's closed forms on each date", () => {
    const dates = weekdays(3);
    const { moments, momentsSummary } = studyRows(
      historyRows(dates, (day) => ({ volatility: 0.2 + 0.1 * day, reach: 2 })),
    );
    expect(moments.map(({ date }) => date)).toEqual(dates);
    expect(momentsSummary.sampleSize).toBe(3);
    moments.forEach((row, day) => {
      const totalVol = (0.2 + 0.1 * day) * Math.sqrt(28 / 365);
      const w = Math.exp(totalVol ** 2);
      expect(row.volatility).toBeCloseTo(0.2 + 0.1 * day, 4);
      expect(row.skewness).toBeCloseTo((w + 2) * Math.sqrt(w - 1), 3);
      expect(row.kurtosis).toBeCloseTo(w ** 4 + 2 * w ** 3 + 3 * w ** 2 - 3, 2);
      expect(row.percentiles[1] / row.forward).toBeCloseTo(
        Math.exp(normalQuantile(0.01) * totalVol - totalVol ** 2 / 2),
        4,
      );
    });
  });

  it('takes the nearest expiry beyond two weeks', () => {
    expect(rowFor({ maturities: [7, 14, 15, 28] })).toMatchObject({ expiry: '2021-03-16', near: false });
  });

  it('falls back on the longest of the nearer ones, and marks it', () => {
    const { moments, notes } = studyRows(chainRows({ date: DATE, spacing: 10, maturities: [4, 11] }));
    expect(moments).toMatchObject([{ expiry: '2021-03-12', near: true }]);
    expect(notes.join()).toMatch(/On 1 date the only fit is two weeks or less/);
  });

  it('passes over options that expire that day, whose time left is unknown', () => {
    const lastDay = chainRows({ date: '2021-02-28', maturities: [1], spacing: 5 }).map((row) =>
      row.replace('2021-02-28', DATE),
    );
    expect(studyRows([...lastDay, ...chainRows({ date: DATE })]).moments).toMatchObject([
      { expiry: '2021-03-29' },
    ]);
    expect(studyRows(lastDay).moments).toMatchObject([{ near: true, volatility: null }]);
  });

  it('passes over an expiry that has no fit', () => {
    const rows = [
      ...chainRows({ date: DATE, maturities: [21], reach: 0.3 }),
      ...chainRows({ date: DATE, maturities: [49] }),
    ];
    expect(studyRows(rows).moments[0].expiry).toBe('2021-04-19');
  });

  it('lists a date with no fit under its cause', () => {
    const rows = [...chainRows({ date: DATE }), ...chainRows({ date: '2021-03-02', reach: 0.3 })];
    const { moments, skipped, dates } = studyRows(rows);
    expect([dates, moments.length]).toEqual([2, 1]);
    expect(skipped).toEqual([{ date: '2021-03-02', reason: expect.stringMatching(/strikes/) }]);
  });

  it('follows the chosen method and tails', () => {
    const [cut, whole] = ['truncated', 'linear-vol'].map((tails) =>
      rowFor({ smile: skewed }, { method: 'figlewski', tails }),
    );
    expect(cut).toMatchObject({ method: 'figlewski', tails: 'truncated' });
    expect(cut.kurtosis).toBeLessThan(3);
    expect(whole.kurtosis).toBeGreaterThan(3);
  });

  describe('at a constant maturity', () => {
    const volatility = (days) => (days < 30 ? 0.3 : 0.2);

    it('is linear in total variance between the expiries around it', () => {
      const row = rowFor({ maturities: [7, 21, 49, 91], volatility, reach: 2 }, { maturityDays: 30 });
      const variance = ((19 / 28) * 0.09 * 21 + (9 / 28) * 0.04 * 49) / 365;
      expect(row).toMatchObject({ days: 30, expiry: '2021-03-22', otherExpiry: '2021-04-19' });
      expect(row.volatility).toBeCloseTo(Math.sqrt((variance * 365) / 30), 4);
      const forward = 1000 * Math.exp((RATE * 30) / 365);
      expect(row.percentiles[5]).toBeCloseTo(
        forward * Math.exp(normalQuantile(0.05) * Math.sqrt(variance) - variance / 2),
        1,
      );
    });

    it('lets an expiry within a tenth of it stand in, and extrapolates no further', () => {
      expect(rowFor({ maturities: [28] }, { maturityDays: 30 }).days).toBeCloseTo(28, 9);
      const { skipped } = studyRows(chainRows({ date: DATE, maturities: [49] }), { maturityDays: 30 });
      expect(skipped[0].reason).toBe('No expiry shorter than 30 days has a fit: the nearest is at 49.');
    });
  });
});
