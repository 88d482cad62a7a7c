import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lognormal } from '../../../src/core/density/lognormal';
import { mixture } from '../../../src/core/density/methods/mixture';
import { describeDefects } from '../../../src/core/density/summary/defects';
import { gridOf } from '../../../src/core/density/summary/grid';
import { modesOf } from '../../../src/core/density/summary/modes';
import { momentsOf } from '../../../src/core/density/summary/moments';
import { negativeMass } from '../../../src/core/density/summary/negative-mass';
import { percentilesOf, quantile } from '../../../src/core/density/summary/quantile';
import { singleTotalVol } from '../../../src/core/density/summary/single-volatility';
import { normalQuantile } from '../../../src/core/numeric/normal';
import { trapezoid } from '../../../src/core/numeric/quadrature';

/** With no closed form on offer, so that it has to be integrated. */
const mixed = (parts, width = 0.1) =>
  mixture(
    parts.map(([weight, mean, totalVol]) => ({ weight, distribution: lognormal(mean, totalVol) })),
    { centre: parts[0][1], width, breaks: [] },
  );

const pareto = (tailIndex) => ({
  density: (price) => (price < 1 ? 0 : tailIndex / price ** (tailIndex + 1)),
  cdf: (price) => (price < 1 ? 0 : 1 - price ** -tailIndex),
  atoms: [],
  breaks: [1],
  tailIndex,
  centre: 1.3,
  width: 0.3,
});

const anyLognormal = fc.tuple(
  fc.double({ min: 0.01, max: 1e6, noNaN: true }),
  fc.double({ min: 0.001, max: 1.5, noNaN: true }),
);

describe('momentsOf', () => {
  it("integrates any lognormal to its closed forms, and Shimko's single volatility gives its own back", () => {
    fc.assert(
      fc.property(anyLognormal, ([mean, totalVol]) => {
        const distribution = mixed([[1, mean, totalVol]], totalVol);
        const [exact, integrated] = [momentsOf(lognormal(mean, totalVol)), momentsOf(distribution)];
        for (const name of ['area', 'mean', 'variance', 'skewness', 'kurtosis']) {
          expect(integrated[name] / exact[name], name).toBeCloseTo(1, 5);
        }
        expect(singleTotalVol(distribution) / totalVol).toBeCloseTo(1, 7);
      }),
    );
  });

  it('follows a power tail until kurtosis converges', () => {
    const a = 4.5;
    expect(momentsOf(pareto(a))).toMatchObject({
      mean: expect.closeTo(a / (a - 1), 7),
      variance: expect.closeTo(a / ((a - 1) ** 2 * (a - 2)), 7),
      skewness: expect.closeTo(((2 * (1 + a)) / (a - 3)) * Math.sqrt((a - 2) / a), 4),
      kurtosis: expect.closeTo(3 + (6 * (a ** 3 + a ** 2 - 6 * a - 2)) / (a * (a - 3) * (a - 4)), 2),
    });
  });

  it('says which moments a tail does not have', () => {
    expect(momentsOf(pareto(3))).toMatchObject({
      variance: expect.closeTo(0.75, 6),
      skewness: null,
      kurtosis: null,
      whyMissing: 'The upper tail is too heavy to give a skewness or kurtosis.',
    });
    expect(singleTotalVol(pareto(1.5))).toBeNull();
  });

  it('gives no kurtosis where the integral cannot be brought to converge', () => {
    expect(momentsOf(pareto(4.001))).toMatchObject({ skewness: expect.any(Number), kurtosis: null });
    expect(momentsOf(mixed([[1, 100, 5]], 5))).toMatchObject({
      mean: expect.closeTo(100, 3),
      kurtosis: null,
    });
  });

  it('counts probability that is too close to zero to be drawn, and says so', () => {
    const ruinous = mixed([
      [0.9, 100, 0.1],
      [0.1, 1e-60, 0.1],
    ]);
    expect(momentsOf(ruinous)).toMatchObject({ area: expect.closeTo(1, 7), mean: expect.closeTo(90, 5) });
    expect(describeDefects(ruinous, 90)).toEqual([
      expect.stringContaining('10% of the probability too close to zero'),
    ]);
  });

  it('counts atoms', () => {
    const half = { ...mixed([[0.5, 100, 0.1]]), atoms: [{ price: 60, mass: 0.5 }] };
    expect(momentsOf(half)).toMatchObject({
      area: expect.closeTo(1, 8),
      mean: expect.closeTo(80, 6),
      variance: expect.closeTo(400 + 5000 * Math.expm1(0.01), 5),
    });
  });

  it('reports the area, and scales it to 1 for the other moments', () => {
    const heavy = mixed([[1.046, 100, 0.1]]);
    expect(momentsOf(heavy)).toMatchObject({ area: expect.closeTo(1.046, 8), mean: expect.closeTo(100, 6) });
    expect(describeDefects(heavy, 100)).toEqual([expect.stringContaining('is 1.046, not 1')]);
  });

  it('gives no variance where negative density makes it negative', () => {
    const { variance, whyMissing } = momentsOf(
      mixed([
        [1.5, 100, 0.1],
        [-0.5, 100, 0.3],
      ]),
    );
    expect([variance, whyMissing]).toEqual([null, expect.stringContaining('density is negative')]);
  });
});

describe('quantile', () => {
  it('inverts a lognormal', () => {
    for (const probability of [1e-7, 0.01, 0.5, 0.98, 1 - 1e-7]) {
      const exact = 100 * Math.exp(0.2 * normalQuantile(probability) - 0.02);
      expect(quantile(lognormal(100, 0.2), probability)).toBeCloseTo(exact, 6);
    }
  });

  it('lands on an atom that the probability falls within', () => {
    const body = mixed([[0.9, 100, 0.05]]);
    const cdf = (price) => body.cdf(price) + (price >= 50 ? 0.1 : 0);
    const percentiles = percentilesOf({ ...body, cdf, atoms: [{ price: 50, mass: 0.1 }], breaks: [50] });
    expect([percentiles[1], percentiles[5]]).toEqual([expect.closeTo(50, 8), expect.closeTo(50, 8)]);
  });

  it('has no percentile that the CDF never reaches', () => {
    expect(percentilesOf(mixed([[0.96, 100, 0.1]]))).toMatchObject({ 95: expect.any(Number), 98: null });
  });
});

describe('gridOf', () => {
  it('covers all but a millionth of each tail in a few hundred points, which give area and mean', () => {
    const anyPair = fc.tuple(anyLognormal, fc.double({ min: -4, max: 2, noNaN: true }));
    fc.assert(
      fc.property(anyPair, ([[mean, totalVol], offset]) => {
        const other = mean * Math.exp(offset * totalVol);
        const distribution = mixed(
          [
            [0.8, mean, totalVol],
            [0.2, other, totalVol / 2],
          ],
          totalVol,
        );
        const { strike, density } = gridOf(distribution);
        expect(strike.length).toBeGreaterThan(100);
        expect(strike.length).toBeLessThan(700);
        expect(strike.every((price, index) => index === 0 || price > strike[index - 1])).toBe(true);
        expect(distribution.cdf(strike[0])).toBeLessThan(1e-6);
        expect(distribution.cdf(strike.at(-1))).toBeGreaterThan(1 - 1e-6);
        const weighted = density.map((height, index) => height * strike[index]);
        expect(Math.abs(trapezoid(strike, density) - 1)).toBeLessThan(1e-4);
        expect(Math.abs(trapezoid(strike, weighted) / (0.8 * mean + 0.2 * other) - 1)).toBeLessThan(1e-4);
      }),
    );
  });

  it('crosses an empty stretch to a second hump', () => {
    const { strike, density } = gridOf(
      mixed(
        [
          [0.9, 100, 0.02],
          [0.1, 60, 0.03],
        ],
        0.02,
      ),
    );
    expect(trapezoid(strike, density)).toBeCloseTo(1, 3);
  });
});

describe('modesOf', () => {
  const prices = (distribution) => modesOf(distribution).map(({ price }) => price);

  it("finds a lognormal's mode", () => {
    expect(prices(lognormal(100, 0.3))).toEqual([expect.closeTo(100 * Math.exp(-1.5 * 0.09), 2)]);
  });

  it('finds two humps', () => {
    const found = prices(
      mixed([
        [0.5, 110, 0.02],
        [0.5, 90, 0.02],
      ]),
    );
    expect(found).toEqual([90, 110].map((mean) => expect.closeTo(mean * Math.exp(-1.5 * 0.0004), 2)));
  });

  it('passes over a ripple', () => {
    expect(
      prices(
        mixed([
          [0.999, 100, 0.05],
          [0.001, 70, 0.05],
        ]),
      ),
    ).toHaveLength(1);
  });
});

describe('negative mass', () => {
  it('is nothing for a true distribution, which has no defects', () => {
    expect(negativeMass(lognormal(100, 0.2))).toBe(0);
    expect(describeDefects(lognormal(100, 0.2), 100)).toEqual([]);
  });

  it('is measured and located', () => {
    const dipped = mixed(
      [
        [1.002, 100, 0.03],
        [-0.002, 70, 0.02],
      ],
      0.03,
    );
    expect(negativeMass(dipped)).toBeCloseTo(0.002, 5);
    expect(describeDefects(dipped, 100)).toEqual([
      expect.stringMatching(/negative from 6\d\S* to \S+, by 0\.2% of probability/),
      'The mean, 100.06, is 0.06% above the forward of 100.',
    ]);
  });

  it('includes a negative atom', () => {
    expect(negativeMass({ ...lognormal(100, 0.2), atoms: [{ price: 80, mass: -0.03 }] })).toBe(0.03);
  });
});
