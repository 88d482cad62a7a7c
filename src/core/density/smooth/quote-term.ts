import { addProbe, prepareProbes, probePrice, type Probes } from './probes';
import type { Mesh } from './mesh';
import type { Shape } from './shape';
import type { Term } from './solver';
import { hasBid, missOf, roomFor, type Target } from './targets';

/** The quotes of one expiry, ready to be priced on a mesh. */
export interface Board {
  readonly targets: readonly Target[];
  readonly probes: Probes;
}

/** Beyond this many times the noise, a miss costs only logarithmically more: the quote may be stale. */
const OUTLIER_NOISES = 3;
/** A steep wall starts just inside the bid and the ask, and gives way to a quote that cannot be met. */
const WALL_START = 0.85;
const WALL_THICKNESS = 0.45;
const WALL_WEIGHT = 400;

export function boardOf(mesh: Mesh, targets: readonly Target[]): Board {
  return {
    targets,
    probes: prepareProbes(
      mesh,
      targets.map(({ strike }) => strike),
    ),
  };
}

export function outermostBids({ targets }: Board): [Target, Target] {
  const bids = targets.filter(hasBid);
  return [bids[0], bids[bids.length - 1]];
}

/** For each quote, -1 at the bid, 0 at the mid and 1 at the ask. */
export function missesOf({ targets, probes }: Board, { prices }: Shape): number[] {
  return targets.map((target, probe) => missOf(target, Math.log(probePrice(probes, probe, prices))));
}

/** The misses of the quotes, with `noise` their standard deviation in half-spreads. */
export function quoteTerm({ targets, probes }: Board, noise: number, walled: boolean): Term {
  const limit = OUTLIER_NOISES * noise;
  const precision = 1 / noise ** 2;
  return {
    over: 'prices',
    cost({ prices }, equations) {
      let total = 0;
      for (let probe = 0; probe < targets.length; probe++) {
        const price = probePrice(probes, probe, prices);
        const logPrice = Math.log(price);
        const room = roomFor(targets[probe], logPrice);
        if (room === Infinity) continue;
        const miss = (logPrice - targets[probe].logMid) / room;
        const size = Math.abs(miss);
        total += precision * robustSquare(size, limit);
        let weight = precision * robustWeight(size, limit);
        let pull = weight * miss;
        if (walled && size > WALL_START) {
          const depth = size - WALL_START;
          const wallWeight = WALL_WEIGHT * robustWeight(depth, WALL_THICKNESS);
          total += WALL_WEIGHT * robustSquare(depth, WALL_THICKNESS);
          pull += wallWeight * depth * Math.sign(miss);
          weight += wallWeight;
        }
        const slope = 1 / (room * price);
        if (equations) addProbe(equations, probes, probe, pull * slope, weight * slope * slope);
      }
      return total;
    },
  };
}

/** The square up to `limit`, continued smoothly as a logarithm. */
function robustSquare(size: number, limit: number): number {
  return size <= limit ? size * size : limit * limit * (1 + 2 * Math.log(size / limit));
}

/** The weight at which a plain square has the slope of `robustSquare`. */
function robustWeight(size: number, limit: number): number {
  return size <= limit ? 1 : (limit * limit) / (size * size);
}
