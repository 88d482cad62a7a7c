// Raw SVI, fitted as desks fit it: volatility errors in half-spreads, with the variance kept positive and
// each wing's slope within Lee's bound of 2. Nothing else keeps its density positive, and a hyperbola
// cannot follow a smile that is concave at the money, as before an announcement.

import { minBy } from '../../common/collections';
import { clamp, thin } from '../../numeric/grid';
import { minimizeSquares, type SquaresFit } from '../../numeric/least-squares';
import { linearFit } from '../../numeric/linear-fit';
import { blackVega } from '../../pricing/black';
import { curveFit, logistic, logit, UNDETERMINED, type Fitter } from './method';
import { sviSmile, sviTailIndex, sviVariance, type RawSvi } from './svi-smile';

const STEEPEST_WING = 2;
/** In at-the-money σ√T. A sharper vertex is a spike in the density. */
const SHARPEST_VERTEX = 0.05;
/** Where the vertex may start, and how round, in at-the-money σ√T. */
const STARTS = [-1, 0.5, 2].flatMap((m) => [0.5, 2].map((sigma) => ({ m, sigma })));
const TRIAL_QUOTES = 40;
const TRIAL_ITERATIONS = 30;
const FINAL_ITERATIONS = 200;

interface Point {
  readonly k: number;
  readonly totalVol: number;
  /** One over the half-spread in σ√T. */
  readonly weight: number;
}

export const fitSvi: Fitter = (priced, quotes) => {
  const forward = priced.forward.value;
  const scale = priced.atmTotalVol;
  const points = quotes.map(({ strike, totalVol, tolerance }) => ({
    k: Math.log(strike / forward),
    totalVol,
    weight: blackVega(forward, strike, totalVol) / tolerance,
  }));
  const fitTo = (sample: readonly Point[], start: readonly number[], maxIterations: number): SquaresFit =>
    minimizeSquares((free) => errors(sample, decode(scale, free)), start, { maxIterations, tolerance: 1e-8 });

  const sample = thin(points, TRIAL_QUOTES);
  const trials = STARTS.map(({ m, sigma }) =>
    fitTo(sample, startAt(sample, scale, m, sigma), TRIAL_ITERATIONS),
  );
  const winner = minBy(trials, ({ sumOfSquares }) => sumOfSquares);
  if (!winner) return UNDETERMINED;
  const svi = decode(scale, fitTo(points, winner.parameters, FINAL_ITERATIONS).parameters);
  return curveFit(forward, sviSmile(forward, svi), { parameters: svi, tailIndex: sviTailIndex(svi) });
};

function errors(points: readonly Point[], svi: RawSvi): number[] {
  return points.map(({ k, totalVol, weight }) => weight * (Math.sqrt(sviVariance(svi, k)) - totalVol));
}

/** The free numbers are the log of the least variance, the two wings' slopes, and the vertex's m and σ. */
function decode(scale: number, [least, lower, upper, m, roundness]: readonly number[]): RawSvi {
  const [down, up] = [STEEPEST_WING * logistic(lower), STEEPEST_WING * logistic(upper)];
  const sigma = scale * (SHARPEST_VERTEX + Math.exp(roundness));
  return {
    a: scale ** 2 * Math.exp(least) - sigma * Math.sqrt(down * up),
    b: (down + up) / 2,
    rho: (up - down) / (up + down),
    m: scale * m,
    sigma,
  };
}

/** With the vertex fixed, variance is linear in the other three. That fit, pulled within bounds, is the start. */
function startAt(points: readonly Point[], scale: number, m: number, sigma: number): number[] {
  const rows = points.map(({ k, totalVol, weight }) => {
    const offset = k - scale * m;
    const root = Math.hypot(offset, scale * sigma);
    return [1, (root - offset) / 2, (root + offset) / 2].map((term) => (term * weight) / totalVol);
  });
  const targets = points.map(({ totalVol, weight }) => totalVol * weight);
  const [level, ...wings] = linearFit(rows, targets) ?? [scale ** 2, 0, 0];
  const [down, up] = wings.map((slope) => clamp(slope, scale ** 2 / 1000, 0.9 * STEEPEST_WING));
  const least = (level + scale * sigma * Math.sqrt(down * up)) / scale ** 2;
  return [
    Math.log(Math.max(least, 0.1)),
    logit(down / STEEPEST_WING),
    logit(up / STEEPEST_WING),
    m,
    Math.log(sigma - SHARPEST_VERTEX),
  ];
}
