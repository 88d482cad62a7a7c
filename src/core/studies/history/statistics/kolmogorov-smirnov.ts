import { mean, sampleStandardDeviation } from 'simple-statistics';
import { normalCdf } from '../../../numeric/normal';
import type { Test } from './p-values';

/** The largest gap between the sample's CDF and the uniform's. */
function distance(uniforms: readonly number[]): number {
  const count = uniforms.length;
  return Float64Array.from(uniforms)
    .sort()
    .reduce((most, value, rank) => Math.max(most, value - rank / count, (rank + 1) / count - value), 0);
}

/** What takes the place of √n in a small sample (Stephens 1970). */
function stephensScale(count: number): number {
  return Math.sqrt(count) + 0.12 + 0.11 / Math.sqrt(count);
}

/** The distance that a uniform sample exceeds one time in twenty. */
export function uniformBandReach(count: number): number {
  return 1.358 / stephensScale(count);
}

export function uniformityTest(uniforms: readonly number[]): Test {
  const statistic = distance(uniforms);
  const scaled = statistic * stephensScale(uniforms.length);
  let series = 0;
  for (let k = 1; k <= 100; k++) series += (k % 2 ? 2 : -2) * Math.exp(-2 * (k * scaled) ** 2);
  return { statistic, pValue: Math.min(1, series) };
}

/** The approximation below holds for p-values up to this. Larger ones are reported as this. */
const MAX_LILLIEFORS_P_VALUE = 0.1;

/**
 * Against the normal with the sample's own mean and variance. Estimating them shrinks the statistic, so
 * the p-value is Lilliefors's, by the approximation of Dallal and Wilkinson (1986).
 */
export function lillieforsTest(sample: readonly number[]): Test {
  const [centre, spread] = [mean(sample), sampleStandardDeviation(sample)];
  const statistic = distance(sample.map((value) => normalCdf((value - centre) / spread)));
  const n = Math.min(sample.length, 100);
  const d = statistic * (sample.length / n) ** 0.49;
  const scaled = d * Math.sqrt(n + 2.78019);
  const logP = -7.01256 * scaled ** 2 + 2.99587 * scaled - 0.122119 + 0.974598 / Math.sqrt(n) + 1.67997 / n;
  return { statistic, pValue: Math.min(Math.exp(logP), MAX_LILLIEFORS_P_VALUE) };
}
