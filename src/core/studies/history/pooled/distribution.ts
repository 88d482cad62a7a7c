import { gridSmile, smoothVolatilities } from '../../../density/methods/jackwerth-smoother';
import { smileDistribution } from '../../../density/smile';
import { momentsOf } from '../../../density/summary/moments';
import { negativeMass } from '../../../density/summary/negative-mass';
import type { Distribution, Smile } from '../../../density/types';
import { evenGrid } from '../../../numeric/grid';

export interface Bin {
  /** The means of the quotes in it. */
  readonly xi: number;
  readonly relativeVol: number;
  readonly count: number;
}

export interface PooledDistribution {
  readonly lambda: number;
  /** The smoothed smile, and the density of ξ, as far as the bins reach. */
  readonly curve: Readonly<Record<'xi' | 'relativeVol' | 'density', readonly number[]>>;
  /** Of the price, as for one expiry. */
  readonly skewness: number | null;
  readonly kurtosis: number | null;
  readonly negativeMass: number;
}

const STEP = 0.1;
/** The grid runs this far beyond the bins, and the smoother flattens the smile on the way. */
const MARGIN = 6;
/** The first smooths over about a third of a standard deviation. Each next is tried while density is negative. */
const LAMBDAS = [1e-6, 3e-7, 1e-7, 3e-8, 1e-8];
const TOLERATED_NEGATIVE_MASS = 1e-4;

/**
 * Ring (section 3.1): the bins, smoothed by Jackwerth's method, as the smile of one expiry with the sample's mean
 * σ√T. Strikes come from inverting ξ exactly, where his equation 7 is linear and can give negative ones.
 */
export function pooledDistribution(bins: readonly Bin[], totalVol: number): PooledDistribution {
  const [low, high] = [Math.ceil(bins[0].xi / STEP), Math.floor(bins[bins.length - 1].xi / STEP)];
  const grid = {
    first: low * STEP - MARGIN,
    step: STEP,
    count: high - low + 1 + Math.round((2 * MARGIN) / STEP),
  };
  const [positions, levels] = [bins.map(({ xi }) => xi), bins.map(({ relativeVol }) => relativeVol)];
  const smooth = (lambda: number): { lambda: number; inXi: Smile; distribution: Distribution } => {
    const inXi = gridSmile(grid, smoothVolatilities(grid, positions, levels, lambda));
    return { lambda, inXi, distribution: smileDistribution(1, inStrike(inXi, totalVol)) };
  };
  let best = smooth(LAMBDAS[0]);
  for (const lambda of LAMBDAS.slice(1)) {
    if (negativeMass(best.distribution) <= TOLERATED_NEGATIVE_MASS) break;
    const next = smooth(lambda);
    if (negativeMass(next.distribution) < negativeMass(best.distribution)) best = next;
  }

  const { lambda, inXi, distribution } = best;
  const xi = evenGrid(low, high, high - low + 1).map((level) => Math.round(level) / Math.round(1 / STEP));
  const densityAt = (strike: number): number => distribution.density(strike) * strike * totalVol;
  const { skewness, kurtosis } = momentsOf(distribution);
  return {
    lambda,
    curve: {
      xi,
      relativeVol: xi.map((at) => inXi(at).totalVol),
      density: xi.map((at) => densityAt(Math.exp(at * totalVol))),
    },
    skewness,
    kurtosis,
    negativeMass: negativeMass(distribution),
  };
}

/** Relative volatility in ξ as σ√T in the strike, with the forward at 1. */
function inStrike(inXi: Smile, scale: number): Smile {
  return (strike) => {
    const { totalVol, slope, curvature } = inXi(Math.log(strike) / scale);
    return {
      totalVol: totalVol * scale,
      slope: slope / strike,
      curvature: (curvature / scale - slope) / strike ** 2,
    };
  };
}
