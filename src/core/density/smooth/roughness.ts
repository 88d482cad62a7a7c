import type { Mesh } from './mesh';

/** The weights of the squared first, second and third derivatives in position. */
const SLOPE_WEIGHT = 0.1;
const BEND_WEIGHT = 1;
const TWIST_WEIGHT = 1;
/** Where the backbone lies this far below its peak, in log mass, a departure from it costs half as much. */
const LOOSE_DEPTH = 8;
const LOOSE_POWER = 2;

export const ROUGHNESS_REACH = 3;

/** The banded matrix R for which gᵀRg is the roughness of a departure g from the backbone's log masses. */
export function roughnessMatrix({ positions }: Mesh, backbone: Float64Array): Float64Array {
  const size = positions.length;
  const matrix = new Float64Array(size * size);
  const peak = Math.max(...backbone);
  let stencils = Array.from(positions, () => [1]);
  [SLOPE_WEIGHT, BEND_WEIGHT, TWIST_WEIGHT].forEach((orderWeight, index) => {
    const order = index + 1;
    stencils = stencils.slice(1).map((next, first) => {
      const step = (positions[first + order] - positions[first]) / order;
      const stencil = [0, ...next].map((value, at) => (value - (stencils[first][at] ?? 0)) / step);
      const depth = peak - (backbone[first] + backbone[first + order]) / 2;
      const weight = (orderWeight * step) / (1 + (depth / LOOSE_DEPTH) ** LOOSE_POWER);
      for (let row = 0; row <= order; row++) {
        for (let column = 0; column <= order; column++) {
          matrix[(first + row) * size + first + column] += weight * stencil[row] * stencil[column];
        }
      }
      return stencil;
    });
  });
  return matrix;
}
