// Zimbelman (2020), "Lognormal tails": constant volatility beyond the 2nd and 98th percentiles.
// Prices stay continuous but their slope does not, so probability sits on each join itself.

import { formatNumber } from '../../common/format';
import { isFailure } from '../../common/result';
import { smileCdf, smileDistribution } from '../smile';
import { formatShare } from '../summary/defects';
import type { Atom, SmilePoint } from '../types';
import type { TailRule } from './tail';
import { outerJoins } from './zone';

export const flatVolTails: TailRule = (body) => {
  const joins = outerJoins(body);
  if (isFailure(joins)) return joins;
  const { forward, smile, distribution } = body;
  const { lower, upper } = joins;
  const flatAt = (join: number): SmilePoint => ({ totalVol: smile(join).totalVol, slope: 0, curvature: 0 });
  const [below, above] = [flatAt(lower), flatAt(upper)];
  const atoms: Atom[] = [
    { price: lower, mass: distribution.cdf(lower) - smileCdf(forward, lower, below) },
    { price: upper, mass: smileCdf(forward, upper, above) - distribution.cdf(upper) },
  ];
  const jumps = atoms.map(({ price, mass }) => `by ${formatShare(mass)} at ${formatNumber(price)}`);
  const arbitrage = atoms.some(({ mass }) => mass < 0) ? ' A negative jump is an arbitrage.' : '';
  return {
    distribution: smileDistribution(
      forward,
      (strike) => (strike < lower ? below : strike >= upper ? above : smile(strike)),
      { atoms, breaks: [lower, ...distribution.breaks.filter((at) => at > lower && at < upper), upper] },
    ),
    parameters: {
      lowerJoin: lower,
      lowerTotalVol: below.totalVol,
      upperJoin: upper,
      upperTotalVol: above.totalVol,
    },
    notes: [
      ...joins.notes,
      `Where the volatility turns flat the CDF jumps, ${jumps.join(' and ')}. That mass counts in the ` +
        `moments but does not show in the density.${arbitrage}`,
    ],
  };
};
