import { sampleCorrelation } from 'simple-statistics';
import { normalCdf, normalQuantile } from '../../../numeric/normal';
import type { Test } from './p-values';

/** The medians of the order statistics of a normal sample (Filliben 1975). */
export function normalScores(count: number): number[] {
  const highest = 0.5 ** (1 / count);
  return Array.from({ length: count }, (_, index) => {
    if (index === 0) return normalQuantile(1 - highest);
    return normalQuantile(index === count - 1 ? highest : (index + 1 - 0.3175) / (count + 0.365));
  });
}

/**
 * The probability plot correlation coefficient, which is near 1 for a normal sample. The p-value is
 * Royston's (1993) for its square, the Shapiro-Francia statistic.
 */
export function ppccTest(sample: readonly number[]): Test {
  const sorted = sample.toSorted((left, right) => left - right);
  const statistic = sampleCorrelation(sorted, normalScores(sorted.length));
  const u = Math.log(sorted.length);
  const v = Math.log(u);
  const z = (Math.log(1 - statistic ** 2) + 1.2725 - 1.0521 * (v - u)) / (1.0308 - 0.26758 * (v + 2 / u));
  return { statistic, pValue: normalCdf(-z) };
}
