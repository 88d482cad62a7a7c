import erfc from '@stdlib/math-base-special-erfc';
import erfcinv from '@stdlib/math-base-special-erfcinv';

export const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);

export function normalDensity(z: number): number {
  return Math.exp(-0.5 * z * z) / SQRT_TWO_PI;
}

/** Keeps its relative accuracy in the lower tail; use `normalCdf(-z)` for the upper. */
export function normalCdf(z: number): number {
  return 0.5 * erfc(-z * Math.SQRT1_2);
}

export function normalQuantile(probability: number): number {
  return -Math.SQRT2 * erfcinv(2 * probability);
}

const TABLE = { reach: 8, stepsPerUnit: 16 };
/** At each step, the CDF and then its slope over that step. */
let table: Float64Array | undefined;

/** Within 1e-7 and several times as fast, for inner loops. Cubic Hermite interpolation, so it is smooth too. */
export function tabulatedNormalCdf(z: number): number {
  if (!(Math.abs(z) < TABLE.reach)) return z > 0 ? 1 : 0;
  table ??= tabulate();
  const position = (z + TABLE.reach) * TABLE.stepsPerUnit;
  const step = position | 0;
  const t = position - step;
  const rise = table[2 * step + 2] - table[2 * step];
  const bend = (1 - t) * (table[2 * step + 1] - rise) + t * (rise - table[2 * step + 3]);
  return table[2 * step] + t * (rise + (1 - t) * bend);
}

function tabulate(): Float64Array {
  const { reach, stepsPerUnit } = TABLE;
  return new Float64Array(4 * reach * stepsPerUnit + 4).map((_, at) => {
    const z = (at >> 1) / stepsPerUnit - reach;
    return at % 2 === 0 ? normalCdf(z) : normalDensity(z) / stepsPerUnit;
  });
}
