import { interquartileRange, mean, sampleStandardDeviation } from 'simple-statistics';
import { normalDensity } from '../../../numeric/normal';

/** In widths. Beyond it a kernel is below 1e-13 of its peak. */
const KERNEL_REACH = 8;

/** Silverman's (1986) rule of thumb. Overlapping observations count for fewer independent ones. */
export function silvermanBandwidth(sample: readonly number[], independentCount: number): number {
  const deviation = sampleStandardDeviation(sample);
  const spread = Math.min(deviation, interquartileRange(sample) / 1.34 || deviation);
  return 0.9 * spread * independentCount ** -0.2;
}

/**
 * Kernels whose mixture has the sample's own variance (Jones 1991). Plain smoothing adds the squared
 * bandwidth to it, which would bend a pricing kernel.
 */
export function varianceKeepingKernels(
  sample: readonly number[],
  bandwidth: number,
): { centres: number[]; width: number } {
  const centre = mean(sample);
  const shrink = 1 / Math.hypot(1, bandwidth / sampleStandardDeviation(sample));
  return { centres: sample.map((value) => centre + shrink * (value - centre)), width: shrink * bandwidth };
}

/** The sum of normal kernels at a point, and its slope. Divide by their number for a density. */
export function sumKernels(
  centres: readonly number[],
  width: number,
  at: number,
): { sum: number; slope: number } {
  let [sum, slope] = [0, 0];
  for (const centre of centres) {
    const z = (at - centre) / width;
    if (Math.abs(z) > KERNEL_REACH) continue;
    const height = normalDensity(z);
    sum += height;
    slope -= z * height;
  }
  return { sum: sum / width, slope: slope / width ** 2 };
}
