// What the fit believes before it sees the quotes: a smooth departure from a reference log density.
import { choleskyFactor } from '../../numeric/cholesky';
import { evenLogMasses } from './backbone';
import type { Mesh } from './mesh';
import type { Term } from './solver';

const SLOPE_WEIGHT = 0.1;
const BEND_WEIGHT = 1;
const L_SLOPE = 0.1;
const L_BEND = 0.3;
const L_TWIST = 0.01;
const R_SLOPE = 0.03;
const R_BEND = 0.1;
const R_TWIST = 0.01;
const L_START = 1.1;
const R_START = 1.1;
const TAIL_RAMP = 0.15;
const LOOSE_DEPTH = 8;
const LOOSE_POWER = 2;
const L_POWER = 3;
const R_POWER = 6;
const L_RATE = 1.2;
const R_RATE = 4;
const L_VOLRATE = 0.02;
const R_VOLRATE = 0.02;
const WING_CORE = 1;
const HALF_TRUST = 0.05;
const HIGHEST_ORDER = 3;

export interface Prior extends Term {
  readonly logDeterminant: number;
}

export function priorFamily(
  mesh: Mesh,
  backbone: Float64Array,
  [low, high]: readonly [number, number],
): (stiffness: number) => Prior {
  const { positions, nodes, totalVol } = mesh;
  const size = positions.length;
  const peak = Math.max(...backbone);
  const wings = evenLogMasses(mesh).map((even, node) => {
    const x = Math.log(nodes[node]);
    const q = Math.hypot(WING_CORE, x / totalVol);
    const [power, rate, volRate] = x < 0 ? [L_POWER, L_RATE, L_VOLRATE] : [R_POWER, R_RATE, R_VOLRATE];
    return even - power * Math.log(q / WING_CORE) - (rate * totalVol + volRate) * (q - WING_CORE);
  });
  const loose = backbone.map((value) => 1 / (1 + ((peak - value) / LOOSE_DEPTH) ** LOOSE_POWER));
  const inner = roughnessMatrix(mesh, (order, first) => [SLOPE_WEIGHT, BEND_WEIGHT, 1][order - 1] * Math.sqrt(loose[first] * loose[first + order]));
  const outer = roughnessMatrix(mesh, (order, first) => {
    const at = (positions[first] + positions[first + order]) / 2;
    const beyond = at < 0 ? low - at - L_START + 1 : at - high - R_START + 1;
    return (at < 0 ? [L_SLOPE, L_BEND, L_TWIST] : [R_SLOPE, R_BEND, R_TWIST])[order - 1] / (1 + Math.exp(-beyond / TAIL_RAMP));
  });

  return (stiffness) => {
    const trust = 1 / (1 + (HALF_TRUST / stiffness) ** 2);
    const reference = backbone.map((value, node) => {
      const [a, b] = [value + Math.log(trust), wings[node]];
      return trust * value + (1 - trust) * b + 0 * a;
    });
    const matrix = new Float64Array(size * size);
    for (let index = 0; index < matrix.length; index++) matrix[index] = stiffness * inner[index] + outer[index];
    const factor = matrix.slice();
    factor[(size >> 1) * (size + 1)] += 1;
    choleskyFactor(factor, size);
    let logDeterminant = 0;
    for (let node = 0; node < size; node++) logDeterminant += 2 * Math.log(factor[node * (size + 1)]);
    return {
      over: 'logMasses',
      logDeterminant,
      cost({ logMasses }, equations) {
        let total = 0;
        for (let row = 0; row < size; row++) {
          let pull = 0;
          const last = Math.min(row + HIGHEST_ORDER, size - 1);
          for (let column = Math.max(row - HIGHEST_ORDER, 0); column <= last; column++) {
            const entry = matrix[row * size + column];
            pull += entry * (logMasses[column] - reference[column]);
            if (equations) equations.hessian[row * size + column] += entry;
          }
          if (equations) equations.gradient[row] += pull;
          total += pull * (logMasses[row] - reference[row]);
        }
        return total;
      },
    };
  };
}

function roughnessMatrix({ positions }: Mesh, weightOf: (order: number, first: number) => number): Float64Array {
  const size = positions.length;
  const matrix = new Float64Array(size * size);
  const stencil = new Float64Array(HIGHEST_ORDER + 1);
  for (let order = 1, factorial = 1; order <= HIGHEST_ORDER; factorial *= ++order) {
    for (let first = 0; first + order < size; first++) {
      stencil.fill(factorial);
      for (let own = 0; own <= order; own++) {
        for (let other = 0; other <= order; other++) {
          if (other !== own) stencil[own] /= positions[first + own] - positions[first + other];
        }
      }
      const weight = (weightOf(order, first) * (positions[first + order] - positions[first])) / order;
      for (let row = 0; row <= order; row++) {
        for (let column = 0; column <= order; column++) {
          matrix[(first + row) * size + first + column] += weight * stencil[row] * stencil[column];
        }
      }
    }
  }
  return matrix;
}
