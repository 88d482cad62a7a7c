// The generalised extreme value distribution, CDF = exp(-t) with t = (1 + ξ (y - μ) / σ)^(-1/ξ), written
// from the point where it is joined. Two of its three parameters then follow directly from the CDF and
// density there, and no power of a small number is divided by another.

/** Seen from a join: `intensity` is t there, and `localScale` is σ + ξ (join - μ). */
export interface ExtremeValue {
  readonly shape: number;
  readonly intensity: number;
  readonly localScale: number;
}

const SERIES_TERMS = 40;

/** The one of this shape that has `mass` beyond the join and `density` at it. */
export function extremeValueThrough(mass: number, density: number, shape: number): ExtremeValue {
  const intensity = -Math.log1p(-mass);
  return { shape, intensity, localScale: (intensity * (1 - mass)) / density };
}

export function gevDensity(tail: ExtremeValue, distance: number): number {
  const t = intensityAt(tail, distance);
  return t > 0 ? (t * Math.exp(-t)) / scaleAt(tail, distance) : 0;
}

export function gevMassBeyond(tail: ExtremeValue, distance: number): number {
  return -Math.expm1(-intensityAt(tail, distance));
}

/** The expected overshoot, for a shape below 1: the series of 1 - exp(-t), integrated term by term. */
export function gevOvershoot(tail: ExtremeValue, distance: number): number {
  const t = intensityAt(tail, distance);
  let total = 0;
  for (let n = 1, term = t; n <= SERIES_TERMS && Math.abs(term) > 1e-17 * total; term *= -t / ++n) {
    total += term / (n - tail.shape);
  }
  return t > 0 ? total * scaleAt(tail, distance) : 0;
}

/** How far beyond the join the distribution ends. */
export function gevReach({ shape, localScale }: ExtremeValue): number {
  return shape < 0 ? -localScale / shape : Infinity;
}

/** The usual σ, and μ as a distance from the join. */
export function gevScaleAndLocation(tail: ExtremeValue): Record<'scale' | 'location', number> {
  const { shape, intensity, localScale } = tail;
  const logIntensity = Math.log(intensity);
  return {
    scale: localScale * intensity ** shape,
    location: localScale * (shape === 0 ? logIntensity : Math.expm1(shape * logIntensity) / shape),
  };
}

function scaleAt({ shape, localScale }: ExtremeValue, distance: number): number {
  return localScale * (1 + shape * (distance / localScale));
}

function intensityAt(tail: ExtremeValue, distance: number): number {
  if (!(scaleAt(tail, distance) > 0)) return 0;
  const { shape, intensity, localScale } = tail;
  const scaled = distance / localScale;
  return intensity * Math.exp(shape === 0 ? -scaled : -Math.log1p(shape * scaled) / shape);
}
