// Shimko (1993): beyond each last strike, the lognormal that has the curve's density and CDF there.
// It matches probabilities but not prices, so the mean ends up a little off the forward.

import { formatNumber } from '../../common/format';
import { failure } from '../../common/result';
import { normalCdf, normalDensity, normalQuantile } from '../../numeric/normal';
import { lognormal } from '../lognormal';
import { splice, type TailPiece } from './splice';
import { LOWER, massBeyond, strikesInwards, UPPER, type Body, type End, type TailRule } from './tail';

/** Below this, 1 - CDF has too few digits to match. */
const LEAST_TAIL_MASS = 1e-10;
/** A density near zero calls for a lognormal of any width. Past this multiple of the smile's, it is no match. */
const MAX_WIDENING = 4;

interface Match {
  readonly join: number;
  readonly mean: number;
  readonly totalVol: number;
}

export const lognormalTails: TailRule = (body) => {
  const [lower, upper] = [outermostMatch(body, LOWER), outermostMatch(body, UPPER)];
  if (!lower || !upper || lower.join >= upper.join) {
    return failure('No lognormal tails match the fitted curve, whose density or CDF is out of range.');
  }
  return {
    distribution: splice(body.distribution, tailPiece(lower, LOWER), tailPiece(upper, UPPER)),
    parameters: {
      lowerJoin: lower.join,
      lowerMean: lower.mean,
      lowerTotalVol: lower.totalVol,
      upperJoin: upper.join,
      upperMean: upper.mean,
      upperTotalVol: upper.totalVol,
    },
    notes: [...describeRetreat(body, LOWER, lower), ...describeRetreat(body, UPPER, upper)],
  };
};

function outermostMatch(body: Body, end: End): Match | null {
  for (const join of strikesInwards(body, end)) {
    const mass = massBeyond(body.distribution, end, join);
    const density = body.distribution.density(join);
    if (!(mass > LEAST_TAIL_MASS && mass < 1 && density > 0)) continue;
    const score = -end.outward * normalQuantile(mass);
    const totalVol = normalDensity(score) / (join * density);
    const mean = join * Math.exp(totalVol * (totalVol / 2 - score));
    const isMatch = totalVol <= MAX_WIDENING * body.smile(join).totalVol && Number.isFinite(mean);
    if (isMatch) return { join, mean, totalVol };
  }
  return null;
}

function tailPiece({ join, mean, totalVol }: Match, end: End): TailPiece {
  const whole = lognormal(mean, totalVol);
  return {
    join,
    density: (price) => whole.density(price),
    massBeyond: (price) =>
      price > 0 ? normalCdf(-end.outward * (Math.log(price / mean) / totalVol + totalVol / 2)) : 0,
    optionValue: (strike) => whole[end.type](strike),
  };
}

function describeRetreat(body: Body, end: End, { join }: Match): string[] {
  const [last] = strikesInwards(body, end);
  if (join === last) return [];
  const mass = massBeyond(body.distribution, end, last);
  const density = body.distribution.density(last);
  return [
    `The ${end.name} tail joins at ${formatNumber(join)}, not at the last strike, ${formatNumber(last)}: ` +
      `no lognormal matches the curve's density of ${formatNumber(density, 2)} and tail probability of ` +
      `${formatNumber(mass, 2)} there.`,
  ];
}
