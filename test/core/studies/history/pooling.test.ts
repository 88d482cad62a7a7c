import { describe, expect, it } from 'vitest';
import { integrate } from '../../../../src/core/numeric/quadrature';
import { blackPrice } from '../../../../src/core/pricing/black';
import { chainRows, historyRows, monthly, RATE, skewed, studyRows, weekdays } from './worlds';

const smileOf = ({ pooled }, side, period = 'all') =>
  pooled.smiles.find((smile) => smile.side === side && smile.period === period);
const DENSE = { spacing: 5, halfSpread: 1e-4, reach: 5 };

describe('the pooled smile', () => {
  it('is one curve in ξ, whatever the level of volatility and the maturity', () => {
    const result = studyRows(
      historyRows(weekdays(4), (day) => ({
        ...DENSE,
        smile: skewed,
        volatility: 0.15 + 0.1 * day,
        maturities: [28, 91],
        reach: 2.5,
      })),
    );
    for (const side of ['calls', 'puts', 'otm']) {
      const { bins, meanVol } = smileOf(result, side);
      expect(bins.length).toBeGreaterThan(19);
      expect(meanVol).toBeCloseTo(0.3, 4);
      for (const { xi, relativeVol } of bins) expect(relativeVol).toBeCloseTo(skewed(xi), 3);
    }
  });

  it('is lognormal under Black-Scholes', () => {
    const { distribution } = smileOf(studyRows(historyRows(weekdays(2), { ...DENSE, reach: 3 })), 'otm');
    const w = Math.exp((0.04 * 28) / 365);
    expect(distribution.skewness).toBeCloseTo((w + 2) * Math.sqrt(w - 1), 3);
    expect(distribution.kurtosis).toBeCloseTo(w ** 4 + 2 * w ** 3 + 3 * w ** 2 - 3, 2);
    expect(Math.max(...distribution.curve.density)).toBeCloseTo(1 / Math.sqrt(2 * Math.PI), 3);
  });

  it('has the skewness that the option prices of a skewed world span', () => {
    const smile = (xi) => 1 - 0.25 * Math.tanh(xi / 3);
    const totalVol = 0.2 * Math.sqrt(28 / 365);
    const outOfTheMoney = (strike) =>
      blackPrice(strike < 1 ? 'put' : 'call', 1, strike, totalVol * smile(Math.log(strike) / totalVol));
    const span = (curvature) =>
      [
        [0.5, 1],
        [1, 1.6],
      ].reduce(
        (sum, [from, to]) => sum + integrate((strike) => curvature(strike) * outOfTheMoney(strike), from, to),
        0,
      );
    const skewness = span((strike) => 6 * (strike - 1)) / span(() => 2) ** 1.5;
    const { distribution } = smileOf(studyRows(historyRows(weekdays(2), { ...DENSE, smile })), 'otm');
    expect(skewness).toBeLessThan(-0.25);
    expect(distribution.skewness).toBeCloseTo(skewness, 1.7);
  });

  it('keeps periods apart, and picks the longest that gives two', () => {
    const result = studyRows(historyRows(monthly(2, 8), (day) => (day < 8 ? {} : { smile: skewed })));
    const lowest = (period) => smileOf(result, 'puts', period).bins.find(({ xi }) => xi > -2.1).relativeVol;
    expect(result.period).toBe('month');
    expect(lowest('2001-01')).toBeCloseTo(1, 2);
    expect(lowest('2001-02')).toBeGreaterThan(1.15);
  });

  it('gives calls no distribution where only those out of the money are quoted', () => {
    const rows = chainRows({ date: '2021-03-01' }).filter(
      (row) => row.includes('call') === Number(row.split(',')[4]) > 1000,
    );
    const result = studyRows(rows);
    expect(smileOf(result, 'calls').distribution.reason).toMatch(/both sides/);
    expect(smileOf(result, 'otm').distribution).toHaveProperty('skewness');
    expect(result.smileTests.callsAgainstPuts[0].reason).toMatch(/not both/);
  });

  it('makes no term structure of dates that have one expiry each', () => {
    const { pooled } = studyRows(historyRows(weekdays(2), (day) => ({ maturities: [28 + 63 * day] })));
    expect(pooled.termStructure.reason).toMatch(/two expiries/);
  });

  it('gives the term structure by maturity group', () => {
    const volatility = (days) => ({ 28: 0.2, 70: 0.22, 91: 0.24 })[days];
    const { pooled } = studyRows(
      historyRows(weekdays(2), { maturities: [28, 70, 91], volatility, reach: 2 }),
    );
    expect(pooled.termStructure).toMatchObject([
      { maturity: '15 to 40', sampleSize: 2, atmVol: expect.closeTo(0.2, 5), relativeVol: 1 },
      {
        maturity: '60 to 120',
        sampleSize: 4,
        atmVol: expect.closeTo(0.23, 5),
        relativeVol: expect.closeTo(1.15, 4),
      },
    ]);
  });
});

describe('the volatility table', () => {
  it('has the mean, median, range and count of each cell', () => {
    const spot = 1000 * Math.exp((-RATE * 28) / 365);
    const rows = [0.1, 0.2, 0.6].flatMap((volatility, day) =>
      chainRows({ date: weekdays(3)[day], spot, volatility, spacing: 25, reach: 2 }),
    );
    const cell = studyRows(rows).volatilityTable.cells.find(({ moneyness }) => moneyness === '0.98 to 1.01');
    const near = (value) => expect.closeTo(value, 4);
    expect(cell).toMatchObject({
      maturity: '15 to 40',
      count: 3,
      mean: near(0.3),
      median: near(0.2),
      lowest: near(0.1),
      highest: near(0.6),
    });
  });

  it('counts findings by date, and leaves the blamed quote out', () => {
    const [clean, flawed] = weekdays(2);
    const rows = [
      ...chainRows({ date: clean, reach: 2 }),
      ...chainRows({ date: flawed, reach: 2 }).map((row) =>
        row.replace(/,put,960,[^,]+,[^,]+/, ',put,960,80,80.2'),
      ),
    ];
    const { findings, cells } = studyRows(rows).volatilityTable;
    expect(findings).toMatchObject([
      { date: clean, errors: 0 },
      { date: flawed, errors: 1, quotes: rows.length / 2 },
    ]);
    expect(Math.max(...cells.map(({ highest }) => highest))).toBeCloseTo(0.2, 4);
  });
});
