// Shimko's optimal payoff, as given by Pihlaja (2008, eq. 21): (belief - market) / market / risk aversion.
// It is the payoff of no cost with the highest expected gain less half the risk aversion times its
// variance under the market's density, per unit of capital.
import { formatPercent } from '../../common/format';
import { failure, type Result } from '../../common/result';
import { momentsOf } from '../../density/summary/moments';
import { negativeMass } from '../../density/summary/negative-mass';
import { quantile } from '../../density/summary/quantile';
import { quotedRange } from '../../density/summary/quoted-range';
import type { Distribution, Fit } from '../../density/types';
import { sumBy } from '../../numeric/averages';
import { clamp, evenGrid } from '../../numeric/grid';

/** A short stretch of prices, with its chance under each distribution. */
export interface Outcome {
  readonly price: number;
  readonly market: number;
  readonly belief: number;
}

export interface OptimalPayoff {
  readonly riskAversion: number;
  /** As a share of capital. */
  at(price: number): number;
  /** Beyond these prices the payoff is held flat. */
  readonly trusted: readonly [low: number, high: number];
  /** The belief's chance of the prices where a guard replaces the formula. */
  readonly guardedChance: number;
  /** Ascending. The trusted prices in fine steps, and each tail as a whole. */
  readonly outcomes: readonly Outcome[];
  /** Under the belief, less what it costs under the market, as a share of capital. */
  readonly expectedGain: number;
}

/** In the tails the ratio of two small densities says more about the fit than about the view. */
const DISTRUSTED_TAIL = 0.01;
/** The divisor is at least this share of the market's highest density, both taken per unit of log price. */
const LEAST_DENSITY = 0.005;
const STEPS = 400;
/** A fit that misplaces more probability than this cannot be divided by. */
const WORST_DEFECT = 0.01;

export function optimalPayoff(fit: Fit, belief: Distribution, riskAversion: number): Result<OptimalPayoff> {
  const market = fit.distribution;
  const defect = Math.abs(momentsOf(market).area - 1) + negativeMass(market);
  if (defect > WORST_DEFECT) {
    return failure(
      `This fit has ${formatPercent(defect)} of probability missing or negative, so it gives no odds to bet ` +
        'against. The smooth method always does.',
    );
  }
  const [lowest, highest] = quotedRange(fit);
  const low = Math.max(lowest, quantile(market, DISTRUSTED_TAIL));
  const high = Math.min(highest, quantile(market, 1 - DISTRUSTED_TAIL));
  if (!(low < high)) return failure("The quoted strikes all lie in one tail of the market's distribution.");

  const edges = evenGrid(Math.log(low), Math.log(high), STEPS + 1).map(Math.exp);
  const peak = Math.max(...edges.map((price) => price * market.density(price)));
  const floorAt = (price: number): number => (LEAST_DENSITY * peak) / price;
  const at = (level: number): number => {
    const price = clamp(level, low, high);
    const [yours, markets] = [belief, market].map((side) => Math.max(side.density(price), 0));
    return (yours - markets) / Math.max(markets, floorAt(price)) / riskAversion;
  };

  const outcomes = outcomesBetween(edges, market, belief);
  const isGuarded = ({ price }: Outcome): boolean =>
    price < low || price > high || market.density(price) < floorAt(price);
  return {
    riskAversion,
    at,
    trusted: [low, high],
    guardedChance: sumBy(outcomes.filter(isGuarded), (outcome) => outcome.belief),
    outcomes,
    expectedGain: sumBy(outcomes, (outcome) => (outcome.belief - outcome.market) * at(outcome.price)),
  };
}

/** A tail stands at its mean under the market, which values any option struck inside the edges exactly. */
function outcomesBetween(edges: readonly number[], market: Distribution, belief: Distribution): Outcome[] {
  const chancesOf = (distribution: Distribution): number[] => {
    const cumulative = [0, ...edges.map((edge) => distribution.cdf(edge)), 1];
    return cumulative.slice(1).map((upTo, index) => Math.max(upTo - cumulative[index], 0));
  };
  const [markets, beliefs] = [chancesOf(market), chancesOf(belief)];
  const [low, high] = [edges[0], edges[edges.length - 1]];
  const prices = [
    low - market.put(low) / markets[0],
    ...edges.slice(1).map((edge, index) => (edges[index] + edge) / 2),
    high + market.call(high) / markets[edges.length],
  ];
  return prices.map((price, index) => ({ price, market: markets[index], belief: beliefs[index] }));
}
