import { sumBy } from '../../../numeric/averages';
import { dot } from '../../../numeric/dot';
import { addOuter, solve } from './linear';
import { fTest, type Test } from './p-values';

type Sample = readonly (readonly number[])[];

interface Mean {
  readonly value: readonly number[];
  readonly covariance: Float64Array;
  readonly degrees: number;
}

const MOST_SLOW_POINTS = 12;

/**
 * A few points with the series' mean and its slowest cosine waves. They are nearly independent even where one
 * day is much like the next: their covariance is the long-run estimate of Lazarus, Lewis, Stock and Watson (2018).
 */
export function slowPoints(series: Sample): Sample {
  if (series.length <= MOST_SLOW_POINTS) return series;
  const wave = (order: number, at: number, length: number): number =>
    Math.cos((Math.PI * order * (at + 0.5)) / length);
  const amplitudes = Array.from({ length: MOST_SLOW_POINTS }, (_, order) =>
    average(
      series.map((vector, day) =>
        vector.map((value) => (order === 0 ? 1 : 2) * value * wave(order, day, series.length)),
      ),
    ),
  );
  return amplitudes.map((vector, at) =>
    vector.map((_, index) =>
      sumBy(amplitudes.keys(), (order) => amplitudes[order][index] * wave(order, at, MOST_SLOW_POINTS)),
    ),
  );
}

function average(sample: Sample): number[] {
  return sample[0].map((_, index) => sumBy(sample, (vector) => vector[index]) / sample.length);
}

/**
 * Hotelling's T², as an F statistic: is the vectors' mean zero? `resolution` is added to each standard
 * error in quadrature, so that a difference too small to measure is never significant. It must be positive.
 */
export function meanIsZeroTest(sample: Sample, resolution: number): Test {
  const { value, covariance, degrees } = meanOf(sample, resolution);
  return asF(dot(value, divide(value, covariance)), value.length, degrees);
}

/** Do two samples share a mean? Their covariances may differ (Krishnamoorthy and Yu 2004). */
export function sameMeanTest(first: Sample, second: Sample, resolution: number): Test {
  const means = [first, second].map((sample) => meanOf(sample, resolution * Math.SQRT1_2));
  const gap = means[0].value.map((value, index) => value - means[1].value[index]);
  const size = gap.length;
  const covariance = means[0].covariance.map((value, index) => value + means[1].covariance[index]);
  const noise = sumBy(means, (part) => {
    const share = gap.map((_, row) =>
      divide(part.covariance.subarray(row * size, (row + 1) * size), covariance),
    );
    const trace = sumBy(share.keys(), (row) => share[row][row]);
    const traceOfSquare = sumBy(share.keys(), (row) =>
      dot(
        share[row],
        share.map((other) => other[row]),
      ),
    );
    return (traceOfSquare + trace ** 2) / part.degrees;
  });
  return asF(dot(gap, divide(gap, covariance)), size, (size + size ** 2) / noise);
}

function meanOf(sample: Sample, resolution: number): Mean {
  const [count, size] = [sample.length, sample[0].length];
  const value = average(sample);
  const covariance = new Float64Array(size * size);
  for (const vector of sample) {
    const deviation = vector.map((element, index) => element - value[index]);
    addOuter(covariance, deviation, 1 / (count * (count - 1)));
  }
  for (let index = 0; index < size; index++) covariance[index * (size + 1)] += resolution ** 2;
  return { value, covariance, degrees: count - 1 };
}

function divide(vector: ArrayLike<number>, covariance: Float64Array): Float64Array {
  const solution = solve(covariance, vector);
  if (!solution) throw new RangeError('A covariance with a positive resolution cannot be singular.');
  return solution;
}

function asF(squared: number, size: number, degrees: number): Test {
  const rest = degrees - size + 1;
  return fTest((squared * rest) / (size * degrees), size, rest);
}
