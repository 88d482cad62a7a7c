// Zimbelman (2020), equation 29: nothing beyond the 2nd and 98th percentiles, and the rest rescaled.
// It is his worst case, there to measure the others against.

import { isFailure } from '../../common/result';
import { emptyTail, splice } from './splice';
import type { TailRule } from './tail';
import { outerJoins } from './zone';

export const truncatedTails: TailRule = (body) => {
  const joins = outerJoins(body);
  if (isFailure(joins)) return joins;
  return {
    distribution: splice(body.distribution, emptyTail(joins.lower), emptyTail(joins.upper)),
    parameters: { lowerJoin: joins.lower, upperJoin: joins.upper },
    notes: joins.notes,
  };
};
