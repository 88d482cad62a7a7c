// Zimbelman (2020), "Smile-extrapolated tails": beyond the 2nd (98th) percentile the smile follows its
// straight trend from the 5th (95th), and between the two it is a blend of curve and line. He does not say
// which blend: an even one makes the density jump at both ends, so this one starts and ends gently.

import { formatNumber } from '../../common/format';
import { isFailure } from '../../common/result';
import { integrate } from '../../numeric/quadrature';
import { findRoot } from '../../numeric/roots';
import { smileDistribution } from '../smile';
import type { Distribution, Smile } from '../types';
import { emptyTail, splice } from './splice';
import type { TailRule } from './tail';
import { joinZones, type Zone } from './zone';

/** As a share of the forward. */
const NOTABLE_VALUE = 1e-8;
const TREND_PANELS = 2;
const SEARCH_GROWTH = 1.25;
const MAX_SEARCH_STEPS = 100;

export const linearVolTails: TailRule = (body) => {
  const zones = joinZones(body);
  if (isFailure(zones)) return zones;
  const { forward, smile } = body;
  const { lower, upper } = zones;
  const [below, above] = [trendSmile(smile, lower), trendSmile(smile, upper)];
  const kinks = body.distribution.breaks.filter((at) => at > lower.outer && at < upper.outer);
  const extended = smileDistribution(
    forward,
    (strike) => (strike < lower.inner ? below : strike > upper.inner ? above : smile)(strike),
    { breaks: [lower.outer, lower.inner, ...kinks, upper.inner, upper.outer].sort((a, b) => a - b) },
  );
  const parameters = {
    lowerJoin: lower.outer,
    lowerBlendFrom: lower.inner,
    lowerSlope: below(lower.outer).slope,
    upperJoin: upper.outer,
    upperBlendFrom: upper.inner,
    upperSlope: above(upper.outer).slope,
  };
  const end = parameters.upperSlope > 0 ? whereCallsStopFalling(extended, upper.outer) : null;
  if (end === null) return { distribution: extended, parameters, notes: zones.notes };

  const ending =
    `The upper trend rises until, beyond ${formatNumber(end)}, calls would cost more at higher strikes. ` +
    'The distribution ends there.';
  return {
    distribution: {
      ...splice(extended, emptyTail(0), emptyTail(end)),
      drawnTotalVol: (strike) => extended.drawnTotalVol?.(strike) ?? null,
    },
    parameters,
    notes: [...zones.notes, ...(extended.call(end) > NOTABLE_VALUE * forward ? [ending] : [])],
  };
};

/** From the inner join outwards: the curve, giving way to its least-squares line over the zone. */
function trendSmile(smile: Smile, { inner, outer }: Zone): Smile {
  const span = outer - inner;
  const volAt = (share: number): number => smile(inner + share * span).totalVol;
  const level = integrate(volAt, 0, 1, TREND_PANELS);
  const trend = (12 * integrate((share) => (share - 0.5) * volAt(share), 0, 1, TREND_PANELS)) / span;
  return (strike) => {
    const line = level + trend * (strike - (inner + outer) / 2);
    const t = (outer - strike) / span;
    if (t <= 0) return { totalVol: line, slope: trend, curvature: 0 };
    // The curve's weight is the quintic whose slope and curvature vanish at both ends.
    const weight = t ** 3 * (10 - 15 * t + 6 * t ** 2);
    const weightSlope = (-30 * (t * (1 - t)) ** 2) / span;
    const weightCurvature = (60 * t * (1 - t) * (1 - 2 * t)) / span ** 2;
    const { totalVol, slope, curvature } = smile(strike);
    const [gap, gapSlope] = [totalVol - line, slope - trend];
    return {
      totalVol: line + weight * gap,
      slope: trend + weight * gapSlope + weightSlope * gap,
      curvature: weight * curvature + 2 * weightSlope * gapSlope + weightCurvature * gap,
    };
  };
}

/** A volatility that rises for ever takes the CDF above 1, and the mean of what lies beyond to minus F. */
function whereCallsStopFalling(distribution: Distribution, from: number): number | null {
  const excess = (price: number): number => distribution.cdf(price) - 1;
  let [price, stride] = [from, (from * distribution.width) / 4];
  for (let step = 0; step < MAX_SEARCH_STEPS; step++) {
    if (excess(price + stride) >= 0) return findRoot(excess, price, price + stride) ?? price;
    [price, stride] = [price + stride, stride * SEARCH_GROWTH];
  }
  return null;
}
