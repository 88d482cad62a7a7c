import { PRICE_DEGREE, splineWeights, type Mesh } from './mesh';
import type { Equations } from './solver';

const PROBE_WIDTH = PRICE_DEGREE + 1;

/** Strikes on a mesh, prepared so that pricing one takes six multiplications. */
export interface Probes {
  /** The first of the nodes that each strike's price depends on. */
  readonly firstNodes: Int32Array;
  /** `PROBE_WIDTH` to a strike. */
  readonly weights: Float64Array;
  /** What parity adds where some of those nodes lie across the forward. */
  readonly offsets: Float64Array;
}

export function prepareProbes(mesh: Mesh, strikes: readonly number[]): Probes {
  const firstNodes = new Int32Array(strikes.length);
  const weights = new Float64Array(strikes.length * PROBE_WIDTH);
  const offsets = new Float64Array(strikes.length);
  const own = new Float64Array(PROBE_WIDTH);
  strikes.forEach((strike, probe) => {
    firstNodes[probe] = splineWeights(mesh, PRICE_DEGREE, strike, own);
    for (let index = 0; index < PROBE_WIDTH; index++) {
      const fromForward = mesh.nodes[firstNodes[probe] + index] - 1;
      weights[probe * PROBE_WIDTH + index] = own[index];
      offsets[probe] += own[index] * Math.max(strike < 1 ? fromForward : -fromForward, 0);
    }
  });
  return { firstNodes, weights, offsets };
}

/** The out-of-the-money option at one of the strikes, from a shape's `prices`. */
export function probePrice(
  { firstNodes, weights, offsets }: Probes,
  probe: number,
  prices: Float64Array,
): number {
  let price = offsets[probe];
  for (let index = 0; index < PROBE_WIDTH; index++) {
    price += weights[probe * PROBE_WIDTH + index] * prices[firstNodes[probe] + index];
  }
  return price;
}

/** Adds a cost's half slope `pull` and half curvature `weight`, both in the price at one of the strikes. */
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
