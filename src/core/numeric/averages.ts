export function sumBy<T>(items: Iterable<T>, valueOf: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += valueOf(item);
  return total;
}

/** The mean of the middle two where the count is even. NaN of nothing. */
export function median(values: ArrayLike<number>): number {
  const sorted = new Float64Array(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The lowest value with at least half of the weight at or below it. NaN of nothing. */
export function weightedMedian(values: readonly number[], weights: readonly number[]): number {
  const order = values.map((_, index) => index).sort((left, right) => values[left] - values[right]);
  let rest = sumBy(weights, (weight) => weight) / 2;
  for (const index of order) {
    rest -= weights[index];
    if (rest <= 0) return values[index];
  }
  return NaN;
}
