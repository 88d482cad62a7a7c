import { describe, expect, it } from 'vitest';
import { lognormal } from '../../../src/core/density/lognormal';
import { normalCdf, normalDensity } from '../../../src/core/numeric/normal';
import { scenarioBelief } from '../../../src/core/studies/belief/belief';
import { largestGap, standardise } from '../../../src/core/studies/standardised/standardise';
import { exactFit } from '../../support/exact-fit';

const PARTS = [
  { chance: 0.2, mean: 80, totalVol: 0.25 },
  { chance: 0.8, mean: 105, totalVol: 0.1 },
];
const skewed = (scale) =>
  standardise(exactFit(scenarioBelief(PARTS.map((part) => ({ ...part, mean: scale * part.mean })))));
const black = (totalVol) => standardise(exactFit(lognormal(100, totalVol)));

describe('a standardised fit', () => {
  it('is a unit normal around -σ√T/2 with a flat smile, in a Black-Scholes world', () => {
    const fit = black(0.2);
    for (const xi of [-3, 0, 1.5]) {
      expect(fit.density(xi)).toBeCloseTo(normalDensity(xi + 0.1), 9);
      expect(fit.relativeVolatility(xi)).toBeCloseTo(1, 8);
    }
    expect(fit.shape).toEqual({ skewness: expect.closeTo(0, 5), kurtosis: expect.closeTo(3, 5) });
  });

  it('has the moments of a normal mixture where the price is a lognormal one', () => {
    const centres = PARTS.map(({ mean, totalVol }) => Math.log(mean) - totalVol ** 2 / 2);
    const centre = 0.2 * centres[0] + 0.8 * centres[1];
    const moment = (of) =>
      PARTS.reduce((sum, p, at) => sum + p.chance * of(centres[at] - centre, p.totalVol ** 2), 0);
    const variance = moment((d, v) => d * d + v);
    expect(skewed(1).shape).toEqual({
      skewness: expect.closeTo(moment((d, v) => d ** 3 + 3 * d * v) / variance ** 1.5, 5),
      kurtosis: expect.closeTo(moment((d, v) => d ** 4 + 6 * d * d * v + 3 * v * v) / variance ** 2, 4),
    });
  });

  it('does not depend on the price level', () => {
    expect(largestGap(skewed(1), skewed(1.2)).gap).toBeLessThan(1e-9);
  });

  it('measures the gap between two normals, which is widest midway', () => {
    const { gap, xi } = largestGap(black(0.1), black(0.3));
    expect(gap).toBeCloseTo(2 * normalCdf(0.05) - 1, 8);
    expect(xi).toBeCloseTo(-0.1, 8);
  });
});
