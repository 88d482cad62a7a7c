import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../../../src/core/numeric/random';
import { fitGarch } from '../../../../../src/core/studies/history/statistics/garch';
import { ppccTest } from '../../../../../src/core/studies/history/statistics/probability-plot';
import { draws, expectRate, rateOf } from '../rates';

// Zimbelman's volatility series (Table 7), with less persistence so that its mean can be measured.
const TRUTH = { mean: 0.2475, persistence: 0.95, omega: 2.25e-6, alpha: 0.13, beta: 0.85 };

function simulate(random, count, { mean, persistence, omega, alpha, beta } = TRUTH) {
  let [level, variance] = [mean, omega / (1 - alpha - beta)];
  return draws(count, () => {
    const shock = Math.sqrt(variance) * random.normal();
    variance = omega + alpha * shock ** 2 + beta * variance;
    return (level = mean + persistence * (level - mean) + shock);
  });
}

describe('AR(1)-GARCH(1,1)', () => {
  it('has nothing to fit in a constant series or a straight line', () => {
    expect(fitGarch(draws(50, () => 0.2))).toHaveProperty('reason');
    expect(fitGarch(draws(50, () => 0).map((_, day) => 1 + day / 100))).toHaveProperty('reason');
  });

  it('recovers its parameters from 20,000 days', () => {
    const { parameters } = fitGarch(simulate(seededRandom(1), 20_000));
    expect(parameters.mean.value).toBeCloseTo(TRUTH.mean, 2);
    expect(parameters.persistence.value).toBeCloseTo(TRUTH.persistence, 2);
    expect(Math.abs(parameters.omega.value / TRUTH.omega - 1)).toBeLessThan(0.2);
    expect(Math.abs(parameters.alpha.value - TRUTH.alpha)).toBeLessThan(0.01);
    expect(Math.abs(parameters.beta.value - TRUTH.beta)).toBeLessThan(0.01);
  });

  it('has standard errors that cover the truth 95% of the time', () => {
    const fits = [];
    rateOf(60, (random) => fits.push(fitGarch(simulate(random, 1500))));
    for (const [name, truth] of Object.entries(TRUTH)) {
      const covering = fits.filter(
        ({ parameters: { [name]: fitted } }) => Math.abs(fitted.value - truth) < 1.96 * fitted.standardError,
      );
      expectRate(covering.length / fits.length, 0.95, fits.length);
    }
  });

  it('turns clustered shocks into normal residuals, and reports their size and r²', () => {
    const calm = { ...TRUTH, persistence: 0.8, omega: 1e-5, alpha: 0.2, beta: 0.7 };
    const fit = fitGarch(simulate(seededRandom(2), 5000, calm));
    expect(ppccTest(fit.standardized).statistic).toBeGreaterThan(0.999);
    expect(fit.meanSquaredError / 1e-4).toBeCloseTo(1, 0.7);
    expect(fit.rSquared).toBeCloseTo(0.8 ** 2, 1);
  });

  it('does not depend on the unit of the series', () => {
    const series = simulate(seededRandom(3), 500);
    const [small, large] = [1, 1e6].map((unit) => fitGarch(series.map((value) => unit * value)).parameters);
    expect(large.alpha.value).toBeCloseTo(small.alpha.value, 5);
    expect(large.omega.value / 1e12 / small.omega.value).toBeCloseTo(1, 4);
  });

  it('gives no standard error for a parameter at its bound', () => {
    const alternating = draws(200, seededRandom(4).normal).map((shock, day) => shock * (day % 2 ? 3 : 0.3));
    expect(fitGarch(alternating).parameters.alpha).toEqual({ value: 0, standardError: null });
  });
});
