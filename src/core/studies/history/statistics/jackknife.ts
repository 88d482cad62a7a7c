import { sumBy } from '../../../numeric/averages';
import { criticalT, type Interval } from './p-values';

/** The interval around an estimate, from its values with each block of the sample left out in turn. */
export function jackknifeInterval(value: number, leftOut: readonly number[], level?: number): Interval {
  const count = leftOut.length;
  const centre = sumBy(leftOut, (estimate) => estimate) / count;
  const variance = ((count - 1) / count) * sumBy(leftOut, (estimate) => (estimate - centre) ** 2);
  const margin = criticalT(count - 1, level) * Math.sqrt(variance);
  return { value, low: value - margin, high: value + margin };
}
