import { formatList } from '../common/format';
import { failure, type Failure } from '../common/result';
import { METHOD_NAMES, SIDES, TAIL_NAMES, type FitOptions } from './types';

/** Beyond these the linear systems have no digits left. */
const PENALTY_RANGE = [1e-14, 1e12] as const;

/** What is wrong with options that came from a person, or null. */
export function checkFitOptions(options: FitOptions): Failure | null {
  const { method, tails, side, lambda, alpha, lognormals, minBid, maxStrikeGap } = options;
  const problem =
    notOneOf('The method', method, METHOD_NAMES) ??
    notOneOf('The tails', tails, TAIL_NAMES) ??
    notOneOf('The side', side, SIDES) ??
    notOneOf('The number of lognormals', lognormals, [2, 3]) ??
    notAPenalty('λ', lambda) ??
    notAPenalty('α', alpha) ??
    negative('The minimum bid', minBid) ??
    negative('The widest strike gap', maxStrikeGap);
  return problem === null ? null : failure(problem);
}

function notOneOf<T extends string | number>(
  name: string,
  value: T | undefined,
  allowed: readonly T[],
): string | null {
  if (value === undefined || allowed.includes(value)) return null;
  return `${name} must be ${formatList(allowed.map(String), 'or')}, not ${value}.`;
}

function notAPenalty(name: string, value: number | undefined): string | null {
  const [least, most] = PENALTY_RANGE;
  if (value === undefined || (value >= least && value <= most)) return null;
  return `${name} must lie between ${least.toExponential()} and ${most.toExponential()}, not ${value}.`;
}

function negative(name: string, value: number | undefined): string | null {
  return value === undefined || value >= 0 ? null : `${name} must be zero or more, not ${value}.`;
}
