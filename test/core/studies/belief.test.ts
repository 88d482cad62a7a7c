import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { lognormal } from '../../../src/core/density/lognormal';
import { evenGrid } from '../../../src/core/numeric/grid';
import { normalCdf } from '../../../src/core/numeric/normal';
import { blackPrice } from '../../../src/core/pricing/black';
import { scenarioBelief, shiftedBelief } from '../../../src/core/studies/belief/belief';
import { optimalPayoff } from '../../../src/core/studies/belief/optimal-payoff';
import {
  breakEvens,
  chanceOfProfit,
  expectedGain,
  profitAt,
  worstProfit,
} from '../../../src/core/studies/belief/position';
import { plainStrategies } from '../../../src/core/studies/belief/strategies';
import { bruteMean, exactFit, RATE } from '../../support/exact-fit';

const BLACK = lognormal(100, 0.2);
const SKEWED = scenarioBelief([
  { chance: 0.2, mean: 80, totalVol: 0.25 },
  { chance: 0.8, mean: 105, totalVol: 0.1 },
]);

describe('a shifted belief', () => {
  it('is the market itself when nothing is shifted', () => {
    const belief = shiftedBelief(SKEWED, 1, 1);
    for (const price of [60, 100, 125]) {
      expect(belief.density(price)).toBeCloseTo(SKEWED.density(price), 8);
      expect(belief.call(price)).toBeCloseTo(SKEWED.call(price), 6);
    }
  });

  it('turns a lognormal into the lognormal of the stated mean and volatility', () => {
    const [belief, expected] = [shiftedBelief(BLACK, 1.05, 1.5), lognormal(105, 0.3)];
    for (const part of ['density', 'cdf', 'call', 'put']) {
      for (const price of [60, 100, 170]) expect(belief[part](price)).toBeCloseTo(expected[part](price), 6);
    }
  });

  it('has the stated mean, and options that brute force agrees with, when the market is skewed', () => {
    const belief = shiftedBelief(SKEWED, 0.97, 0.7);
    expect(bruteMean(belief, () => 1)).toBeCloseTo(1, 7);
    expect(bruteMean(belief, (price) => price)).toBeCloseTo(97, 5);
    expect(belief.call(103)).toBeCloseTo(
      bruteMean(belief, (price) => Math.max(price - 103, 0)),
      5,
    );
  });

  it('is refused where stretching a heavy tail leaves no mean', () => {
    expect(shiftedBelief({ ...BLACK, tailIndex: 2 }, 1, 2.5).reason).toMatch(/no mean/);
  });
});

describe("Shimko's optimal payoff", () => {
  const fit = exactFit();

  it('is a power of the price, less 1, over the risk aversion, for a shifted lognormal', () => {
    const shift = Math.log(1.03) / 0.2;
    const ratio = (price) => Math.exp(shift * (Math.log(price / 100) / 0.2 + 0.1) - shift ** 2 / 2);
    const payoff = optimalPayoff(fit, lognormal(103, 0.2), 4);
    for (const price of [70, 100, 140]) expect(payoff.at(price)).toBeCloseTo((ratio(price) - 1) / 4, 10);
  });

  it('expects the gain that brute force gives', () => {
    const belief = lognormal(103, 0.25);
    const payoff = optimalPayoff(fit, belief, 2);
    expect(payoff.expectedGain).toBeCloseTo(bruteMean(belief, payoff.at) - bruteMean(BLACK, payoff.at), 4);
  });

  it('is held flat beyond the 1st and 99th percentiles, and beyond the quotes', () => {
    const payoff = optimalPayoff(exactFit(BLACK, { strikes: evenGrid(50, 130, 17) }), lognormal(100, 0.5), 1);
    const [low, high] = payoff.trusted;
    expect([BLACK.cdf(low), high]).toEqual([expect.closeTo(0.01, 9), 130]);
    expect([payoff.at(1), payoff.at(1e6)]).toEqual([payoff.at(low), payoff.at(high)]);
    expect(payoff.guardedChance).toBeCloseTo(
      1 - lognormal(100, 0.5).cdf(high) + lognormal(100, 0.5).cdf(low),
      9,
    );
  });

  it('stays bounded in a valley where the market has no density, and says how much belief lies there', () => {
    const humps = scenarioBelief([70, 130].map((mean) => ({ chance: 0.5, mean, totalVol: 0.02 })));
    const belief = lognormal(100, 0.05);
    const payoff = optimalPayoff(exactFit(humps), belief, 1);
    expect(belief.density(100) / humps.density(100)).toBeGreaterThan(1e30);
    expect(payoff.at(100)).toBeCloseTo((100 * belief.density(100)) / (0.005 * 70 * humps.density(70)), 0);
    expect(payoff.guardedChance).toBeGreaterThan(0.99);
  });

  it('is refused for a fit that is no distribution', () => {
    const short = { ...BLACK, exactMoments: undefined, density: (price) => 0.9 * BLACK.density(price) };
    expect(optimalPayoff({ ...fit, distribution: short }, BLACK, 1).reason).toMatch(/10\.0% of probability/);
  });
});

describe('a position', () => {
  const leg = (quantity, type, strike, bid, ask = bid) => ({
    quantity,
    contract: { type, strike, bid, ask, earlyExercise: 0 },
  });

  it('buys at the ask and sells at the bid', () => {
    const spread = [leg(1, 'call', 100, 7, 8), leg(-1, 'call', 110, 4, 5)];
    expect([50, 105, 200].map((price) => profitAt(spread, price))).toEqual([-4, 1, 6]);
    expect([worstProfit(spread), breakEvens(spread)]).toEqual([-4, [104]]);
  });

  it('has no worst case when calls are sold uncovered', () => {
    expect(worstProfit([leg(-1, 'call', 100, 8)])).toBe(-Infinity);
  });

  it('has the expected gain and the chance of profit that brute force gives', () => {
    const legs = fc.array(
      fc
        .tuple(
          fc.integer({ min: -3, max: 3 }),
          fc.constantFrom('call', 'put'),
          fc.integer({ min: 70, max: 130 }),
        )
        .map(([quantity, type, strike]) =>
          leg(quantity, type, strike, BLACK[type](strike), 1.1 * BLACK[type](strike)),
        ),
      { minLength: 1, maxLength: 4 },
    );
    const brute = (valueAt) => bruteMean(SKEWED, valueAt, [15, 400], 10_000);
    fc.assert(
      fc.property(legs, (held) => {
        expect(expectedGain(held, SKEWED)).toBeCloseTo(
          brute((price) => profitAt(held, price)),
          3,
        );
        expect(chanceOfProfit(held, SKEWED)).toBeCloseTo(
          brute((price) => Number(profitAt(held, price) > 0)),
          2,
        );
      }),
      { numRuns: 30 },
    );
  });
});

describe('the plain strategies', () => {
  const halfSpread = 0.01 * Math.exp(RATE);
  const belief = lognormal(104, 0.3);
  const edge = (type, strike) => blackPrice(type, 104, strike, 0.3) - blackPrice(type, 100, strike, 0.2);
  const strategies = plainStrategies(exactFit(), belief);

  it.each([
    ['Call', [100], edge('call', 100), 1],
    ['Put', [100], edge('put', 100), 1],
    ['Straddle', [100], edge('call', 100) + edge('put', 100), 2],
    ['Strangle', [85, 110], edge('put', 85) + edge('call', 110), 2],
  ])("%s gains the difference of Black's prices, less the spread", (name, strikes, gain, legs) => {
    const close = (value) => expect.closeTo(value - legs * halfSpread, 5);
    expect(strategies.find((strategy) => strategy.name === name)).toMatchObject({
      strikes,
      listed: true,
      bought: { market: close(0), belief: close(gain) },
      sold: { market: close(0), belief: close(-gain) },
    });
  });

  it('prices the binary strangle by the chance of ending outside', () => {
    const outside = (mean, vol) =>
      10 * (normalCdf(Math.log(85 / mean) / vol + vol / 2) + normalCdf(Math.log(mean / 110) / vol - vol / 2));
    expect(strategies.at(-1)).toMatchObject({
      listed: false,
      ask: expect.closeTo(outside(100, 0.2), 9),
      bought: { market: 0, belief: expect.closeTo(outside(104, 0.3) - outside(100, 0.2), 9) },
    });
  });

  it('prices the puts of a calls-only file from the fit, and says so', () => {
    const [call, put] = plainStrategies(exactFit(BLACK, { types: ['call'] }), belief);
    expect([call.listed, put.listed]).toEqual([true, false]);
    expect(put.bought.belief).toBeCloseTo(edge('put', 100), 9);
  });
});
