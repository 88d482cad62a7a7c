// What a fit believes before it sees the quotes: that the log masses depart smoothly from a reference.
import { discretiser } from './backbone';
import type { Mesh } from './mesh';
import type { Shape } from './shape';
import type { Term } from './solver';

export interface Prior extends Term {
  readonly logDeterminant: number;
}

/** The prior at any stiffness. A stiff one keeps to the backbone. */
export type PriorFamily = (stiffness: number) => Prior;

const HIGHEST_ORDER = 3;
const SLOPE_WEIGHT = 0.1;
const BEND_WEIGHT = 0.33;
/** Where the backbone lies this far below its peak, in log mass, a departure from it costs half as much. */
const LOOSE_DEPTH = 3;
/** At this stiffness the reference lies halfway between the backbone and the wings. */
const HALF_TRUST = 0.05;
const L_SLOPE = 0.011;
const L_BEND = 0.1;
const L_TWIST = 0.0033;
const R_SLOPE = 0.03;
const R_BEND = 0.19;
const R_TWIST = 0.03;
const L_START = 1.6;
const R_START = 1.4;
const TAIL_RAMP = 0.15;
const L_POWER = 2.3;
const R_POWER = 9.9;
const L_RATE = 1;
const R_RATE = 5.1;
const VOL_RATE = 0.02;
const WING_CORE = 1.3;

/** `quoted` holds the positions of the lowest and the highest strike with a bid. */
export function priorFamily(mesh: Mesh, backbone: Shape, quoted: readonly [number, number]): PriorFamily {
  const { positions, totalVol } = mesh;
  const { logMasses } = backbone;
  const peak = Math.max(...logMasses);
  const everywhere = roughness(mesh, (first, last) => {
    const depth = peak - (logMasses[first] + logMasses[last]) / 2;
    return [SLOPE_WEIGHT, BEND_WEIGHT, 1][last - first - 1] / (1 + (depth / LOOSE_DEPTH) ** 2);
  });
  const beyondQuotes = roughness(mesh, (first, last) => {
    const at = (positions[first] + positions[last]) / 2;
    const beyond = at < 0 ? quoted[0] - at - L_START + 1 : at - quoted[1] - R_START + 1;
    return (
      (at < 0 ? [L_SLOPE, L_BEND, L_TWIST] : [R_SLOPE, R_BEND, R_TWIST])[last - first - 1] /
      (1 + Math.exp(-beyond / TAIL_RAMP))
    );
  });
  const wings = discretiser(mesh)((x) => {
    const q = Math.hypot(WING_CORE, x / totalVol);
    const [power, rate] = x < 0 ? [L_POWER, L_RATE] : [R_POWER, R_RATE];
    return -power * Math.log(q / WING_CORE) - (rate * totalVol + VOL_RATE) * (q - WING_CORE);
  });

  return (stiffness) => {
    const trust = 1 / (1 + (HALF_TRUST / stiffness) ** 2);
    return gaussianPrior(
      wings.map((wing, node) => wing + trust * (logMasses[node] - wing)),
      everywhere.map((entry, index) => stiffness * entry + beyondQuotes[index]),
    );
  };
}

const BAND = HIGHEST_ORDER + 1;

/**
 * The weighted integral of the squared first three derivatives in position, as the lower band of a symmetric
 * matrix: entry `row · BAND + lag` couples a node with the one `lag` before it.
 */
function roughness({ positions }: Mesh, weightOf: (first: number, last: number) => number): Float64Array {
  const band = new Float64Array(positions.length * BAND);
  const stencil = new Float64Array(BAND);
  for (let order = 1, factorial = 1; order <= HIGHEST_ORDER; factorial *= ++order) {
    for (let first = 0; first + order < positions.length; first++) {
      const weight = (weightOf(first, first + order) * (positions[first + order] - positions[first])) / order;
      for (let own = 0; own <= order; own++) {
        stencil[own] = factorial;
        for (let other = 0; other <= order; other++) {
          if (other !== own) stencil[own] /= positions[first + own] - positions[first + other];
        }
        for (let lag = 0; lag <= own; lag++)
          band[(first + own) * BAND + lag] += weight * stencil[own] * stencil[own - lag];
      }
    }
  }
  return band;
}

function gaussianPrior(reference: Float64Array, band: Float64Array): Prior {
  const size = reference.length;
  return {
    over: 'logMasses',
    logDeterminant: logDeterminantOf(band, size),
    cost({ logMasses }, equations) {
      let total = 0;
      for (let row = 0; row < size; row++) {
        const departure = logMasses[row] - reference[row];
        for (let column = Math.max(row - HIGHEST_ORDER, 0); column <= row; column++) {
          const entry = band[row * BAND + row - column];
          const pull = entry * (logMasses[column] - reference[column]);
          total += (column < row ? 2 : 1) * pull * departure;
          if (!equations) continue;
          equations.hessian[row * size + column] += entry;
          equations.gradient[row] += pull;
          if (column < row) equations.gradient[column] += entry * departure;
        }
      }
      return total;
    },
  };
}

/** By a banded LDLᵀ. Adding a constant costs nothing, so the last pivot is zero and is left out. */
function logDeterminantOf(band: Float64Array, size: number): number {
  const rest = band.slice();
  let total = 0;
  for (let pivot = 0; pivot < size - 1; pivot++) {
    total += Math.log(rest[pivot * BAND]);
    for (let row = pivot + 1; row < Math.min(pivot + BAND, size); row++) {
      const share = rest[row * BAND + row - pivot] / rest[pivot * BAND];
      for (let column = pivot + 1; column <= row; column++) {
        rest[row * BAND + row - column] -= share * rest[column * BAND + column - pivot];
      }
    }
  }
  return total;
}
