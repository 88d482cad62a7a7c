import { describe, expect, it } from 'vitest';
import { normalDensity } from '../../../../../src/core/numeric/normal';
import { integrate } from '../../../../../src/core/numeric/quadrature';
import { seededRandom } from '../../../../../src/core/numeric/random';
import {
  silvermanBandwidth,
  sumKernels,
  varianceKeepingKernels,
} from '../../../../../src/core/studies/history/statistics/kernel-density';
import { draws } from '../rates';

describe('a kernel density', () => {
  const sample = draws(20_000, seededRandom(1).normal);

  it("follows Silverman's rule on the independent count", () => {
    expect(silvermanBandwidth(sample, 32)).toBeCloseTo(0.9 / 2, 1.7);
  });

  it('gives back a normal even with a wide bandwidth', () => {
    const { centres, width } = varianceKeepingKernels(sample, 1);
    for (const at of [-2, 0, 1]) {
      expect(sumKernels(centres, width, at).sum / sample.length / normalDensity(at)).toBeCloseTo(1, 1.3);
    }
  });

  it('has area 1 and the slope of its finite differences', () => {
    const density = (at) => sumKernels([-1, 0.5, 2], 0.4, at).sum / 3;
    expect(integrate(density, -6, 7)).toBeCloseTo(1, 9);
    expect(sumKernels([-1, 0.5, 2], 0.4, 0.2).slope / 3).toBeCloseTo(
      (density(0.2001) - density(0.1999)) / 0.0002,
      6,
    );
  });
});
