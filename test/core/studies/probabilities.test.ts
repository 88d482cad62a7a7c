import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lognormal } from '../../../src/core/density/lognormal';
import { normalCdf, normalQuantile } from '../../../src/core/numeric/normal';
import { scenarioBelief } from '../../../src/core/studies/belief/belief';
import { rangeChances } from '../../../src/core/studies/probabilities/chances';
import { expectedMove, tailRisk } from '../../../src/core/studies/probabilities/risk';
import { bruteMean, exactFit } from '../../support/exact-fit';

const BLACK = lognormal(100, 0.2);
const SKEWED = scenarioBelief([
  { chance: 0.2, mean: 80, totalVol: 0.25 },
  { chance: 0.8, mean: 105, totalVol: 0.1 },
]);

describe('the chances of a range', () => {
  it("are Black's N(-d₂) for a lognormal", () => {
    const upTo = (strike) => normalCdf(Math.log(strike / 100) / 0.2 + 0.1);
    const { below, between, above } = rangeChances(exactFit(), 90, 120);
    expect(below.fitted).toBeCloseTo(upTo(90), 12);
    expect(between.fitted).toBeCloseTo(upTo(120) - upTo(90), 12);
    expect(above.fitted).toBeCloseTo(1 - upTo(120), 12);
  });

  it('have bounds that hold the truth, at and between the strikes and beyond them', () => {
    const fit = exactFit(SKEWED);
    const level = fc.double({ min: 1, max: 300, noNaN: true });
    fc.assert(
      fc.property(level, level, (a, b) => {
        for (const { fitted, bounds } of Object.values(rangeChances(fit, Math.min(a, b), Math.max(a, b)))) {
          expect(bounds.low).toBeGreaterThanOrEqual(0);
          expect(fitted).toBeGreaterThanOrEqual(bounds.low - 1e-6);
          expect(fitted).toBeLessThanOrEqual(bounds.high + 1e-6);
        }
      }),
    );
  });

  it('have bounds at least as tight as the vertical spreads on either side', () => {
    const spread = (strike) => (BLACK.put(strike + 5) - BLACK.put(strike)) / 5;
    const crossing = (2 * 0.01 * Math.exp(0.04)) / 5 + 1e-6;
    const { below, between, above } = rangeChances(exactFit(), 90, 120);
    expect(below.bounds.low).toBeGreaterThan(spread(85) - crossing);
    expect(below.bounds.high).toBeLessThan(spread(90) + crossing);
    expect(above.bounds.high).toBeLessThan(1 - spread(115) + crossing);
    expect(between.bounds.low).toBeGreaterThan(spread(115) - spread(90) - 2 * crossing);
  });

  it('are marked as extrapolated where a level lies beyond the quotes', () => {
    const chances = rangeChances(exactFit(), 90, 200);
    expect(Object.values(chances).map(({ extrapolated }) => extrapolated)).toEqual([false, true, true]);
  });
});

describe('risk', () => {
  it('gives the expected move of a lognormal, 2F(2N(σ√T/2) - 1)', () => {
    expect(expectedMove(BLACK, 100)).toBeCloseTo(200 * (2 * normalCdf(0.1) - 1), 10);
  });

  it.each([0.95, 0.975, 0.99])('gives the closed forms of a lognormal at %d', (confidence) => {
    const z = normalQuantile(confidence);
    const [long, short] = ['long', 'short'].map((holding) => tailRisk(BLACK, 100, holding, confidence));
    expect(long.valueAtRisk).toBeCloseTo(100 - 100 * Math.exp(-0.2 * z - 0.02), 8);
    expect(short.valueAtRisk).toBeCloseTo(100 * Math.exp(0.2 * z - 0.02) - 100, 8);
    expect(long.expectedShortfall).toBeCloseTo(100 - (100 * normalCdf(-z - 0.2)) / (1 - confidence), 8);
    expect(short.expectedShortfall).toBeCloseTo((100 * normalCdf(0.2 - z)) / (1 - confidence) - 100, 8);
  });

  it('agrees with brute force on a skewed distribution', () => {
    const { level, expectedShortfall } = tailRisk(SKEWED, 100, 'long', 0.99);
    expect(bruteMean(SKEWED, () => 1, [1, level])).toBeCloseTo(0.01, 8);
    expect(expectedShortfall).toBeCloseTo(bruteMean(SKEWED, (price) => 100 - price, [1, level]) / 0.01, 5);
    expect(expectedMove(SKEWED, 100)).toBeCloseTo(
      bruteMean(SKEWED, (price) => Math.abs(price - 100)),
      5,
    );
  });

  it('gives no number for what a tail without a mean makes infinite', () => {
    const heavy = { ...BLACK, tailIndex: 0.9 };
    expect(expectedMove(heavy, 100)).toBeNull();
    expect(tailRisk(heavy, 100, 'short', 0.99).expectedShortfall).toBeNull();
    expect(tailRisk(heavy, 100, 'long', 0.99).expectedShortfall).not.toBeNull();
  });

  it('gives nothing for a tail that the fit does not place', () => {
    const cut = { ...BLACK, breaks: [70], cdf: (price) => BLACK.cdf(Math.max(price, 70)) };
    expect(tailRisk(cut, 100, 'long', 0.99)).toBeNull();
  });
});
