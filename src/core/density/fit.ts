import { failure, isFailure, successes, type Progress, type Result } from '../common/result';
import type { LeftOut, Observation, PricedSlice } from '../market/types';
import { withCrossingForward } from './crossing-forward';
import { DEFAULT_METHOD, METHODS } from './methods/table';
import { checkFitOptions } from './options';
import { applyFilters } from './selection/filters';
import { selectSide } from './selection/side';
import { describeDefects } from './summary/defects';
import { bodyOf } from './tails/body';
import { TAILS } from './tails/table';
import type { Fit, FitOptions, MethodFit, MethodName, TailName } from './types';

/** A method's fit between the strikes. Several tails can be joined to one. */
export interface Interior extends MethodFit {
  readonly priced: PricedSlice;
  readonly method: MethodName;
  readonly used: readonly Observation[];
  readonly dropped: readonly LeftOut[];
  readonly notes: readonly string[];
}

/** One expiry alone. */
export function fitSlice(priced: PricedSlice, options: FitOptions = {}): Result<Fit> {
  const interior = fitInterior(priced, options);
  return isFailure(interior) ? interior : joinTails(interior, options.tails);
}

/** Several expiries together, a result for each in the same order. `smooth` is then free of calendar arbitrage. */
export function fitSlices(
  slices: readonly PricedSlice[],
  options: FitOptions = {},
  progress?: Progress,
): Result<Fit>[] {
  const reconcile = checkFitOptions(options)
    ? undefined
    : METHODS[options.method ?? DEFAULT_METHOD].reconcile;
  const steps = slices.length * (reconcile ? 2 : 1);
  const interiors = slices.map((priced, index) => {
    progress?.(index, steps);
    return fitInterior(priced, options);
  });
  const alone = successes(interiors);
  const together = reconcile?.(alone, (done) => progress?.(slices.length + done, steps)) ?? alone;
  let next = 0;
  return interiors.map((interior) =>
    isFailure(interior) ? interior : joinTails(together[next++], options.tails),
  );
}

export function fitInterior(slice: PricedSlice, options: FitOptions = {}): Result<Interior> {
  const problem = checkFitOptions(options);
  if (problem) return problem;
  const { method = DEFAULT_METHOD, side = 'otm' } = options;
  const { fit, select = selectSide, filters } = METHODS[method];
  const priced = options.crossingForward ? withCrossingForward(slice) : slice;

  const offered = select(priced, side);
  if (offered.length === 0) return failure(`This expiry has no usable ${side === 'otm' ? 'quotes' : side}.`);
  const defaults = filters?.(priced, offered);
  const { kept, dropped, notes } = applyFilters(priced, offered, {
    ...options,
    minBid: options.minBid ?? defaults?.minBid,
    maxStrikeGap: options.maxStrikeGap ?? defaults?.maxStrikeGap,
  });
  const fitted = fit(priced, kept, options);
  if (isFailure(fitted)) return failure([fitted.reason, ...notes].join(' '));
  return {
    ...fitted,
    priced,
    method,
    used: fitted.used ?? kept,
    dropped: [...dropped, ...(fitted.dropped ?? [])],
    notes: [...notes, ...(fitted.notes ?? [])],
  };
}

/** The method's usual tails unless others are named. Those replace the tails of a whole distribution. */
export function joinTails(interior: Interior, name?: TailName): Result<Fit> {
  const { priced, method, used, dropped } = interior;
  const usual = METHODS[method].tails;
  const tails = name ?? usual;
  const forward = priced.forward.value;
  const tailed = tails === 'own' ? { ...interior, notes: [] } : TAILS[tails](bodyOf(interior, used, forward));
  if (isFailure(tailed)) return tailed;
  const { distribution } = tailed;
  const replaced = usual === 'own' && name ? [`The ${name} tails replace those of ${method} itself.`] : [];
  let notes: readonly string[] | undefined;
  return {
    priced,
    method,
    tails,
    distribution,
    parameters: { ...interior.parameters, ...tailed.parameters },
    used,
    dropped,
    // Finding the defects takes longer than most fits, and a study of many dates never asks.
    get notes() {
      return (notes ??= [
        ...interior.notes,
        ...replaced,
        ...tailed.notes,
        ...describeDefects(distribution, forward),
      ]);
    },
  };
}
