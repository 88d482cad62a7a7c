import type { Result } from '../../common/result';
import type { Distribution, FitParameters, Smile } from '../types';

/** What tails are joined to. It is trusted only between its first and last strike. */
export interface Body {
  readonly forward: number;
  readonly distribution: Distribution;
  readonly smile: Smile;
  /** The strikes that were fitted, ascending. */
  readonly strikes: readonly number[];
}

export interface Tailed {
  readonly distribution: Distribution;
  readonly parameters: FitParameters;
  readonly notes: readonly string[];
}

export type TailRule = (body: Body) => Result<Tailed>;

/** Each tail's formulas are written once, in terms of the direction that leads out along it. */
export interface End {
  readonly name: 'lower' | 'upper';
  readonly outward: 1 | -1;
  /** The option that is out of the money there. */
  readonly type: 'put' | 'call';
}

export const LOWER: End = { name: 'lower', outward: -1, type: 'put' };
export const UPPER: End = { name: 'upper', outward: 1, type: 'call' };

/** The probability of ending farther out than `price`. */
export function massBeyond(distribution: Distribution, end: End, price: number): number {
  return end === LOWER ? distribution.cdf(price) : 1 - distribution.cdf(price);
}

export function strikesInwards({ strikes }: Body, end: End): readonly number[] {
  return end === LOWER ? strikes : strikes.toReversed();
}
