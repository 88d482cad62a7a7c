// Ring's standardisation (sections 3.1 and 5.1), which takes price level, volatility level and maturity out
// of a fit so that what is left, its shape, can be compared between dates and markets.
import { memoize } from '../../common/collections';
import { fittedTotalVol } from '../../density/summary/fitted-volatility';
import { massPointsOf, totalMass } from '../../density/summary/mass-points';
import { quotedRange } from '../../density/summary/quoted-range';
import type { Distribution, Fit } from '../../density/types';
import { sumBy } from '../../numeric/averages';
import { evenGrid } from '../../numeric/grid';

export interface Shape {
  readonly skewness: number;
  /** 3 for a normal, and so for ξ in a Black-Scholes world. */
  readonly kurtosis: number;
}

/** A fit in terms of ξ = ln(K/F) / σ√T, where σ is its volatility at the money. */
export interface Standardised {
  readonly atmTotalVol: number;
  /** The values of ξ between which there are quotes. */
  readonly quoted: readonly [low: number, high: number];
  /** Null where negative density leaves no variance. */
  readonly shape: Shape | null;
  density(xi: number): number;
  cdf(xi: number): number;
  /** Over the volatility at the money. */
  relativeVolatility(xi: number): number | null;
}

const GAP_REACH = 8;
const GAP_POINTS = 801;

export const standardise = memoize((fit: Fit): Standardised => {
  const { distribution, priced } = fit;
  const forward = priced.forward.value;
  const atmTotalVol = fittedTotalVol(fit, forward) ?? priced.atmTotalVol;
  const priceAt = (xi: number): number => forward * Math.exp(xi * atmTotalVol);
  const [low, high] = quotedRange(fit).map((strike) => Math.log(strike / forward) / atmTotalVol);
  return {
    atmTotalVol,
    quoted: [low, high],
    shape: shapeOfLogPrice(distribution),
    density: (xi) => distribution.density(priceAt(xi)) * priceAt(xi) * atmTotalVol,
    cdf: (xi) => distribution.cdf(priceAt(xi)),
    relativeVolatility(xi) {
      const totalVol = fittedTotalVol(fit, priceAt(xi));
      return totalVol === null ? null : totalVol / atmTotalVol;
    },
  };
});

/** Kolmogorov's distance: the most by which the two differ on the chance of ending below any one ξ. */
export function largestGap(first: Standardised, second: Standardised): { gap: number; xi: number } {
  return evenGrid(-GAP_REACH, GAP_REACH, GAP_POINTS)
    .map((xi) => ({ gap: Math.abs(first.cdf(xi) - second.cdf(xi)), xi }))
    .reduce((largest, next) => (next.gap > largest.gap ? next : largest));
}

function shapeOfLogPrice(distribution: Distribution): Shape | null {
  const points = massPointsOf(distribution).filter(({ price }) => price > 0);
  const area = totalMass(points);
  const about = (origin: number, order: number): number =>
    sumBy(points, ({ price, mass }) => mass * (Math.log(price) - origin) ** order) / area;
  const mean = about(0, 1);
  const variance = about(mean, 2);
  if (!(area > 0 && variance > 0)) return null;
  return { skewness: about(mean, 3) / variance ** 1.5, kurtosis: about(mean, 4) / variance ** 2 };
}
