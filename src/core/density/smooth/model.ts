import type { LeftOut, Observation, PricedSlice } from '../../market/types';
import type { Distribution } from '../types';
import { splineDistribution } from './distribution';
import { quoteTerm } from './quote-term';
import type { Term } from './solver';
import { speckTerm } from './specks';
import type { Choice } from './stiffness';

export interface SmoothFit {
  readonly distribution: Distribution;
  readonly parameters: Readonly<Record<string, number | readonly number[]>>;
  readonly used: readonly Observation[];
  readonly dropped: readonly LeftOut[];
  readonly notes: readonly string[];
}

/** All that went into a fit: what refitting it or measuring its doubt needs. */
export interface Model extends Choice {
  readonly priced: PricedSlice;
}

const models = new WeakMap<Distribution, Model>();

export function distributionOf(model: Model): Distribution {
  const distribution = splineDistribution(model.mesh, model.shape, model.priced.forward.value);
  models.set(distribution, model);
  return distribution;
}

/** Undefined for the distribution of another method, or one given other tails. */
export function modelOf(distribution: Distribution): Model | undefined {
  return models.get(distribution);
}

/** Where prices scatter by more than their spreads, no curve can stay inside them, and none is asked to. */
export function keepsInsideSpreads({ noise }: Choice): boolean {
  return noise < 1;
}

export function termsOf(model: Choice, walled = keepsInsideSpreads(model)): Term[] {
  return [
    quoteTerm(model.board, model.noise, walled),
    model.priorAt(model.stiffness),
    speckTerm(model.mesh, model.board),
  ];
}
