import { median } from './averages';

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

type Trial = Pick<Line, 'centre' | 'level' | 'slope'>;

/** Tukey's constant for 95% efficiency, over the median absolute deviation of a standard normal. */
const CUTOFF_IN_MEDIANS = 4.685 / 0.6745;
/** However well the others agree, a measurement within its tolerance is no outlier. */
const LEAST_CUTOFF = 2;
const MOST_ROUNDS = 6;
/** A round that moves the line by less than this many standard errors is the last. */
const SETTLED = 0.1;
/** The start and the cutoff only need to be roughly right, so they come from about this many points. */
const SAMPLE_SIZE = 40;
/** A median of fewer cannot outvote a wrong point. */
const LEAST_FOR_MEDIAN = 3;

/** Weighted least squares. */
export function fitLine(points: readonly Measurement[]): Line {
  return refit(points, medianLine(points), Infinity, true);
}

/**
 * Tukey's biweight from a start of medians, so that wild points get no weight. `x` must be ascending.
 * With `fixedSlope`, only the level is fitted.
 */
export function fitRobustLine(points: readonly Measurement[], fixedSlope?: number): Line {
  const stride = Math.ceil(points.length / SAMPLE_SIZE);
  const sample = stride > 1 ? points.filter((_, index) => index % stride === 0) : points;
  let trial = medianLine(sample, fixedSlope);
  for (let round = 1; ; round++) {
    const typicalMiss = median(sample.map((point) => Math.abs(residual(point, trial)) / point.tolerance));
    const line = refit(
      points,
      trial,
      Math.max(CUTOFF_IN_MEDIANS * typicalMiss, LEAST_CUTOFF),
      fixedSlope === undefined,
    );
    const shift = Math.abs(residual({ x: line.centre, y: line.level }, trial)) / line.levelError;
    const turn = Math.abs(line.slope - trial.slope) / line.slopeError;
    if (round === MOST_ROUNDS || !(shift > SETTLED || turn > SETTLED)) return line;
    trial = line;
  }
}

function residual({ x, y }: Pick<Measurement, 'x' | 'y'>, { centre, level, slope }: Trial): number {
  return y - level - slope * (x - centre);
}

/**
 * The median slope between points a third of the way apart, which is near Theil-Sen's in linear time. The level
 * is the plain median of the surer half, so that one tight wrong point cannot set it.
 */
function medianLine(points: readonly Measurement[], fixedSlope?: number): Trial {
  const gap = Math.ceil(points.length / 3);
  const slope =
    fixedSlope ?? median(points.slice(gap).map(({ x, y }, at) => (y - points[at].y) / (x - points[at].x)));
  const usual =
    points.length < 2 * LEAST_FOR_MEDIAN ? Infinity : median(points.map(({ tolerance }) => tolerance));
  const surer = points.filter(({ tolerance }) => tolerance <= usual);
  const centre = surer.at(surer.length >> 1)?.x ?? NaN;
  return { centre, level: median(surer.map(({ x, y }) => y - slope * (x - centre))), slope };
}

/** One weighted fit, as a correction to `trial`: that takes one pass, and its sums do not cancel. */
function refit(points: readonly Measurement[], trial: Trial, cutoff: number, turns: boolean): Line {
  let count = 0;
  let sum = 0;
  let sumX = 0;
  let sumR = 0;
  let sumXX = 0;
  let sumXR = 0;
  let sumRR = 0;
  for (const point of points) {
    const x = point.x - trial.centre;
    const r = point.y - trial.level - trial.slope * x;
    const miss = r / point.tolerance / cutoff;
    const rootWeight = (1 - miss * miss) / point.tolerance;
    if (!(rootWeight > 0)) continue;
    const weight = rootWeight * rootWeight;
    count++;
    sum += weight;
    sumX += weight * x;
    sumR += weight * r;
    sumXX += weight * x * x;
    sumXR += weight * x * r;
    sumRR += weight * r * r;
  }
  const spread = sumXX - (sumX * sumX) / sum;
  const turn = turns ? (sumXR - (sumX * sumR) / sum) / spread : 0;
  const squares = Math.max(sumRR - (sumR * sumR) / sum - turn * turn * spread, 0);
  const freedom = count - (turns ? 2 : 1);
  return {
    centre: trial.centre + sumX / sum,
    level: trial.level + (trial.slope * sumX + sumR) / sum,
    slope: trial.slope + turn,
    levelError: sum ** -0.5,
    slopeError: spread ** -0.5,
    scatter: freedom > 0 ? Math.sqrt(squares / freedom) : NaN,
    count,
  };
}
