import { describe, expect, it } from 'vitest';
import { addDays } from '../../../../src/core/common/dates';
import { normalCdf } from '../../../../src/core/numeric/normal';
import { trapezoid } from '../../../../src/core/numeric/quadrature';
import { seededRandom } from '../../../../src/core/numeric/random';
import { pricingKernel } from '../../../../src/core/studies/history/kernel/empirical';
import { kernelStudy } from '../../../../src/core/studies/history/kernel/kernel-study';
import { closesOf } from '../../../../src/core/studies/history/timeline/closes';
import { buildTimeline } from '../../../../src/core/studies/history/timeline/timeline';
import { expectRate, rateOf } from './rates';
import { chainRows, digestRows, HEADER, priceWalk, QUICK, RATE } from './worlds';

const DATE = '2021-03-01';
const YEARS = 28 / 365;
const VARIANCE = 0.2 ** 2;
const ROWS = chainRows({ date: DATE, spacing: 10, halfSpread: 0.001 });
const timeline = buildTimeline(digestRows(ROWS), {});
const kernelWith = (prices, options = {}, from = timeline) =>
  kernelStudy(from, closesOf(from.days, prices), options);
/** With lognormal prices, power utility means a premium of γσ². */
const world = (random, years, riskAversion, more = {}) =>
  priceWalk(random, { years, to: DATE, drift: RATE + riskAversion * VARIANCE, ...more });

describe('the pricing kernel', () => {
  const prices = world(seededRandom(1), 8, 3, { every: 1 });

  it("gives Ring's two-state example", () => {
    expect(pricingKernel(1 / 1.1, 0.6985, 0.9)).toBeCloseTo(0.7056, 4);
    expect(pricingKernel(1 / 1.1, 0.3015, 0.1)).toBeCloseTo(2.741, 3);
  });

  it.each([0, 4])('gives back a risk aversion of %i from a long history', (truth) => {
    const { actual } = kernelWith(world(seededRandom(2), 400, truth, { every: 28 }));
    // The drift of 400 years has a standard error of 0.01, which is 0.25 in risk aversion.
    expect(Math.abs(actual.riskAversion.value - truth)).toBeLessThan(0.6);
    expect(actual.riskAversion.high - actual.riskAversion.low).toBeLessThan(1.5);
    const atTheSpot = actual.points.find((point) => point.return > 0);
    const x = Math.log1p(atTheSpot.return) - RATE * YEARS;
    const exact = Math.exp(-RATE * YEARS - truth * x + (truth * (truth - 1) * VARIANCE * YEARS) / 2);
    expect(atTheSpot.kernel.value / exact).toBeCloseTo(1, 1);
  });

  it('has bands that hold the truth about 95% of the time', () => {
    const results = [];
    rateOf(80, (random) => results.push(kernelWith(world(random, 4, 3)).actual));
    const holding = (intervalOf) =>
      results.map(intervalOf).filter(({ low, high }) => low < 3 && high > 3).length / results.length;
    expectRate(
      holding(({ riskAversion }) => riskAversion),
      0.95,
      results.length,
    );
    expectRate(
      holding(({ points }) => points[points.length >> 1].riskAversion),
      0.95,
      results.length,
    );
  });

  it('marks the rising stretch where the market prices more volatility than there is', () => {
    const { actual } = kernelWith(world(seededRandom(3), 60, 0, { volatility: 0.13 }));
    expect(actual.puzzles.filter(({ significant }) => significant)).toMatchObject([
      { from: expect.closeTo(0, 1.5), to: actual.points.at(-1).return },
    ]);
  });

  it('seldom calls the wiggles of a flat kernel a puzzle', () => {
    const isPuzzled = (random) =>
      kernelWith(world(random, 4, 0)).actual.puzzles.some(({ significant }) => significant);
    expectRate(rateOf(80, isPuzzled), 0.05, 80);
  });

  it('cautions where volatility is far from its past level', () => {
    expect(kernelWith(prices).cautions).toEqual([]);
    expect(kernelWith(world(seededRandom(1), 8, 0, { volatility: 0.1 })).cautions).toEqual([
      expect.stringMatching(/far above/),
    ]);
  });

  it('has points only where strikes are quoted and past returns fall', () => {
    const narrow = buildTimeline(digestRows(chainRows({ date: DATE, spacing: 10, reach: 1 })), {});
    const reach = ({ actual }) => Math.max(...actual.points.map((point) => Math.abs(point.return)));
    expect(reach(kernelWith(prices, {}, narrow))).toBeLessThan(0.056);
    expect(reach(kernelWith(world(seededRandom(1), 20, 0, { volatility: 0.05 })))).toBeLessThan(0.04);
  });

  it('has a histogram and a kernel density of area 1, with the chosen bandwidth', () => {
    const { histogram, densities, bandwidth } = kernelWith(prices, { bandwidth: 0.01 }).actual;
    expect(bandwidth).toBe(0.01);
    expect(
      histogram.density.reduce((sum, height) => sum + height) * (histogram.return[1] - histogram.return[0]),
    ).toBeCloseTo(1, 9);
    expect(trapezoid(densities.return, densities.actual)).toBeCloseTo(1, 2);
  });

  it('uses no price later than the valuation date unless asked to', () => {
    const later = Array.from({ length: 300 }, (_, day) => addDays(DATE, day + 1));
    const longer = { dates: [...prices.dates, ...later], closes: [...prices.closes, ...later.map(() => 1)] };
    expect(kernelWith(longer)).toEqual(kernelWith(prices));
    expect(kernelWith(longer).actual.to).toBe(DATE);
    expect(kernelWith(longer, { lookAhead: true }).actual.to).toBe(later.at(-1));
    expect(kernelWith(longer, { lookBackYears: 4 }).actual.from).toBe(addDays(DATE, -4 * 365));
  });

  it("moves excess returns by today's rate less the past one", () => {
    const shift = ({ actual, excess }) => Math.log((1 + excess.meanReturn) / (1 + actual.meanReturn)) / YEARS;
    expect(shift(kernelWith({ ...prices, rates: prices.dates.map(() => 0.08) }))).toBeCloseTo(RATE - 0.08, 4);
    expect(shift(kernelWith(prices, { pastRate: 0.01 }))).toBeCloseTo(RATE - 0.01, 4);
    expect(kernelWith(prices).excess.rates).toMatch(/no rates.*assumed to be 3.00%/);
  });

  it('works from monthly prices where they span the horizon', () => {
    const every = (step) => ({
      dates: prices.dates.filter((_, day) => day % step === 0),
      closes: prices.closes.filter((_, day) => day % step === 0),
    });
    expect(kernelWith(every(30)).actual.independent).toBe(Math.floor((8 * 365) / 30));
    expect(kernelWith(every(90)).actual.reason).toMatch(/give 0 of 28 days/);
  });

  it('gives the reason for too few prices, none, or those of another underlying', () => {
    expect(kernelWith(world(seededRandom(1), 1, 3)).actual.reason).toMatch(
      /needs 20 returns that do not overlap.*give 13/,
    );
    expect(kernelWith(undefined).actual.reason).toMatch(/needs a file/);
    const scaled = (factor) => ({ ...prices, closes: prices.closes.map((close) => close * factor) });
    expect(kernelWith(scaled(0.137)).actual.reason).toMatch(
      /another underlying: on 2021-03-01 it has 137 where the chain has 1000/,
    );
    expect(kernelWith(scaled(0.1)).actual.riskAversion.value).toBeCloseTo(
      kernelWith(prices).actual.riskAversion.value,
      6,
    );
  });
});

describe('the real-world density under power utility', () => {
  it('is the lognormal with a premium of γσ², from one chain and no prices', () => {
    const { riskPremium, chanceOfFall, grid } = kernelWith(undefined, { riskAversion: 4 }).powerUtility;
    const totalVol = Math.sqrt(VARIANCE * YEARS);
    expect(riskPremium).toBeCloseTo(Math.expm1(4 * VARIANCE * YEARS), 4);
    expect(chanceOfFall.realWorld).toBeCloseTo(normalCdf(-((RATE + 3.5 * VARIANCE) * YEARS) / totalVol), 3);
    expect(trapezoid(grid.return, grid.realWorld)).toBeCloseTo(1, 3);
  });

  it('needs no date', () => {
    const undated = ROWS.map((row) => row.split(',').slice(3).join());
    const result = kernelWith(
      undefined,
      { riskAversion: 4 },
      buildTimeline(digestRows(undated, QUICK, HEADER.split(',').slice(3).join()), {}),
    );
    expect(result.powerUtility.riskPremium).toBeCloseTo(Math.expm1(4 * VARIANCE * YEARS), 4);
  });

  it('is refused where it would rest on the far tail', () => {
    expect(kernelWith(undefined, { riskAversion: 50 }).powerUtility.reason).toMatch(/far tail/);
  });
});
