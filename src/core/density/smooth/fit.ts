import { failure, type Result } from '../../common/result';
import type { LeftOut, Observation, PricedSlice } from '../../market/types';
import { median } from '../../numeric/averages';
import type { Distribution } from '../types';
import { fitBackbone } from './backbone';
import { splineDistribution } from './distribution';
import { buildMesh, isOnMesh, positionOf } from './mesh';
import { prepareProbes, probePrice } from './probes';
import { priorFamily } from './prior';
import { descend, shapeOf, type Shape, type Solution } from './solver';
import { hasBid, missOf, targetOf } from './targets';
import { quoteTerm } from './terms';

export interface SmoothFit {
  readonly distribution: Distribution;
  readonly parameters: Readonly<Record<string, number>>;
  readonly used: readonly Observation[];
  readonly dropped: readonly LeftOut[];
  readonly notes: readonly string[];
}

const LEAST_STRIKES = 3;
const LEAST_NOISE = 0.33;
const STIFFEST = 10;
const LOOSEST = 1e-5;
const RUNG = 5;
const PATIENCE = 2;
const WALL = 400;

export function fitSmooth(priced: PricedSlice, observations: readonly Observation[]): Result<SmoothFit> {
  const all = observations.flatMap((observation) => targetOf(observation, priced) ?? []);
  const bid = all.filter(hasBid);
  if (new Set(bid.map(({ strike }) => strike)).size < LEAST_STRIKES) {
    return failure('Fewer than three strikes have a bid above intrinsic value.');
  }
  const mesh = buildMesh(priced.atmTotalVol, bid[0].strike, bid[bid.length - 1].strike);
  const targets = all.filter(({ strike }) => isOnMesh(mesh, strike));
  const probes = prepareProbes(
    mesh,
    targets.map(({ strike }) => strike),
  );
  const backbone = fitBackbone(mesh, targets);
  const quoted = [positionOf(bid[0].strike, mesh.totalVol), positionOf(bid[bid.length - 1].strike, mesh.totalVol)] as const;
  const priorAt = priorFamily(mesh, backbone, quoted);
  const noiseOf = ({ prices }: Shape): number => {
    const misses = targets.flatMap((target, probe) =>
      hasBid(target) ? Math.abs(missOf(target, Math.log(probePrice(probes, probe, prices)))) : [],
    );
    return Math.max(LEAST_NOISE, 1.2 * median(misses));
  };

  let shape = shapeOf(mesh, backbone.slice());
  let best: { solution: Solution; score: number; stiffness: number; noise: number } | undefined;
  for (let stiffness = STIFFEST; stiffness > LOOSEST; stiffness /= RUNG) {
    const noise = noiseOf(shape);
    const roughness = priorAt(stiffness);
 const terms = [quoteTerm(targets, probes, noise), roughness];
    const solution = descend(mesh, terms, shape);
    if (!solution) continue;
    shape = solution.shape;
    const score =
      solution.cost +
      solution.curvature.logDeterminant -
      roughness.logDeterminant +
      2 * bid.length * Math.log(noise);
    if (!best || score < best.score) best = { solution, score, stiffness, noise };
    else if (noise === LEAST_NOISE && stiffness < 0.01 && score > best.score + PATIENCE) break;
  }
  if (!best) return failure('No distribution comes near these quotes.');
  const { stiffness, noise } = best;
  const terms = [
    quoteTerm(targets, probes, noise, noise < 1 ? WALL : 0),
    priorAt(stiffness),
  ];
  const solution = descend(mesh, terms, best.solution.shape) ?? best.solution;
  return {
    distribution: splineDistribution(mesh, solution.shape.masses, priced.forward.value),
    parameters: { stiffness, noise },
    used: targets.map(({ observation }) => observation),
    dropped: [],
    notes: [],
  };
}
