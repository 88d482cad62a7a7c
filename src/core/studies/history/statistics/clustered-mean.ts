import { sumBy } from '../../../numeric/averages';
import { dot } from '../../../numeric/dot';
import { criticalT } from './p-values';

interface Cluster {
  readonly count: number;
  readonly sum: number;
}

/** With fewer clusters than this, their scatter says too little about the mean's error. */
const MIN_CLUSTERS = 5;

/**
 * The mean of observations that come in clusters in time order, and half the width of its interval.
 * Those of one cluster may be dependent, and so may neighbouring clusters (Newey and West 1987).
 */
export function clusteredMean(clusters: readonly Cluster[]): { mean: number; margin: number | null } {
  const count = sumBy(clusters, (cluster) => cluster.count);
  const mean = sumBy(clusters, (cluster) => cluster.sum) / count;
  const length = clusters.length;
  if (length < MIN_CLUSTERS) return { mean, margin: null };

  const errors = Float64Array.from(clusters, (cluster) => (cluster.sum - mean * cluster.count) / count);
  const window = Math.round(Math.sqrt(length));
  let variance = dot(errors, errors);
  for (let lag = 1; lag < window; lag++)
    variance += 2 * (1 - lag / window) * dot(errors.subarray(lag), errors);
  // A wide window makes the variance noisy, and removing the mean makes it low.
  const degrees = Math.min((1.5 * length) / window, length - 1);
  return { mean, margin: criticalT(degrees) * Math.sqrt(Math.max(variance, 0) / (1 - window / length)) };
}
