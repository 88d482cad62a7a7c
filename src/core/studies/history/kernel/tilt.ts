// Under power utility with relative risk aversion γ, the real-world density is the risk-neutral one times
// price^γ, scaled to area 1 (Bliss and Panigirtzoglou 2004). Here x = ln(price / forward).

import { clamp, lowerBound } from '../../../numeric/grid';
import type { DistributionTable } from '../digest/types';

/** The tilted probability of each cell between two of a table's points. A γ of 0 tilts nothing. */
export class Tilted {
  private readonly middles: Float64Array;
  private readonly masses: Float64Array;
  private readonly total: number;

  constructor(
    private readonly table: DistributionTable,
    private readonly riskAversion: number,
  ) {
    const { x, cdf } = table;
    this.middles = new Float64Array(x.length - 1).map((_, cell) => (x[cell] + x[cell + 1]) / 2);
    this.masses = this.middles.map(
      (middle, cell) => (cdf[cell + 1] - cdf[cell]) * Math.exp(riskAversion * middle),
    );
    this.total = this.masses.reduce((sum, mass) => sum + mass, 0);
  }

  /** Of x, at one of the table's points. */
  density(point: number): number {
    return (this.table.density[point] * Math.exp(this.riskAversion * this.table.x[point])) / this.total;
  }

  cdf(x: number): number {
    const points = this.table.x;
    const cell = clamp(lowerBound(points, x) - 1, 0, this.masses.length - 1);
    const share = clamp((x - points[cell]) / (points[cell + 1] - points[cell]), 0, 1);
    const below = this.masses.subarray(0, cell).reduce((sum, mass) => sum + mass, 0);
    return clamp((below + share * this.masses[cell]) / this.total, 0, 1);
  }

  meanOf(valueAt: (x: number) => number): number {
    return this.masses.reduce((sum, mass, cell) => sum + mass * valueAt(this.middles[cell]), 0) / this.total;
  }

  /** The share that lies in the outermost cells. If it is not small, the tilt has outrun the table. */
  get edgeMass(): number {
    return (Math.abs(this.masses[0]) + Math.abs(this.masses[this.masses.length - 1])) / Math.abs(this.total);
  }
}

const MAX_EDGE_MASS = 1e-3;

/** Null where the tail is so heavy that the result would rest on prices that the market all but rules out. */
export function tilt(table: DistributionTable, riskAversion: number): Tilted | null {
  const tilted = new Tilted(table, riskAversion);
  const limit = Math.max(MAX_EDGE_MASS, 2 * new Tilted(table, 0).edgeMass);
  return riskAversion < table.tailIndex && tilted.edgeMass <= limit ? tilted : null;
}
