import { median, weightedMedian } from './averages';

export interface Measurement {
  readonly x: number;
  readonly y: number;
  /** How far `y` may be from the truth. */
  readonly tolerance: number;
}

/** y = level + slope · (x - centre). The centre is the weighted mean of x, so the two errors are independent. */
export interface Line {
  readonly centre: number;
  readonly level: number;
  readonly slope: number;
  /** Standard errors if each residual's standard deviation were its tolerance. */
  readonly levelError: number;
  readonly slopeError: number;
  /** The residuals' actual standard deviation, in tolerances. NaN with no degree of freedom. */
  readonly scatter: number;
  /** How many measurements have any weight. */
  readonly count: number;
}

/** Tukey's constant for 95% efficiency, over the median absolute deviation of a standard normal. */
const CUTOFF_IN_MEDIANS = 4.685 / 0.6745;
/** However well the others agree, a measurement within its tolerance is no outlier. */
const LEAST_CUTOFF = 2;
const ROUNDS = 5;

/** Weighted least squares. With `fixedSlope`, only the level is fitted. */
export function fitLine(points: readonly Measurement[], fixedSlope?: number, trust?: Float64Array): Line {
  const weights = new Float64Array(points.length);
  let [total, sumX, sumY, count] = [0, 0, 0, 0];
  for (let index = 0; index < points.length; index++) {
    const { x, y, tolerance } = points[index];
    const weight = (weights[index] = (trust ? trust[index] : 1) / (tolerance * tolerance));
    total += weight;
    sumX += weight * x;
    sumY += weight * y;
    if (weight > 0) count++;
  }
  const centre = sumX / total;
  const level = sumY / total;

  let [spread, covariation] = [0, 0];
  for (let index = 0; index < points.length; index++) {
    const offset = points[index].x - centre;
    spread += weights[index] * offset * offset;
    covariation += weights[index] * offset * (points[index].y - level);
  }
  const slope = fixedSlope ?? covariation / spread;

  let squares = 0;
  for (let index = 0; index < points.length; index++) {
    squares += weights[index] * (points[index].y - level - slope * (points[index].x - centre)) ** 2;
  }
  const freedom = count - (fixedSlope === undefined ? 2 : 1);
  const scatter = freedom > 0 ? Math.sqrt(squares / freedom) : NaN;
  return { centre, level, slope, levelError: total ** -0.5, slopeError: spread ** -0.5, scatter, count };
}

/** Tukey's biweight from a start of medians, so that wild points get no weight. `x` must be ascending. */
export function fitRobustLine(points: readonly Measurement[], fixedSlope?: number): Line {
  const slope = fixedSlope ?? medianSlope(points);
  const intercepts = points.map(({ x, y }) => y - slope * x);
  // The better half weigh the same, so that one tight wrong point cannot be the median alone.
  const usual = median(points.map(({ tolerance }) => tolerance));
  const level = weightedMedian(
    intercepts,
    points.map(({ tolerance }) => 1 / Math.max(tolerance, usual)),
  );

  const misses = new Float64Array(points.length);
  const refit = (line: Pick<Line, 'centre' | 'level' | 'slope'>): Line => {
    for (let index = 0; index < points.length; index++) {
      const { x, y, tolerance } = points[index];
      misses[index] = Math.abs(y - line.level - line.slope * (x - line.centre)) / tolerance;
    }
    const cutoff = Math.max(CUTOFF_IN_MEDIANS * median(misses), LEAST_CUTOFF);
    for (let index = 0; index < points.length; index++) {
      misses[index] = Math.max(1 - (misses[index] / cutoff) ** 2, 0) ** 2;
    }
    return fitLine(points, fixedSlope, misses);
  };
  let line = refit({ centre: 0, level, slope });
  for (let round = 1; round < ROUNDS; round++) line = refit(line);
  return line;
}

/** The median slope between points a third of the way apart: near Theil-Sen's, in linear time. */
function medianSlope(points: readonly Measurement[]): number {
  const gap = Math.ceil(points.length / 3);
  return median(points.slice(gap).map(({ x, y }, index) => (y - points[index].y) / (x - points[index].x)));
}
