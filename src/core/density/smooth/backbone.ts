import { thin } from '../../numeric/grid';
import { minimizeSquares, soften } from '../../numeric/least-squares';
import { nodePrices, pinMasses, type Mesh } from './mesh';
import { prepareProbes, probePrice } from './probes';
import { hasBid, roomFor, type Target } from './targets';

const MOST_TARGETS = 30;
/** Three parameters are not expected to price a real chain closer than this share. */
const SHAPE_ERROR = 0.02;
const OUTLIER_MISS = 3;

const TYPICAL_STEEPNESS = 2;
const STEEPNESS_DOUBT = 2;
const LEAN_DOUBT = 1;
const SCALE_DOUBT = 1;
const POWER_DOUBT = 0.01;
const TAIL_POWER = 1.5;

/** How far the log density is lowered at the ends of the mesh, so that it ends on nothing. */
const END_FADE = 60;
/** A log density further than this below the peak falls only logarithmically, and so never underflows. */
const DEEPEST = 100;

/**
 * Log masses of the normal inverse Gaussian distribution (Barndorff-Nielsen 1997) that best prices the
 * quotes. It has one hump, a lean and exponential tails in log price, and the lognormal as a limit: the shape
 * that the fit keeps wherever the quotes do not say otherwise.
 */
export function fitBackbone(mesh: Mesh, targets: readonly Target[]): Float64Array {
  const sample = thin(targets.filter(hasBid), MOST_TARGETS);
  const probes = prepareProbes(
    mesh,
    sample.map(({ strike }) => strike),
  );
  const logMassesAt = backboneFamily(mesh);
  const residualsAt = (parameters: readonly number[]): number[] => {
    const prices = nodePrices(mesh, pinMasses(mesh, logMassesAt(parameters)));
    const residuals = sample.map((target, probe) => {
      const logPrice = Math.log(probePrice(probes, probe, prices));
      return soften((logPrice - target.logMid) / (roomFor(target, logPrice) + SHAPE_ERROR), OUTLIER_MISS);
    });
    residuals.push(parameters[0] / SCALE_DOUBT, parameters[1] / STEEPNESS_DOUBT, parameters[2] / LEAN_DOUBT, parameters[3] / POWER_DOUBT);
    return residuals;
  };
  const { parameters } = minimizeSquares(residualsAt, [0, 0, 0, 0], {
    tolerance: 1e-3,
    maxIterations: 20,
    bump: 1e-5,
  });
  const logMasses = logMassesAt(parameters);
  pinMasses(mesh, logMasses);
  return logMasses;
}

export function evenLogMasses({ nodes }: Mesh): Float64Array {
  const logs = nodes.map(Math.log);
  const last = logs.length - 1;
  return logs.map((x, node) => {
    const width = (logs[Math.min(node + 1, last)] - logs[Math.max(node - 1, 0)]) / 2;
    return Math.log(width) - END_FADE * (x / logs[x < 0 ? 0 : last]) ** 4;
  });
}

function backboneFamily(mesh: Mesh): (parameters: readonly number[]) => Float64Array {
  const { nodes, totalVol } = mesh;
  const logs = nodes.map(Math.log);
  const last = logs.length - 1;
  const fixed = evenLogMasses(mesh);
  return ([logScale, logSteepness, lean, logPower]) => {
    const deviation = totalVol * Math.exp(logScale);
    const zeta = TYPICAL_STEEPNESS * Math.exp(logSteepness);
    const gamma = (Math.sqrt(zeta) * Math.cosh(lean)) / deviation;
    const [alpha, beta, delta] = [gamma * Math.cosh(lean), gamma * Math.sinh(lean), zeta / gamma];
    const mu = -(deviation ** 2) / 2 - delta * Math.sinh(lean);
    const power = TAIL_POWER * Math.exp(logPower);
    const logMasses = new Float64Array(logs.length);
    for (let node = 0; node <= last; node++) {
      const y = logs[node] - mu;
      const q = Math.sqrt(delta * delta + y * y);
      const depth = alpha * q - beta * y - zeta + power * Math.log(q / delta);
      logMasses[node] = fixed[node] - DEEPEST * Math.asinh(depth / DEEPEST);
    }
    return logMasses;
  };
}
