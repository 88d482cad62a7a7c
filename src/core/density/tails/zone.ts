import { minBy } from '../../common/collections';
import { formatNumber, formatPercent } from '../../common/format';
import { failure, isFailure, type Result } from '../../common/result';
import { findRoot } from '../../numeric/roots';
import { LOWER, massBeyond, strikesInwards, UPPER, type Body, type End } from './tail';

/** Zimbelman (2020) joins his tails between the 2nd and 5th percentiles, and the 95th and 98th. */
export const OUTER_MASS = 0.02;
const ZONE_MASS = 0.03;

export interface Zone {
  readonly inner: number;
  readonly outer: number;
}

export interface Joins<T> {
  readonly lower: T;
  readonly upper: T;
  readonly notes: readonly string[];
}

const NO_PERCENTILES = failure('The fitted CDF does not rise between the strikes, so no tail can be joined.');

/** The 2nd and 98th percentiles, or the outermost that the strikes reach. */
export function outerJoins(body: Body): Result<Joins<number>> {
  const [lower, upper] = [outerJoin(body, LOWER), outerJoin(body, UPPER)];
  const isProbability = (price: number): boolean => Math.abs(body.distribution.cdf(price) - 0.5) < 0.5;
  const rises = body.distribution.cdf(lower) < body.distribution.cdf(upper);
  if (!(lower < upper && rises && isProbability(lower) && isProbability(upper))) return NO_PERCENTILES;
  const notes = [...describeShortfall(body, LOWER, lower), ...describeShortfall(body, UPPER, upper)];
  return { lower, upper, notes };
}

/** The outer joins, each with the price that lies three percentiles further in. */
export function joinZones(body: Body): Result<Joins<Zone>> {
  const outer = outerJoins(body);
  if (isFailure(outer)) return outer;
  const [low, high] = [innerJoin(body, LOWER, outer.lower), innerJoin(body, UPPER, outer.upper)];
  if (low === null || high === null || low >= high) {
    return failure('The strikes span too little probability to measure a tail at each end.');
  }
  const { lower, upper, notes } = outer;
  return { lower: { inner: low, outer: lower }, upper: { inner: high, outer: upper }, notes };
}

function outerJoin(body: Body, end: End): number {
  const excess = (price: number): number => massBeyond(body.distribution, end, price) - OUTER_MASS;
  const inwards = strikesInwards(body, end);
  const outOfTheMoney = inwards.filter((strike) => end.outward * (strike - body.forward) > 0).length;
  const outwards = inwards.slice(0, outOfTheMoney + 1).reverse();
  const beyond = outwards.findIndex((strike) => excess(strike) <= 0);
  if (beyond < 0) return minBy(outwards, excess) ?? inwards[0];
  const before = beyond > 0 ? outwards[beyond - 1] : body.forward;
  return findRoot(excess, before, outwards[beyond]) ?? outwards[beyond];
}

function innerJoin(body: Body, end: End, outer: number): number | null {
  const target = massBeyond(body.distribution, end, outer) + ZONE_MASS;
  const excess = (price: number): number => massBeyond(body.distribution, end, price) - target;
  const within = strikesInwards(body, end).find(
    (strike) => end.outward * (strike - outer) < 0 && excess(strike) >= 0,
  );
  return within === undefined ? null : findRoot(excess, outer, within);
}

function describeShortfall(body: Body, end: End, join: number): string[] {
  const mass = massBeyond(body.distribution, end, join);
  if (mass < 1.01 * OUTER_MASS) return [];
  return [
    `The strikes do not reach the ${end === LOWER ? '2nd' : '98th'} percentile, so the ${end.name} tail ` +
      `starts at ${formatNumber(join)}, with ${formatPercent(mass)} of the probability beyond it.`,
  ];
}
