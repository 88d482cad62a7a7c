// Refits one expiry so that its prices lie above those of the expiry before and under those of later ones.
import { splineDistribution } from './distribution';
import { countHumps, humpLimit } from './humps';
import { isOnMesh, spreadOf, type Mesh } from './mesh';
import { keepsInsideSpreads, termsOf, type Model } from './model';
import { addProbe, prepareProbes, probePrice, type Probes } from './probes';
import { shapeOf, type Shape } from './shape';
import { descend, type Term } from './solver';
import type { Ceiling } from './term-structure';

/** Log prices over the forward, at each of the levels. */
export interface Corridor {
  readonly levels: readonly number[];
  /** The expiry before, and its curve. */
  readonly previous: Model;
  readonly floor: Float64Array;
  readonly ceiling: Ceiling;
}

/** One-sided limits on the prices at some strikes. */
interface Limits {
  readonly probes: Probes;
  /** 1 for ceilings, -1 for floors. */
  readonly side: 1 | -1;
  readonly prices: readonly number[];
  /** In log price. */
  readonly errors: readonly number[];
}

/** Prices below this share of the forward are not compared. */
export const LOG_NEGLIGIBLE = Math.log(1e-12);
/** A floor above this, beyond the end of the mesh, is an arbitrage that no refit can remove. */
const LOG_UNREACHABLE = Math.log(1e-10);
/** The gap in log price kept above the floor, so that curves cannot cross between levels. It grows in the tails. */
const LEAST_GAP = 2e-4;
/** The share of the gap that may be used up. */
const LEEWAY = 0.7;
/** The floor hardens in rounds, from this error in log price. */
const SOFTEST = 0.01;
const HARDENING = 6;
const MAX_ROUNDS = 8;
/** A refit this many times dearer or fatter than it need be has failed, and would push up every later one. */
const RUNAWAY = { price: 1.25, fourthMoment: 20 };
/** A stiff prior would rather bend the body than raise a tail by this factor, so it is loosened. */
const LONG_LIFT = 100;
const YIELDING_STIFFNESS = 0.003;
const BORROWED_SHARE = 0.3;
const HEAVIEST_BORROWED_MASS = 1e-3;
const HUMP_SLOPE_ERROR = 0.03;
const LEAST_SLOPE_ERROR = 0.003;

/** The same model if it crosses neither limit. Null if no refit could be brought above the floor. */
export function keepWithin(
  model: Model,
  { levels, previous, floor, ceiling }: Corridor,
  isOutvoted: boolean,
): Model | null {
  const { mesh } = model;
  if (levels.some((level, index) => !isOnMesh(mesh, level) && floor[index] > LOG_UNREACHABLE)) return null;
  const peak = Math.max(...floor);
  // Curves through noisy prices bend more between the levels, and can spare a wider gap.
  const leastGap = LEAST_GAP * Math.max(1, model.noise, previous.noise);
  const gaps = floor.map((logPrice) => leastGap * (1 + (peak - logPrice) ** 2));
  const raised = floor.map((logPrice, level) =>
    logPrice > LOG_NEGLIGIBLE ? logPrice + gaps[level] : -Infinity,
  );
  const floors = limitsOn(mesh, levels, -1, raised, gaps);
  const ceilings = limitsOn(mesh, levels, 1, ceiling.logPrices, ceiling.errors);
  const clearsFloor = (shape: Shape): boolean => worstExcess(floors, shape) <= LEEWAY;
  if (clearsFloor(model.shape) && worstExcess(ceilings, model.shape) <= LEEWAY) return model;

  const dearest = Math.max(Math.exp(peak), ...model.shape.prices);
  const fattest = Math.max(fourthMoment(previous.mesh, previous.shape), fourthMoment(mesh, model.shape));
  const hasRunAway = (shape: Shape): boolean =>
    Math.max(...shape.prices) > RUNAWAY.price * dearest ||
    fourthMoment(mesh, shape) > RUNAWAY.fourthMoment * fattest;

  let shape = withTailsOf(previous, model);
  const lift = Math.max(
    ...shape.prices.map((price, node) =>
      Math.log(price) > LOG_NEGLIGIBLE ? price / model.shape.prices[node] : 0,
    ),
  );
  const yields = !isOutvoted && lift > LONG_LIFT;
  const stiffness = yields ? Math.min(model.stiffness, YIELDING_STIFFNESS) : model.stiffness;
  const terms = termsOf({ ...model, stiffness }, keepsInsideSpreads(model) && !isOutvoted);
  terms.push(limitTerm(ceilings, ceilings.errors));
  const humps = countHumps(mesh, model.shape);
  let cleared: Model | null = null;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const hardness = HARDENING ** round;
    const floorErrors = floors.errors.map((gap) => Math.max(gap, SOFTEST) / hardness);
    const limited = [...terms, limitTerm(floors, floorErrors)];
    // An expiry that has far to go must first find out where its hump will be.
    if (isOutvoted && round === 0) shape = descend(mesh, limited, shape)?.shape ?? shape;
    limited.push(humpLimit(mesh, shape, humps, Math.max(HUMP_SLOPE_ERROR / hardness, LEAST_SLOPE_ERROR)));
    shape = descend(mesh, limited, shape)?.shape ?? shape;
    if (!clearsFloor(shape) || hasRunAway(shape)) continue;
    if (countHumps(mesh, shape) <= humps) return { ...model, shape, stiffness };
    if (cleared) break;
    cleared = { ...model, shape, stiffness };
  }
  return cleared;
}

/** A start from which no price has far to rise. From a much thinner tail, the search would inflate the body. */
function withTailsOf(previous: Model, { mesh, shape }: Model): Shape {
  const earlier = splineDistribution(previous.mesh, previous.shape, 1);
  const logMasses = shape.logMasses.map((own, node) => {
    const mass = Math.min(earlier.density(mesh.nodes[node]) * spreadOf(mesh, node), HEAVIEST_BORROWED_MASS);
    return Math.max(own, Math.log(mass * BORROWED_SHARE));
  });
  return shapeOf(mesh, logMasses);
}

function fourthMoment({ nodes }: Mesh, { masses }: Shape): number {
  return masses.reduce((total, mass, node) => total + mass * (nodes[node] - 1) ** 4, 0);
}

function limitsOn(
  mesh: Mesh,
  levels: readonly number[],
  side: 1 | -1,
  logPrices: Float64Array,
  errors: Float64Array,
): Limits {
  const limited = [...levels.keys()].filter(
    (level) => Number.isFinite(logPrices[level]) && isOnMesh(mesh, levels[level]),
  );
  return {
    probes: prepareProbes(
      mesh,
      limited.map((level) => levels[level]),
    ),
    side,
    prices: limited.map((level) => Math.exp(logPrices[level])),
    errors: limited.map((level) => errors[level]),
  };
}

/** In standard errors. */
function worstExcess({ probes, side, prices, errors }: Limits, shape: Shape): number {
  let worst = 0;
  for (let probe = 0; probe < prices.length; probe++) {
    const excess = side * Math.log(probePrice(probes, probe, shape.prices) / prices[probe]);
    worst = Math.max(worst, excess / errors[probe]);
  }
  return worst;
}

function limitTerm({ probes, side, prices }: Limits, errors: readonly number[]): Term {
  return {
    over: 'prices',
    cost(shape, equations) {
      let total = 0;
      for (let probe = 0; probe < prices.length; probe++) {
        const price = probePrice(probes, probe, shape.prices);
        if (side * (price - prices[probe]) <= 0) continue;
        const excess = Math.log(price / prices[probe]);
        const weight = 1 / (errors[probe] * errors[probe]);
        total += weight * excess * excess;
        if (equations)
          addProbe(equations, probes, probe, (weight * excess) / price, weight / (price * price));
      }
      return total;
    },
  };
}
