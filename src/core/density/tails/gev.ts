// Figlewski's tails, as in Zimbelman (2020), equations 30 to 35: an extreme value distribution with the
// curve's CDF and density at the 5th (95th) percentile and its density at the 2nd (98th).

import { minBy } from '../../common/collections';
import { formatNumber } from '../../common/format';
import { failure, isFailure, type Result } from '../../common/result';
import { evenGrid } from '../../numeric/grid';
import { findRoot } from '../../numeric/roots';
import { formatShare } from '../summary/defects';
import type { Distribution, FitParameters } from '../types';
import {
  extremeValueThrough,
  gevDensity,
  gevMassBeyond,
  gevOvershoot,
  gevReach,
  gevScaleAndLocation,
  type ExtremeValue,
} from './extreme-value';
import { splice, type TailPiece } from './splice';
import { LOWER, massBeyond, UPPER, type End, type TailRule } from './tail';
import { joinZones, type Zone } from './zone';

/** At -1 the density is infinite at its end point; at 1 the mean is infinite. */
const SHAPES = evenGrid(-0.95, 0.95, 39);
const NOTABLE_MASS = 1e-6;

interface Match {
  readonly end: End;
  readonly join: number;
  readonly tail: ExtremeValue;
  readonly notes: readonly string[];
}

export const gevTails: TailRule = (body) => {
  const zones = joinZones(body);
  if (isFailure(zones)) return zones;
  const lower = match(body.distribution, LOWER, zones.lower);
  if (isFailure(lower)) return lower;
  const upper = match(body.distribution, UPPER, zones.upper);
  if (isFailure(upper)) return upper;

  const belowZero = gevMassBeyond(lower.tail, lower.join);
  const atZero = `The lower tail reaches below zero. That ${formatShare(belowZero)} is placed at a price of zero.`;
  return {
    distribution: splice(body.distribution, lowerPiece(lower), upperPiece(upper)),
    parameters: { ...parametersOf(lower), ...parametersOf(upper) },
    notes: [...zones.notes, ...lower.notes, ...upper.notes, ...(belowZero > NOTABLE_MASS ? [atZero] : [])],
  };
};

function match(body: Distribution, end: End, { inner, outer }: Zone): Result<Match> {
  const [mass, density] = [massBeyond(body, end, inner), body.density(inner)];
  if (!(density > 0)) {
    return failure(`No extreme value tail can join at ${formatNumber(inner)}: the density is not positive.`);
  }
  const distance = Math.abs(outer - inner);
  const [outerMass, outerDensity] = [massBeyond(body, end, outer), body.density(outer)];
  const withShape = (shape: number): ExtremeValue => extremeValueThrough(mass, density, shape);
  const densityError = (shape: number): number => gevDensity(withShape(shape), distance) - outerDensity;
  const massError = (shape: number): number => gevMassBeyond(withShape(shape), distance) - outerMass;

  // Two shapes can give the same density at the outer point. The curve's CDF there tells them apart.
  const roots = SHAPES.slice(1).flatMap((shape, index) => findRoot(densityError, SHAPES[index], shape) ?? []);
  const exact = minBy(roots, (shape) => Math.abs(massError(shape)));
  if (exact !== undefined) return { end, join: inner, tail: withShape(exact), notes: [] };

  const nearest = minBy(SHAPES, (shape) => Math.abs(densityError(shape))) ?? 0;
  const note = `No extreme value tail has the curve's density at ${formatNumber(outer)}: the nearest is used.`;
  return { end, join: inner, tail: withShape(nearest), notes: [note] };
}

function upperPiece({ join, tail }: Match): TailPiece {
  return {
    join,
    density: (price) => gevDensity(tail, price - join),
    massBeyond: (price) => gevMassBeyond(tail, price - join),
    optionValue: (strike) => gevOvershoot(tail, strike - join),
    breaks: tail.shape < 0 ? [join + gevReach(tail)] : [],
    tailIndex: tail.shape > 0 ? 1 / tail.shape : Infinity,
  };
}

/** A price cannot be negative, so whatever the tail puts below zero is placed at zero. */
function lowerPiece({ join, tail }: Match): TailPiece {
  const reachesZero = gevReach(tail) > join;
  const overshootOfZero = gevOvershoot(tail, join);
  return {
    join,
    density: (price) => (price > 0 ? gevDensity(tail, join - price) : 0),
    massBeyond: (price) => (price >= 0 ? gevMassBeyond(tail, join - price) : 0),
    optionValue: (strike) => Math.max(gevOvershoot(tail, join - strike) - overshootOfZero, 0),
    atoms: reachesZero ? [{ price: 0, mass: gevMassBeyond(tail, join) }] : [],
    breaks: reachesZero ? [] : [join - gevReach(tail)],
  };
}

function parametersOf({ end, join, tail }: Match): FitParameters {
  const { scale, location } = gevScaleAndLocation(tail);
  return {
    [`${end.name}Join`]: join,
    [`${end.name}Location`]: join + end.outward * location,
    [`${end.name}Scale`]: scale,
    [`${end.name}Shape`]: tail.shape,
  };
}
