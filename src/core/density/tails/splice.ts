import type { Atom, Distribution } from '../types';

/** One tail, defined from its join outwards. */
export interface TailPiece {
  readonly join: number;
  density(price: number): number;
  /** The probability of ending farther out than `price`. */
  massBeyond(price: number): number;
  /** The put's value in a lower tail, the call's in an upper. */
  optionValue(strike: number): number;
  readonly atoms?: readonly Atom[];
  readonly breaks?: readonly number[];
  readonly tailIndex?: number;
}

/** Nothing beyond the join. */
export function emptyTail(join: number): TailPiece {
  return { join, density: () => 0, massBeyond: () => 0, optionValue: () => 0 };
}

/**
 * The body's density between the joins, scaled to hold what the tails leave, and theirs beyond.
 * Option values are those of the whole: they move wherever a tail's price differs from the body's.
 */
export function splice(body: Distribution, lower: TailPiece, upper: TailPiece): Distribution {
  const [low, high] = [lower.join, upper.join];
  const [lowerMass, upperMass] = [lower.massBeyond(low), upper.massBeyond(high)];
  const [cdfAtLow, cdfAtHigh] = [body.cdf(low), body.cdf(high)];
  const [putAtLow, callAtHigh] = [body.put(low), body.call(high)];
  const [lowerValue, upperValue] = [lower.optionValue(low), upper.optionValue(high)];
  const scale = (1 - lowerMass - upperMass) / (cdfAtHigh - cdfAtLow);

  const innerPut = (strike: number): number =>
    lowerValue +
    lowerMass * (strike - low) +
    scale * (body.put(strike) - putAtLow - cdfAtLow * (strike - low));
  const innerCall = (strike: number): number =>
    upperValue +
    upperMass * (high - strike) +
    scale * (body.call(strike) - callAtHigh - (1 - cdfAtHigh) * (high - strike));
  const mean = low + innerCall(low) - lowerValue;
  const isInner = (price: number): boolean => price >= low && price <= high;

  return {
    density(price) {
      if (isInner(price)) return scale * body.density(price);
      return (price < low ? lower : upper).density(price);
    },
    cdf(price) {
      if (isInner(price)) return lowerMass + scale * (body.cdf(price) - cdfAtLow);
      return price < low ? lower.massBeyond(price) : 1 - upper.massBeyond(price);
    },
    call(strike) {
      if (isInner(strike)) return innerCall(strike);
      return strike > high ? upper.optionValue(strike) : lower.optionValue(strike) + mean - strike;
    },
    put(strike) {
      if (isInner(strike)) return innerPut(strike);
      return strike < low ? lower.optionValue(strike) : upper.optionValue(strike) + strike - mean;
    },
    drawnTotalVol: (strike) => (isInner(strike) ? (body.drawnTotalVol?.(strike) ?? null) : null),
    atoms: [
      ...(lower.atoms ?? []),
      ...body.atoms
        .filter(({ price }) => isInner(price))
        .map((atom) => ({ ...atom, mass: scale * atom.mass })),
      ...(upper.atoms ?? []),
    ],
    breaks: [...(lower.breaks ?? []), low, ...body.breaks.filter(isInner), high, ...(upper.breaks ?? [])],
    tailIndex: upper.tailIndex ?? Infinity,
    centre: body.centre,
    width: body.width,
  };
}
