import { trapezoid } from '../../numeric/quadrature';
import type { Distribution } from '../types';
import { gridOf } from './grid';

/** The probability that lies below zero, as a positive number: 0 for a true distribution. Atoms count. */
export function negativeMass(distribution: Distribution): number {
  return distribution.atoms.reduce(
    (total, { mass }) => total + Math.max(-mass, 0),
    negativeArea(distribution),
  );
}

/** The same for the density alone. */
export function negativeArea(distribution: Distribution): number {
  const { strike, density } = gridOf(distribution);
  return trapezoid(
    strike,
    density.map((height) => Math.max(-height, 0)),
  );
}
