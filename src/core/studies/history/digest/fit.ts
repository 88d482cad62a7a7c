import { modesOf } from '../../../density/summary/modes';
import { momentsOf } from '../../../density/summary/moments';
import { negativeMass } from '../../../density/summary/negative-mass';
import { percentilesOf, quantile } from '../../../density/summary/quantile';
import { quotedRange } from '../../../density/summary/quoted-range';
import type { Fit } from '../../../density/types';
import { clamp, evenGrid } from '../../../numeric/grid';
import type { DigestOptions } from '../options';
import { digestRace, shapeOf } from './race';
import type { DistributionTable, FitDigest } from './types';

const TABLE_POINTS = 161;
const UNCOVERED_TAIL = 1e-6;
/** The table reaches at least this many σ√T to each side, and at most this far in log price. */
const MIN_DEVIATIONS = 2;
const MAX_LOG_MOVE = 12;

export function digestFit(fit: Fit, options: DigestOptions): FitDigest {
  const { distribution } = fit;
  return {
    method: fit.method,
    tails: fit.tails,
    ...shapeOf(distribution),
    area: momentsOf(distribution).area,
    negativeMass: negativeMass(distribution),
    humps: modesOf(distribution).length,
    percentiles: percentilesOf(distribution),
    table: tabulate(fit),
    race: options.tailRace === false ? [] : digestRace(fit, options),
  };
}

/** Evenly spaced near the forward, and ever wider in the tails. */
function tabulate(fit: Fit): DistributionTable {
  const { distribution, priced } = fit;
  const [forward, scale] = [priced.forward.value, priced.atmTotalVol];
  const xOf = (price: number): number => Math.log(price / forward);
  const stretched = (distance: number): number =>
    Math.asinh(clamp(distance, MIN_DEVIATIONS * scale, MAX_LOG_MOVE) / scale);
  const below = stretched(-xOf(quantile(distribution, UNCOVERED_TAIL)));
  const above = stretched(xOf(quantile(distribution, 1 - UNCOVERED_TAIL)));
  const x = Float32Array.from(evenGrid(-below, above, TABLE_POINTS), (step) => scale * Math.sinh(step));
  const prices = Array.from(x, (move) => forward * Math.exp(move));
  const [low, high] = quotedRange(fit);
  return {
    x,
    density: Float32Array.from(prices, (price) => price * distribution.density(price)),
    cdf: Float32Array.from(prices, (price) => distribution.cdf(price)),
    quoted: [xOf(low), xOf(high)],
    tailIndex: distribution.tailIndex,
  };
}
