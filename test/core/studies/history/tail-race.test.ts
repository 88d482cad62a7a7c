import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../../src/core/numeric/random';
import { historyRows, studyRows, weekdays } from './worlds';

describe('the tail race', () => {
  // Volatility is an AR(1), and the smile is a straight line in the strike, as `linear-vol` assumes.
  const random = seededRandom(5);
  let level = 0.2;
  const volatilities = weekdays(32).map(() => (level = 0.2 + 0.8 * (level - 0.2) + 0.01 * random.normal()));
  const settings = (day) => {
    const totalVol = volatilities[day] * Math.sqrt(28 / 365);
    const smile = (xi) => 1 - (0.06 * Math.expm1(xi * totalVol)) / totalVol;
    return { volatility: volatilities[day], smile, spacing: 10, reach: 3.2, halfSpread: 1e-4 };
  };
  const { tailErrors, stability } = studyRows(historyRows(weekdays(32), settings), { tailRace: true });
  const scores = (tails, region = 'both') =>
    tailErrors.rows.find((row) => row.tails === tails && row.region === region);

  it("runs Zimbelman's four tails and the chosen fit on the same quotes", () => {
    const rows = tailErrors.rows.filter(({ region }) => region === 'both');
    expect(rows.map(({ tails }) => tails)).toEqual([
      'truncated',
      'flat-vol',
      'gev',
      'linear-vol',
      'lognormal',
    ]);
    expect(new Set(rows.map(({ sampleSize }) => sampleSize)).size).toBe(1);
    expect(scores('gev', 'lower').sampleSize + scores('gev', 'upper').sampleSize).toBe(
      scores('gev').sampleSize,
    );
  });

  it('gives truncated tails a relative error of -100%, as in his Table 10', () => {
    expect(scores('truncated').mre).toEqual({ value: -1, low: -1, high: -1 });
    expect(scores('truncated').rmsre.value).toBe(1);
  });

  it('finds the true tail exact, and a flat one too thin below and too thick above', () => {
    expect(scores('linear-vol').rmse.high).toBeLessThan(1e-4);
    expect(scores('flat-vol', 'lower').me.high).toBeLessThan(0);
    expect(scores('flat-vol', 'upper').me.low).toBeGreaterThan(0);
  });

  it("models each moment's series, and finds the noise that was put in", () => {
    const row = stability.rows.find(({ tails, moment }) => tails === 'linear-vol' && moment === 'volatility');
    expect(stability.rows).toHaveLength(15);
    expect(Math.sqrt(row.mse)).toBeCloseTo(0.01, 2.3);
    expect(row.ppcc.pValue).toBeGreaterThan(0.05);
    expect(row.residuals.value).toEqual(row.residuals.value.toSorted((left, right) => left - right));
    expect([row.residuals.normalScore.length, row.residuals.cdf.at(-1)]).toEqual([31, 1]);
  });
});
