import { describe, expect, it } from 'vitest';
import { normalCdf } from '../../../../../src/core/numeric/normal';
import { berkowitzTest } from '../../../../../src/core/studies/history/statistics/berkowitz';
import { clusteredMean } from '../../../../../src/core/studies/history/statistics/clustered-mean';
import {
  CubicSample,
  forecastFTest,
  ringTests,
} from '../../../../../src/core/studies/history/statistics/cubic-regression';
import {
  slowPoints,
  meanIsZeroTest,
  sameMeanTest,
} from '../../../../../src/core/studies/history/statistics/hotelling';
import {
  lillieforsTest,
  uniformityTest,
} from '../../../../../src/core/studies/history/statistics/kolmogorov-smirnov';
import { chiSquareTest, fTest } from '../../../../../src/core/studies/history/statistics/p-values';
import { ppccTest } from '../../../../../src/core/studies/history/statistics/probability-plot';
import { clusteredSignTest, signTest } from '../../../../../src/core/studies/history/statistics/sign-test';
import { draws, expectRate, rateOf } from '../rates';

const TRIALS = 2000;
const expectSize = (test) =>
  expectRate(
    rateOf(TRIALS, (random) => test(random).pValue < 0.05),
    0.05,
    TRIALS,
  );
const power = (test) => rateOf(200, (random) => test(random).pValue < 0.05);

describe("Ring's worked examples", () => {
  it('gives z = 23.88 for 897 of 1,029 pairs', () => {
    expect(signTest(897, 1029 - 897).statistic).toBeCloseTo(23.88, 2);
  });

  it('puts the 5% and 95% points of chi-square with 1,767 degrees at 1670 and 1866', () => {
    expect(chiSquareTest(1669.5, 1767).pValue).toBeGreaterThan(0.95);
    expect(chiSquareTest(1670.5, 1767).pValue).toBeLessThan(0.95);
    expect(chiSquareTest(1865.5, 1767).pValue).toBeGreaterThan(0.05);
    expect(chiSquareTest(1866.5, 1767).pValue).toBeLessThan(0.05);
  });

  it('gives F = 446.6 from the printed sums, where the paper prints 304', () => {
    expect(forecastFTest(37758, 115, 2415, 1767).statistic).toBeCloseTo(446.6, 1);
    expect(fTest(1.1, 1767, 2411).pValue).toBeLessThan(0.05);
    expect(fTest(1.05, 1767, 2411).pValue).toBeGreaterThan(0.05);
  });
});

describe('the sign test', () => {
  it('has the exact binomial p-value', () => {
    expect(signTest(5, 5).pValue).toBe(1);
    expect(signTest(0, 6).pValue).toBeCloseTo(2 / 64, 12);
    expect(signTest(15, 5).pValue).toBeCloseTo((2 * 21700) / 2 ** 20, 12);
  });

  it('keeps its size by cluster where the pairs of a date all lean one way', () => {
    expectSize((random) => clusteredSignTest(draws(40, () => 30 * random.normal())));
  });
});

describe('the cubic regression', () => {
  const sample = (random, count, curve, noise) => {
    const points = new CubicSample();
    for (const x of draws(count, () => 4 * random.uniform() - 2))
      points.add(x, curve(x) + noise * random.normal());
    return points;
  };
  const smile = (x) => 1 - 0.1 * x + 0.03 * x ** 2 + 0.004 * x ** 3;

  it('has no fit through too few points', () => {
    rateOf(1, (random) => expect(sample(random, 3, smile, 0).fit()).toBeNull());
  });

  it('gives back an exact cubic', () => {
    rateOf(1, (random) =>
      expect(sample(random, 20, smile, 0).fit()).toEqual(
        [1, -0.1, 0.03, 0.004].map((beta) => expect.closeTo(beta, 10)),
      ),
    );
  });

  it("has an F test of the stated size under Ring's assumptions, and so has his chi-square on a large base", () => {
    expectSize((random) => ringTests(sample(random, 60, smile, 0.01), sample(random, 40, smile, 0.01))!.f);
    expectSize(
      (random) => ringTests(sample(random, 300, smile, 0.01), sample(random, 10, smile, 0.01))!.chiSquare,
    );
  });

  it('tells a changed smile by both tests', () => {
    const tests = (random) =>
      ringTests(
        sample(random, 60, smile, 0.01),
        sample(random, 40, () => 1, 0.01),
      )!;
    expect(power((random) => tests(random).f)).toBe(1);
    expect(power((random) => tests(random).chiSquare)).toBe(1);
  });
});

describe("Hotelling's test", () => {
  const vectors = (random, count, scale, shift = 0) =>
    draws(count, () => {
      const common = random.normal();
      return draws(3, () => shift + scale * (common + random.normal()));
    });

  it('has the stated size on one sample, and on two of unequal size and scatter', () => {
    expectSize((random) => meanIsZeroTest(vectors(random, 10, 1), 1e-9));
    expectSize((random) => sameMeanTest(vectors(random, 12, 2), vectors(random, 20, 1), 1e-9));
  });

  it('keeps its level on slow points where each day repeats half of the last', () => {
    const persistent = (random) => {
      let last = [0, 0, 0];
      return vectors(random, 120, 1).map(
        (shock) => (last = shock.map((value, index) => value + 0.5 * last[index])),
      );
    };
    const falseRejections = (prepare) =>
      rateOf(1000, (random) => meanIsZeroTest(prepare(persistent(random)), 1e-9).pValue < 0.05);
    expect(falseRejections((days) => days)).toBeGreaterThan(0.3);
    expectRate(falseRejections(slowPoints), 0.05, 1000);
  });

  it('finds a shift, unless it is below the resolution', () => {
    expect(power((random) => meanIsZeroTest(vectors(random, 10, 1e-6, 1e-5), 1e-9))).toBe(1);
    expect(power((random) => meanIsZeroTest(vectors(random, 10, 1e-6, 1e-5), 1e-4))).toBe(0);
    expect(power((random) => sameMeanTest(vectors(random, 10, 1, 5), vectors(random, 10, 1), 1e-9))).toBe(1);
  });
});

describe('tests of a distribution', () => {
  const heavy = (random) => draws(200, () => random.normal() * Math.exp(0.7 * random.normal()));

  it("measures Kolmogorov's distance, with SciPy's exact p-value to two decimals", () => {
    const test = uniformityTest([0.05, 0.1, 0.12, 0.2, 0.31, 0.33, 0.4, 0.45, 0.52, 0.6, 0.61, 0.7]);
    expect(test.statistic).toBeCloseTo(11 / 12 - 0.61, 12);
    expect(test.pValue).toBeCloseTo(0.1689, 2);
  });

  it("gives the PPCC of Filliben's example", () => {
    expect(ppccTest([6, 1, -4, 8, -2, 5, 0]).statistic).toBeCloseTo(0.9854, 4);
  });

  it.each([40, 120])('has the stated size on %i draws', (count) => {
    const normals = (random) => draws(count, () => 3 + 2 * random.normal());
    expectSize((random) => uniformityTest(draws(count, random.uniform)));
    expectSize((random) => lillieforsTest(normals(random)));
    expectSize((random) => ppccTest(normals(random)));
  });

  it('rejects heavy tails', () => {
    expect(power((random) => lillieforsTest(heavy(random)))).toBeGreaterThan(0.95);
    expect(power((random) => ppccTest(heavy(random)))).toBeGreaterThan(0.95);
  });

  it.each([10, 36])("has Berkowitz's stated size on %i outcomes", (count) => {
    expectSize((random) => berkowitzTest(draws(count, random.uniform)));
  });

  it('rejects forecasts that are too narrow, and survives an impossible outcome', () => {
    expect(power((random) => berkowitzTest(draws(40, () => normalCdf(2 * random.normal()))))).toBeGreaterThan(
      0.95,
    );
    expect(berkowitzTest([0.3, 0, 0.6, 1, 0.5, 0.2, 0.9, 0.4, 0.7, 0.1]).pValue).toBeLessThan(1e-4);
    expect(berkowitzTest(draws(10, () => 0.5)).pValue).toBeLessThan(1e-4);
  });
});

describe('a clustered mean', () => {
  it('has no interval on a few clusters', () => {
    expect(
      clusteredMean([
        { count: 3, sum: 3 },
        { count: 1, sum: 5 },
      ]),
    ).toEqual({ mean: 2, margin: null });
  });

  it.each([0, 0.3])('covers the truth 19 times in 20 where days persist by %f', (persistence) => {
    const covered = rateOf(TRIALS, (random) => {
      let level = 0;
      const days = draws(100, () => ({
        count: 10,
        sum: 10 * (level = persistence * level + random.normal()),
      }));
      const { mean, margin } = clusteredMean(days);
      return Math.abs(mean) < margin!;
    });
    expectRate(covered, 0.95, TRIALS);
  });
});
