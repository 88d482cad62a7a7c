import { describe, expect, it } from 'vitest';
import { lognormal } from '../../../src/core/density/lognormal';
import { gridSmile } from '../../../src/core/density/methods/jackwerth-smoother';
import { quarticSplineSmile } from '../../../src/core/density/methods/quartic-spline';
import { parabolaSmile } from '../../../src/core/density/methods/shimko';
import { sviSmile } from '../../../src/core/density/methods/svi-smile';
import { impliedSmile, smileDistribution } from '../../../src/core/density/smile';
import { curvatureOf, slopeOf } from './slices';

const SMILES = {
  parabola: parabolaSmile({ a0: 0.5, a1: -0.006, a2: 2e-5 }),
  spline: quarticSplineSmile({ knot: 100, coefficients: [0.1, -0.2, 0.4, 1, 2, 5] }),
  svi: sviSmile(100, { a: 0.004, b: 0.05, rho: -0.6, m: 0.02, sigma: 0.1 }),
  grid: gridSmile({ first: 75, step: 10, count: 6 }, [0.17, 0.14, 0.11, 0.095, 0.09, 0.1]),
};
const STRIKES = [62, 71, 88, 99, 103, 117, 131];

describe.each(Object.entries(SMILES))('the %s smile', (_name, smile) => {
  const distribution = smileDistribution(100, smile);

  it.each(STRIKES)('has the slope and curvature of finite differences at %d', (strike) => {
    const totalVol = (at) => smile(at).totalVol;
    expect(smile(strike).slope).toBeCloseTo(slopeOf(totalVol, strike, 1e-3), 9);
    expect(smile(strike).curvature).toBeCloseTo(curvatureOf(totalVol, strike, 1e-2), 9);
  });

  it.each(STRIKES)("has the CDF and density of Black's prices at %d", (strike) => {
    expect(distribution.cdf(strike)).toBeCloseTo(1 + slopeOf(distribution.call, strike, 1e-3), 8);
    expect(distribution.density(strike)).toBeCloseTo(curvatureOf(distribution.put, strike, 1e-2), 7);
  });

  it.each(STRIKES)('is read back from its distribution at %d', (strike) => {
    const { totalVol, slope, curvature } = smile(strike);
    expect(impliedSmile(100, distribution)(strike)).toEqual({
      totalVol: expect.closeTo(totalVol, 11),
      slope: expect.closeTo(slope, 10),
      curvature: expect.closeTo(curvature, 10),
    });
  });
});

describe('smileDistribution', () => {
  it('is the lognormal for a flat smile', () => {
    const flat = smileDistribution(100, parabolaSmile({ a0: 0.3, a1: 0, a2: 0 }));
    for (const price of [0, 20, 100, 400]) {
      expect(flat.density(price)).toBeCloseTo(lognormal(100, 0.3).density(price), 14);
      expect(flat.cdf(price)).toBeCloseTo(lognormal(100, 0.3).cdf(price), 14);
    }
  });

  it('has no probability beyond where the smile reaches zero', () => {
    const falling = smileDistribution(100, parabolaSmile({ a0: 0.3, a1: -0.002, a2: 0 }));
    expect([falling.density(160), falling.cdf(160), falling.call(160), falling.put(160)]).toEqual([
      0, 1, 0, 60,
    ]);
    expect(falling.drawnTotalVol(160)).toBeNull();
  });
});
