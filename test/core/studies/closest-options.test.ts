import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { intrinsicValue } from '../../../src/core/common/option';
import { lognormal } from '../../../src/core/density/lognormal';
import { sumBy } from '../../../src/core/numeric/averages';
import { evenGrid } from '../../../src/core/numeric/grid';
import { scenarioBelief } from '../../../src/core/studies/belief/belief';
import { bestFew } from '../../../src/core/studies/belief/best-few';
import { closestOptions } from '../../../src/core/studies/belief/closest-options';
import { fitCovered, mayExceed } from '../../../src/core/studies/belief/covered-fit';
import { optimalPayoff } from '../../../src/core/studies/belief/optimal-payoff';
import { expectedGain, profitAt, worstProfit } from '../../../src/core/studies/belief/position';
import { bruteMean, exactFit } from '../../support/exact-fit';

const BLACK = lognormal(100, 0.2);
const SIZING = { capital: 1e6, contractSize: 1, mostLegs: 4 };
const TIGHT = exactFit(BLACK, { halfSpread: 0 });

const closest = (fit, belief, sizing, riskAversion = 3) =>
  closestOptions(fit, optimalPayoff(fit, belief, riskAversion), { ...SIZING, ...sizing });
const netOf = (legs, type) =>
  sumBy(legs, ({ contract, quantity }) => (contract.type === type ? quantity : 0));
const beliefs = fc
  .array(fc.tuple(fc.integer({ min: 80, max: 125 }), fc.integer({ min: 8, max: 30 })), {
    minLength: 2,
    maxLength: 2,
  })
  .map((parts) =>
    scenarioBelief(parts.map(([mean, percent]) => ({ chance: 0.5, mean, totalVol: percent / 100 }))),
  );

describe('the closest options', () => {
  it('are the very options that a payoff is made of', () => {
    const at = (price) =>
      (intrinsicValue('put', price, 90) -
        intrinsicValue('put', price, 75) +
        2 * intrinsicValue('call', price, 120)) /
      1000;
    const { legs, match } = closestOptions(
      TIGHT,
      { ...optimalPayoff(TIGHT, BLACK, 1), at },
      { ...SIZING, mostLegs: 3 },
    );
    expect(legs.map(({ contract, quantity }) => [quantity, contract.strike, contract.type])).toEqual([
      [-1000, 75, 'put'],
      [1000, 90, 'put'],
      [2000, 120, 'call'],
    ]);
    expect(match).toBeCloseTo(1, 6);
  });

  it('hold as much of a single option as maximises the mean less the variance, after its spread', () => {
    const [fit, belief] = [exactFit(BLACK, { halfSpread: 0.1 }), lognormal(104, 0.2)];
    const payoff = optimalPayoff(fit, belief, 3);
    const [{ contract, quantity }] = closestOptions(fit, payoff, { ...SIZING, mostLegs: 1 }).legs;
    const paid = (price) => intrinsicValue('call', price, contract.strike) - BLACK.call(contract.strike);
    const edge = 3 * bruteMean(BLACK, (price) => paid(price) * payoff.at(price)) - 0.1 * Math.exp(0.04);
    const best = (1e6 * edge) / (3 * bruteMean(BLACK, (price) => paid(price) ** 2));
    expect(contract.type).toBe('call');
    // The search takes each 1% tail at its mean, which leaves out a little of the variance.
    expect(quantity / best).toBeCloseTo(1, 1);
  });

  it('buy both wings on a belief in more volatility, and sell the body on a belief in less', () => {
    const [more, less] = [0.26, 0.14].map((totalVol) => closest(exactFit(), lognormal(100, totalVol)).legs);
    for (const far of [60, 160]) {
      expect(profitAt(more, far)).toBeGreaterThan(0);
      expect(profitAt(less, far)).toBeLessThan(0);
    }
    expect([profitAt(more, 100) < 0, profitAt(less, 100) > 0]).toEqual([true, true]);
  });

  it('are few, whole, covered and expected to gain under any belief', () => {
    const fit = exactFit();
    fc.assert(
      fc.property(beliefs, fc.integer({ min: 2, max: 6 }), (belief, mostLegs) => {
        const { legs } = closest(fit, belief, { mostLegs, contractSize: 100, capital: 1e7 });
        expect(legs.length).toBeLessThanOrEqual(mostLegs);
        expect(legs.every(({ quantity }) => quantity % 100 === 0)).toBe(true);
        expect(Math.min(netOf(legs, 'call'), netOf(legs, 'put'))).toBeGreaterThanOrEqual(0);
        expect(worstProfit(legs)).toBeGreaterThan(-Infinity);
        expect(expectedGain(legs, belief)).toBeGreaterThan(0);
        expect(expectedGain(legs, BLACK)).toBeLessThan(0);
      }),
      { numRuns: 12 },
    );
  });

  it('halve when the risk aversion doubles', () => {
    const [bold, shy] = [2, 4].map((aversion) => closest(exactFit(), lognormal(103, 0.2), {}, aversion).legs);
    expect(shy.map(({ contract }) => contract.strike)).toEqual(bold.map(({ contract }) => contract.strike));
    shy.forEach(({ quantity }, at) => expect(Math.abs(quantity - bold[at].quantity / 2)).toBeLessThan(2));
  });

  it('use calls alone where there are no puts', () => {
    const { legs, match } = closest(exactFit(BLACK, { types: ['call'] }), lognormal(96, 0.2));
    expect(legs.every(({ contract }) => contract.type === 'call')).toBe(true);
    expect(match).toBeGreaterThan(0.95);
  });

  it('are still found, and flagged, when the spreads outweigh the view', () => {
    const belief = lognormal(100.2, 0.2);
    const { legs, worthSpreads } = closest(exactFit(BLACK, { halfSpread: 0.5 }), belief);
    expect(worthSpreads).toBe(false);
    expect(expectedGain(legs, belief)).toBeLessThan(0);
  });

  it('say why there are none', () => {
    expect(closest(TIGHT, BLACK).reason).toMatch(/market's own/);
    expect(closest(TIGHT, lognormal(103, 0.2), { capital: 100, contractSize: 100 }).reason).toMatch(
      /less than one contract/,
    );
  });
});

describe('the search for the best few', () => {
  const options = ['put', 'call'].flatMap((type) => evenGrid(70, 130, 7).map((strike) => ({ type, strike })));
  const subsets = (from, size) =>
    size === 0
      ? [[]]
      : [...options.keys()]
          .slice(from)
          .flatMap((at) => subsets(at + 1, size - 1).map((rest) => [at, ...rest]));

  function objectiveFor(belief) {
    const { outcomes, at } = optimalPayoff(TIGHT, belief, 1);
    const mean = (valueAt) => sumBy(outcomes, ({ price, market }) => market * valueAt(price));
    const covariance = (f, g) => mean((price) => f(price) * g(price)) - mean(f) * mean(g);
    const payoffs = options.map(
      ({ type, strike }) =>
        (price) =>
          intrinsicValue(type, price, strike),
    );
    return {
      types: options.map(({ type }) => type),
      covariance: payoffs.map((f) => Float64Array.from(payoffs, (g) => covariance(f, g))),
      pull: payoffs.map((f) => covariance(f, at)),
      friction: options.map(() => 0.02),
    };
  }

  it('scores within 2% of trying every set of four, and rules out no set wrongly', () => {
    fc.assert(
      fc.property(beliefs, (belief) => {
        const objective = objectiveFor(belief);
        const fits = subsets(0, 4).map((chosen) => fitCovered(objective, chosen));
        const best = Math.max(...fits.map(({ score }) => score));
        expect(fits.filter((fit) => !mayExceed(objective, fit.options, fit.score - 1e-6 * best))).toEqual([]);
        expect(bestFew(objective, 4).score).toBeGreaterThanOrEqual(0.98 * best);
      }),
      { numRuns: 25 },
    );
  });
});
