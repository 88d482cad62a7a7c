// The simple shapes that a fit keeps to wherever the quotes do not say otherwise.
import { thin } from '../../numeric/grid';
import { minimizeSquares, soften } from '../../numeric/least-squares';
import type { Mesh } from './mesh';
import { prepareProbes, probePrice } from './probes';
import { shapeOf, type Shape } from './shape';
import { hasBid, roomFor, type Target } from './targets';

/** A log density of the log price. Its parameters are standard scores, so zero is the starting guess. */
interface Family {
  readonly parameterCount: number;
  logDensity(scores: readonly number[]): (logPrice: number) => number;
}

const MOST_TARGETS = 30;
/** A few parameters are not expected to price a real chain closer than this share. */
const SHAPE_ERROR = 0.02;
const OUTLIER_MISS = 3;
const SEARCH = { tolerance: 1e-3, maxIterations: 20, bump: 1e-5 };

const TYPICAL_STEEPNESS = 2;
const STEEPNESS_DOUBT = 2;
const TAIL_POWER = 1.5;

/** How far the log density is lowered at the ends of the mesh, so that it ends on nothing. */
const END_FADE = 60;
/** The fade is a power of the distance. It sets in later below, where a crash can leave mass near zero. */
const FADE_POWER = { below: 8, above: 4 };
/** A log density further than this below the peak falls only logarithmically, and so never underflows. */
const DEEPEST = 100;

/** The member of the family that best prices the quotes. */
export function fitBackbone(mesh: Mesh, targets: readonly Target[], family: Family): Shape {
  const sample = thin(targets.filter(hasBid), MOST_TARGETS);
  const probes = prepareProbes(
    mesh,
    sample.map(({ strike }) => strike),
  );
  const logMassesOf = discretiser(mesh);
  const shapeAt = (scores: readonly number[]): Shape =>
    shapeOf(mesh, sharpen(logMassesOf(family.logDensity(scores))));
  const residualsAt = (scores: readonly number[]): number[] => {
    const { prices } = shapeAt(scores);
    const misses = sample.map((target, probe) => {
      const logPrice = Math.log(probePrice(probes, probe, prices));
      return soften((logPrice - target.logMid) / (roomFor(target, logPrice) + SHAPE_ERROR), OUTLIER_MISS);
    });
    return misses.concat(scores);
  };
  return shapeAt(
    minimizeSquares(residualsAt, new Array<number>(family.parameterCount).fill(0), SEARCH).parameters,
  );
}

/** Undoes, in place and to first order, the blur of 1, 4 and 1 sixths that a cubic B-spline gives its masses. */
function sharpen(logMasses: Float64Array): Float64Array {
  let growthBefore = Math.exp(logMasses[1] - logMasses[0]);
  for (let node = 1; node < logMasses.length - 1; node++) {
    const growth = Math.exp(logMasses[node + 1] - logMasses[node]);
    logMasses[node] -= Math.log((1 / growthBefore + 4 + growth) / 6);
    growthBefore = growth;
  }
  return logMasses;
}

/** Turns a log density of the log price, at most about zero, into log masses on the nodes. */
export function discretiser({ logNodes }: Mesh): (logDensity: (logPrice: number) => number) => Float64Array {
  const last = logNodes.length - 1;
  const logWidths = logNodes.map((logPrice, node) => {
    const width = (logNodes[Math.min(node + 1, last)] - logNodes[Math.max(node - 1, 0)]) / 2;
    const [end, power] = logPrice < 0 ? [logNodes[0], FADE_POWER.below] : [logNodes[last], FADE_POWER.above];
    return Math.log(width) - END_FADE * (logPrice / end) ** power;
  });
  return (logDensity) => {
    const logMasses = logWidths.slice();
    for (let node = 0; node <= last; node++) {
      logMasses[node] += DEEPEST * Math.asinh(logDensity(logNodes[node]) / DEEPEST);
    }
    return logMasses;
  };
}

/**
 * The normal inverse Gaussian of Barndorff-Nielsen (1997), in his symbols, with the Bessel function in its
 * asymptotic form: one leaning hump, exponential tails, and the lognormal as a limit.
 */
export function oneHump(totalVol: number): Family {
  return {
    parameterCount: 3,
    logDensity([logScale, steepness, lean]) {
      const deviation = totalVol * Math.exp(logScale);
      const zeta = TYPICAL_STEEPNESS * Math.exp(STEEPNESS_DOUBT * steepness);
      const gamma = (Math.sqrt(zeta) * Math.cosh(lean)) / deviation;
      const [alpha, beta, delta] = [gamma * Math.cosh(lean), gamma * Math.sinh(lean), zeta / gamma];
      const mu = -(deviation ** 2) / 2 - delta * Math.sinh(lean);
      return (x) => {
        const q = Math.sqrt(delta * delta + (x - mu) * (x - mu));
        return zeta - alpha * q + beta * (x - mu) - TAIL_POWER * Math.log(q / delta);
      };
    },
  };
}

/** Two lognormals, as before an event with two outcomes, starting from a shape split at its valley. */
export function twoHumps({ logNodes, totalVol }: Mesh, { masses }: Shape, valley: number): Family {
  const sides = [
    [0, valley],
    [valley, masses.length],
  ].map(([from, to]) => {
    const moment = (power: number): number =>
      masses
        .subarray(from, to)
        .reduce((total, mass, index) => total + mass * logNodes[from + index] ** power, 0);
    const centre = moment(1) / moment(0);
    return { weight: moment(0), centre, width: Math.sqrt(moment(2) / moment(0) - centre ** 2) };
  });
  return {
    parameterCount: 5,
    logDensity(scores) {
      const [lower, upper] = sides.map((side, index) => {
        const centre = side.centre + side.width * scores[index];
        const width = side.width * Math.exp(scores[2 + index]);
        const height = Math.log((side.weight * totalVol) / width) + index * scores[4];
        return (x: number): number => height - ((x - centre) / width) ** 2 / 2;
      });
      return (x) => Math.max(lower(x), upper(x)) + Math.log1p(Math.exp(-Math.abs(lower(x) - upper(x))));
    },
  };
}
