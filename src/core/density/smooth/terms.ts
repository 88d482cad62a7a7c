import { PROBE_WIDTH, probePrice, type Probes } from './probes';
import type { Equations, Term } from './solver';
import { roomFor, type Target } from './targets';

/** Beyond this many times the noise, a miss costs only logarithmically more: the quote may be stale. */
const OUTLIER_NOISES = 3;
/** The wall stands just inside the bid and the ask. */
const WALL_START = 0.85;
const WALL_END = 1.3;

/** The misses of the quotes, with `noise` their standard deviation in half-spreads. */
export function quoteTerm(targets: readonly Target[], probes: Probes, noise: number, wall = 0): Term {
  const limit = OUTLIER_NOISES * noise;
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
        let weight = 1 / noise ** 2;
        if (size <= limit) total += weight * miss * miss;
        else {
          total += OUTLIER_NOISES ** 2 * (1 + 2 * Math.log(size / limit));
          weight *= (limit / size) ** 2;
        }
        let pull = weight * miss;
        if (wall > 0 && size > WALL_START) {
          const [over, most] = [size - WALL_START, WALL_END - WALL_START];
          const wallWeight = over <= most ? wall : wall * (most / over) ** 2;
          total += over <= most ? wall * over * over : wall * most * most * (1 + 2 * Math.log(over / most));
          pull += wallWeight * over * Math.sign(miss);
          weight += wallWeight;
        }
        if (equations)
          addProbe(equations, probes, probe, pull / (room * price), weight / (room * price) ** 2);
      }
      return total;
    },
  };
}

export function addProbe(
  { gradient, hessian }: Equations,
  { firstNodes, weights }: Probes,
  probe: number,
  pull: number,
  weight: number,
): void {
  const first = firstNodes[probe];
  const start = probe * PROBE_WIDTH;
  for (let row = 0; row < PROBE_WIDTH; row++) {
    gradient[first + row] += pull * weights[start + row];
    const rowWeight = weight * weights[start + row];
    const rowStart = (first + row) * gradient.length + first;
    for (let column = 0; column < PROBE_WIDTH; column++)
      hessian[rowStart + column] += rowWeight * weights[start + column];
  }
}

