// Where the curves of two expiries cross, which of them should give way, and how far.
import { minBy } from '../../common/collections';
import { median, sumBy } from '../../numeric/averages';
import { thin } from '../../numeric/grid';
import { positionOf } from './mesh';
import type { Model } from './model';
import { LEAST_NOISE } from './stiffness';
import { hasBid } from './targets';

/** One expiry's log prices at the levels that all share, and how far its quotes would let each move. */
export interface Curve {
  readonly years: number;
  readonly totalVol: number;
  readonly bidCount: number;
  readonly logPrices: Float64Array;
  readonly slack: Float64Array;
}

const MOST_TARGETS = 40;
/** An ask with no bid under it pins a price down to about this, in logarithms. */
const CAP_SLACK = 0.7;
const SLACK_PER_FALL = 0.2;
/** Only quotes can contradict each other. A curve with more slack than this is extrapolating. */
const QUOTED_SLACK = 0.5;
/** Spread over the levels, a ceiling then pulls about as hard as the quotes behind it would. */
const CEILING_ERROR = 4;
/** In log price. */
const FIRM_CLEARANCE = 0.01;
const FIRM_ERROR = 0.003;
const NEIGHBOURS = 2;
/** In log volatility: an expiry this far from its neighbours is twice as suspect. */
const USUAL_ODDNESS = 0.05;

export function curveOf(model: Model, levels: readonly number[], logPrices: Float64Array): Curve {
  const { mesh, board, noise, priced } = model;
  const quotes = thin(board.targets, MOST_TARGETS).map((target) => ({
    position: positionOf(target.strike, mesh.focus),
    logPrice: target.logMid,
    room: (hasBid(target) ? target.roomAbove : CAP_SLACK) * (noise / LEAST_NOISE),
  }));
  // The error of carrying a quote along a smooth curve grows as the distance squared, across and down.
  const slack = logPrices.map((logPrice, level) => {
    const position = positionOf(levels[level], mesh.focus);
    let least = Infinity;
    for (let index = 0; index < quotes.length; index++) {
      const across = position - quotes[index].position;
      const down = logPrice - quotes[index].logPrice;
      least = Math.min(least, quotes[index].room + across * across + SLACK_PER_FALL * down * down);
    }
    return least;
  });
  return {
    years: priced.years ?? 0,
    totalVol: mesh.totalVol,
    bidCount: board.targets.filter(hasBid).length,
    logPrices,
    slack,
  };
}

/**
 * The expiries that must leave their spreads, because their quotes hold a calendar arbitrage against others.
 * The one that contradicts the most quotes for its own size, and lies furthest from its neighbours, goes first.
 */
export function outvoted(curves: readonly Curve[]): Set<number> {
  const opponents = curves.map(() => new Set<number>());
  curves.forEach((later, second) => {
    for (let first = 0; first < second; first++) {
      if (!contradict(curves[first], later)) continue;
      opponents[first].add(second);
      opponents[second].add(first);
    }
  });
  const size = (index: number): number => Math.sqrt(curves[index].bidCount);
  const suspicion = (index: number): number =>
    (sumBy(opponents[index], size) / size(index)) * (USUAL_ODDNESS + oddness(curves, index));

  const losers = new Set<number>();
  for (;;) {
    const disputed = [...curves.keys()].filter((index) => opponents[index].size > 0);
    const loser = minBy(disputed, (index) => -suspicion(index));
    if (loser === undefined) return losers;
    losers.add(loser);
    for (const opponent of opponents[loser]) opponents[opponent].delete(loser);
    opponents[loser].clear();
  }
}

function contradict(earlier: Curve, later: Curve): boolean {
  for (let level = 0; level < earlier.slack.length; level++) {
    const slack = earlier.slack[level] + later.slack[level];
    if (slack < QUOTED_SLACK && earlier.logPrices[level] - later.logPrices[level] > slack) return true;
  }
  return false;
}

function oddness(curves: readonly Curve[], index: number): number {
  const logVol = ({ totalVol, years }: Curve): number => Math.log(totalVol / Math.sqrt(years));
  const nearby = curves.slice(Math.max(index - NEIGHBOURS, 0), index + NEIGHBOURS + 1);
  return Math.abs(logVol(curves[index]) - median(nearby.map(logVol))) || 0;
}

/** A limit on the log price at each level, and the standard error with which it is known. */
export interface Ceiling {
  readonly logPrices: Float64Array;
  readonly errors: Float64Array;
}

/** At each level, the curve of the later expiry that leaves the least room above it. */
export function ceilingUnder(later: readonly Curve[], size: number): Ceiling {
  const logPrices = new Float64Array(size).fill(Infinity);
  const errors = logPrices.slice();
  const reach = logPrices.slice();
  for (const curve of later) {
    const errorPerSlack = CEILING_ERROR / Math.sqrt(curve.bidCount);
    for (let level = 0; level < size; level++) {
      if (curve.logPrices[level] + curve.slack[level] >= reach[level]) continue;
      reach[level] = curve.logPrices[level] + curve.slack[level];
      logPrices[level] = curve.logPrices[level];
      errors[level] = errorPerSlack * curve.slack[level];
    }
  }
  return { logPrices, errors };
}

/** For an expiry whose own quotes are not believed: clear of every later curve, so that none has to move. */
export function firmCeilingUnder(later: readonly Curve[], size: number): Ceiling {
  const logPrices = new Float64Array(size).map(
    (_, level) => Math.min(...later.map((curve) => curve.logPrices[level])) - FIRM_CLEARANCE,
  );
  return { logPrices, errors: new Float64Array(size).fill(FIRM_ERROR) };
}
