import type { LeftOut, Observation, PricedSlice } from '../market/types';

export const METHOD_NAMES = [
  'smooth',
  'shimko',
  'figlewski',
  'jackwerth',
  'jackwerth-rubinstein',
  'lognormal-mixture',
  'svi',
] as const;
export type MethodName = (typeof METHOD_NAMES)[number];

export const TAIL_NAMES = ['truncated', 'lognormal', 'flat-vol', 'gev', 'linear-vol', 'extend'] as const;
export type TailName = (typeof TAIL_NAMES)[number];

export const SIDES = ['otm', 'calls', 'puts'] as const;
export type Side = (typeof SIDES)[number];

/** Probability that sits on one price, as where a flat volatility joins a sloping smile. May be negative. */
export interface Atom {
  readonly price: number;
  readonly mass: number;
}

/**
 * The risk-neutral distribution of the price at expiry: what every method and tail ends in.
 * A published method may give a negative density or an area other than 1. That is reported, not clipped.
 */
export interface Distribution {
  density(price: number): number;
  cdf(price: number): number;
  /** Undiscounted option values. Each is accurate far out of the money, where parity would cancel. */
  call(strike: number): number;
  put(strike: number): number;
  readonly atoms: readonly Atom[];
  /** Prices at which the density jumps or has a kink, ascending. Integration splits there. */
  readonly breaks: readonly number[];
  /** Moments of this order and above are infinite. Infinity where all exist. */
  readonly tailIndex: number;
  /** Roughly where the mass is and how wide, as a price and a σ√T: where searches and grids start. */
  readonly centre: number;
  readonly width: number;
}

/** Plain data: it travels between the panel, the settings, the command line and worker threads. */
export interface FitOptions {
  readonly method?: MethodName;
  /** Each method's own by default. */
  readonly tails?: TailName;
  readonly side?: Side;
}

export interface Fit {
  readonly priced: PricedSlice;
  readonly method: MethodName;
  /** `own` where the method is a whole distribution. */
  readonly tails: TailName | 'own';
  readonly distribution: Distribution;
  readonly parameters: Readonly<Record<string, number | readonly number[]>>;
  /** What the method was fitted to, sorted by strike. Beyond their strikes it extrapolates. */
  readonly used: readonly Observation[];
  /** Quotes of the chosen side that a filter or the method dropped. */
  readonly dropped: readonly LeftOut[];
  readonly notes: readonly string[];
}
