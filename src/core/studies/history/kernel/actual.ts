import { evenGrid } from '../../../numeric/grid';
import { sumKernels, varianceKeepingKernels } from '../statistics/kernel-density';

/** The density of log returns at some points, and the slope of its logarithm. */
export interface DensityCurve {
  readonly density: readonly number[];
  readonly logSlope: readonly number[];
}

interface ActualDensity {
  readonly whole: DensityCurve;
  /** With each stretch of time left out in turn. */
  readonly leftOut: readonly DensityCurve[];
}

export interface Histogram {
  /** The middle of each bar. */
  readonly return: readonly number[];
  readonly density: readonly number[];
}

/** Long blocks, so that overlapping returns and spells of high volatility mostly fall within one. */
const MAX_BLOCKS = 20;
const MIN_HORIZONS_PER_BLOCK = 3;
const MAX_BARS = 80;

/** The returns come in time order. */
export function actualDensity(
  logReturns: readonly number[],
  independent: number,
  bandwidth: number,
  points: readonly number[],
): ActualDensity {
  const { centres, width } = varianceKeepingKernels(logReturns, bandwidth);
  const blockCount = Math.min(MAX_BLOCKS, Math.floor(independent / MIN_HORIZONS_PER_BLOCK));
  const edges = evenGrid(0, centres.length, blockCount + 1).map(Math.round);
  const blocks = edges.slice(1).map((end, index) => {
    const members = centres.slice(edges[index], end);
    return { count: members.length, sums: points.map((at) => sumKernels(members, width, at)) };
  });
  const curveOf = (kept: typeof blocks): DensityCurve => {
    const count = kept.reduce((total, block) => total + block.count, 0);
    const total = (point: number, name: 'sum' | 'slope'): number =>
      kept.reduce((sum, { sums }) => sum + sums[point][name], 0);
    return {
      density: points.map((_, point) => total(point, 'sum') / count),
      logSlope: points.map((_, point) => total(point, 'slope') / total(point, 'sum')),
    };
  };
  return { whole: curveOf(blocks), leftOut: blocks.map((_, index) => curveOf(blocks.toSpliced(index, 1))) };
}

/** Of simple returns, in bars of about the given width. */
export function histogram(returns: readonly number[], wantedWidth: number): Histogram {
  const low = returns.reduce((least, value) => Math.min(least, value));
  const high = returns.reduce((most, value) => Math.max(most, value));
  const width = Math.max(wantedWidth, (high - low) / MAX_BARS);
  const first = Math.floor(low / width);
  const density = new Array<number>(Math.floor(high / width) - first + 1).fill(0);
  for (const value of returns) density[Math.floor(value / width) - first] += 1 / (returns.length * width);
  return { return: density.map((_, bar) => (first + bar + 0.5) * width), density };
}
