// Raw SVI by least squares in volatility, with the variance kept positive and each wing's slope within
// Lee's bound of 2. Nothing else keeps its density positive, and a hyperbola cannot follow a smile that is
// concave at the money, as before an announcement.

import { minBy } from '../../common/collections';
import { clamp, thin } from '../../numeric/grid';
import { minimizeSquares, type SquaresFit } from '../../numeric/least-squares';
import { linearFit } from '../../numeric/linear-fit';
import { curveFit, fromFree, toFree, UNDETERMINED, type Bounds, type Fitter } from './method';
import { sviSmile, sviTailIndex, sviVariance, type RawSvi } from './svi-smile';

const WING_SLOPES: Bounds = [0, 2];
/** In at-the-money σ√T. A sharper vertex is a spike in the density. */
const SHARPEST_VERTEX = 0.05;
/** A vertex rounder than both of these is a parabola, whose wings no quote determines. */
const ROUNDEST_VERTEX = { inTotalVols: 3, inLogStrike: 0.5 };
/** Where the vertex may start, and how round, in at-the-money σ√T. */
const STARTS = [-1, 0.5, 2].flatMap((m) => [0.5, 2].map((sigma) => ({ m, sigma })));
const TRIAL_QUOTES = 40;
const TRIAL_ITERATIONS = 30;
const FINAL_ITERATIONS = 200;

interface Point {
  readonly k: number;
  readonly totalVol: number;
}

interface Frame {
  readonly atmTotalVol: number;
  /** The vertex stays among the quotes: left free, it runs off and takes a wing to Lee's bound. */
  readonly m: Bounds;
  readonly sigma: Bounds;
}

export const fitSvi: Fitter = ({ forward, atmTotalVol }, quotes) => {
  const points = quotes.map(({ strike, totalVol }) => ({ k: Math.log(strike / forward.value), totalVol }));
  const roundest = Math.max(ROUNDEST_VERTEX.inTotalVols * atmTotalVol, ROUNDEST_VERTEX.inLogStrike);
  const frame: Frame = {
    atmTotalVol,
    m: [points[0].k, points[points.length - 1].k],
    sigma: [SHARPEST_VERTEX * atmTotalVol, roundest],
  };
  const fitTo = (sample: readonly Point[], start: readonly number[], maxIterations: number): SquaresFit =>
    minimizeSquares((free) => errors(sample, decode(frame, free)), start, { maxIterations, tolerance: 1e-8 });

  const sample = thin(points, TRIAL_QUOTES);
  const trials = STARTS.map(({ m, sigma }) =>
    fitTo(sample, startAt(sample, frame, m * atmTotalVol, sigma * atmTotalVol), TRIAL_ITERATIONS),
  );
  const winner = minBy(trials, ({ sumOfSquares }) => sumOfSquares);
  if (!winner) return UNDETERMINED;
  const svi = decode(frame, fitTo(points, winner.parameters, FINAL_ITERATIONS).parameters);
  return curveFit(forward.value, sviSmile(forward.value, svi), {
    parameters: svi,
    tailIndex: sviTailIndex(svi),
  });
};

function errors(points: readonly Point[], svi: RawSvi): number[] {
  return points.map(({ k, totalVol }) => Math.sqrt(sviVariance(svi, k)) - totalVol);
}

/** The free numbers stand for the least variance, the two wings' slopes, and the vertex's m and σ. */
function decode(frame: Frame, [least, lower, upper, m, roundness]: readonly number[]): RawSvi {
  const [down, up] = [fromFree(lower, WING_SLOPES), fromFree(upper, WING_SLOPES)];
  const sigma = fromFree(roundness, frame.sigma);
  return {
    a: frame.atmTotalVol ** 2 * Math.exp(least) - sigma * Math.sqrt(down * up),
    b: (down + up) / 2,
    rho: (up - down) / (up + down),
    m: fromFree(m, frame.m),
    sigma,
  };
}

/** With the vertex fixed, variance is linear in the other three. That fit, pulled within bounds, is the start. */
function startAt(points: readonly Point[], frame: Frame, wantedM: number, sigma: number): number[] {
  const atmVariance = frame.atmTotalVol ** 2;
  const margin = (frame.m[1] - frame.m[0]) / 20;
  const m = clamp(wantedM, frame.m[0] + margin, frame.m[1] - margin);
  const rows = points.map(({ k, totalVol }) => {
    const root = Math.hypot(k - m, sigma);
    return [1, (root - (k - m)) / 2, (root + (k - m)) / 2].map((term) => term / totalVol);
  });
  const targets = points.map(({ totalVol }) => totalVol);
  const [level, ...wings] = linearFit(rows, targets) ?? [atmVariance, 0, 0];
  const [down, up] = wings.map((slope) => clamp(slope, atmVariance / 1000, 0.9 * WING_SLOPES[1]));
  const least = (level + sigma * Math.sqrt(down * up)) / atmVariance;
  return [
    Math.log(Math.max(least, 0.1)),
    toFree(down, WING_SLOPES),
    toFree(up, WING_SLOPES),
    toFree(m, frame.m),
    toFree(sigma, frame.sigma),
  ];
}
