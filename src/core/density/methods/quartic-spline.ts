import { linearFit } from '../../numeric/linear-fit';
import type { Smile } from '../types';

/** σ√T = c0 + c1 x + c2 x² + c3 x³ + c4 x⁴ + c5 max(x, 0)⁴, where x = K / knot - 1. */
export interface QuarticSpline {
  readonly knot: number;
  readonly coefficients: readonly number[];
}

export interface VolatilityPoint {
  readonly strike: number;
  readonly totalVol: number;
}

export const QUARTIC_TERMS = 5;
/** The knot's term rests on the strikes of its thinner side. One alone would be fitted exactly. */
const LEAST_STRIKES_A_SIDE = 2;

export function quarticSplineSmile({ knot, coefficients }: QuarticSpline): Smile {
  const [c0, c1, c2, c3, c4, c5] = coefficients;
  return (strike) => {
    const x = strike / knot - 1;
    const top = x > 0 ? c4 + c5 : c4;
    return {
      totalVol: c0 + x * (c1 + x * (c2 + x * (c3 + x * top))),
      slope: (c1 + x * (2 * c2 + x * (3 * c3 + x * 4 * top))) / knot,
      curvature: (2 * c2 + x * (6 * c3 + x * 12 * top)) / knot ** 2,
    };
  };
}

/** Whether these strikes determine the knot's term as well as the quartic. */
export function supportsKnot(points: readonly VolatilityPoint[], knot: number): boolean {
  const strikes = [...new Set(points.map(({ strike }) => strike))];
  const above = strikes.filter((strike) => strike > knot).length;
  return strikes.length > QUARTIC_TERMS && Math.min(above, strikes.length - above) >= LEAST_STRIKES_A_SIDE;
}

/** By least squares; a plain quartic where the strikes do not support a knot. */
export function fitQuarticSpline(points: readonly VolatilityPoint[], knot: number): QuarticSpline | null {
  const terms = QUARTIC_TERMS + Number(supportsKnot(points, knot));
  const rows = points.map(({ strike }) => {
    const x = strike / knot - 1;
    return [1, x, x ** 2, x ** 3, x ** 4, Math.max(x, 0) ** 4].slice(0, terms);
  });
  const fitted = linearFit(
    rows,
    points.map(({ totalVol }) => totalVol),
  );
  return fitted && { knot, coefficients: terms > QUARTIC_TERMS ? fitted : [...fitted, 0] };
}
