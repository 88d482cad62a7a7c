// At the same strike over forward, an option over its forward must be worth more the later it expires.
import { groupBy } from '../../common/collections';
import { plural } from '../../common/format';
import type { Progress } from '../../common/result';
import { sumBy } from '../../numeric/averages';
import { keepWithin, LOG_NEGLIGIBLE } from './corridor';
import { splineDistribution } from './distribution';
import { isOnMesh } from './mesh';
import { distributionOf, keepsInsideSpreads, modelOf, type Model, type SmoothFit } from './model';
import { boardOf, missesOf } from './quote-term';
import { ceilingUnder, curveOf, outvoted } from './term-structure';

/** Between the levels at which expiries are compared, in position: well under half the step of any mesh. */
const LEVEL_STEP = 0.04;
/** In log price. */
const LONGEST_LEVEL_STEP = 0.07;
/** A refit that moves less probability than this, and costs no quote, is not worth a note. */
const NOTEWORTHY_SHIFT = 0.01;

/**
 * Removes calendar arbitrage between the `smooth` fits of each root and valuation time, in the tails too.
 * A fit that crosses no other is returned as it is. So is one whose expiries have different underlyings.
 */
export function reconcileCalendar<T extends SmoothFit>(fits: readonly T[], progress?: Progress): T[] {
  const comparable = fits.flatMap((fit) => {
    const model = modelOf(fit.distribution);
    return model?.priced.slice.sharesUnderlying && orderOf(model) !== null ? { fit, model } : [];
  });
  const surfaces = groupBy(
    comparable,
    ({
      model: {
        priced: { slice },
      },
    }) => JSON.stringify([slice.root, slice.date, slice.time]),
  );
  const refits = new Map<T, T>();
  let done = 0;
  for (const surface of surfaces.values()) {
    if (surface.length < 2) continue;
    surface.sort((left, right) => (orderOf(left.model) ?? 0) - (orderOf(right.model) ?? 0));
    const models = reconcile(
      surface.map(({ model }) => model),
      () => progress?.(done++, comparable.length),
    );
    surface.forEach(({ fit, model }, index) => {
      if (models[index] !== model) refits.set(fit, refitted(fit, model, models[index]));
    });
  }
  return fits.map((fit) => refits.get(fit) ?? fit);
}

/** With no valuation date, the expiry dates still give the order. */
function orderOf({ priced: { years, slice } }: Model): number | null {
  return years ?? (slice.expiry === null ? null : Date.parse(slice.expiry));
}

/**
 * From the shortest expiry on, each is held above the final curve before it, which can always be done. It is
 * also drawn under the later curves, as firmly as their quotes pin them, so that it does not push them up.
 */
function reconcile(models: readonly Model[], onStep: () => void): Model[] {
  const levels = sharedLevels(models);
  const curves = models.map((model) => curveOf(model, levels, logPricesOf(model, levels)));
  const losers = outvoted(curves);

  let previous: Model | null = null;
  let floor: Float64Array = new Float64Array(levels.length).fill(LOG_NEGLIGIBLE);
  return models.map((model, index) => {
    onStep();
    const later = curves.filter((_, other) => other > index && !losers.has(other));
    const corridor = { levels, floor, ceiling: ceilingUnder(later, levels.length) };
    previous = keepWithin(model, corridor, losers.has(index)) ?? withShapeOf(previous ?? model, model);
    floor = previous === model ? curves[index].logPrices : logPricesOf(previous, levels);
    return previous;
  });
}

/** The last resort, which is always free of arbitrage: no variance at all since the expiry before. */
function withShapeOf(earlier: Model, { priced, board, noise }: Model): Model {
  const targets = board.targets.filter(({ strike }) => isOnMesh(earlier.mesh, strike));
  return { ...earlier, priced, noise, board: boardOf(earlier.mesh, targets) };
}

function sharedLevels(models: readonly Model[]): number[] {
  const ends = models.flatMap(({ mesh: { logNodes } }) => [logNodes[0], logNodes[logNodes.length - 1]]);
  const logLevels = [Math.min(...ends)];
  for (let last = logLevels[0], end = Math.max(...ends); last < end; logLevels.push(last)) {
    const scales = models.map(({ mesh: { focus } }) => Math.hypot(focus.width, last - focus.centre));
    last += Math.min(LEVEL_STEP * Math.min(...scales), LONGEST_LEVEL_STEP);
  }
  return logLevels.map(Math.exp);
}

function logPricesOf({ mesh, shape }: Model, levels: readonly number[]): Float64Array {
  const scaled = splineDistribution(mesh, shape, 1);
  return Float64Array.from(levels, (level) =>
    Math.max(Math.log(level < 1 ? scaled.put(level) : scaled.call(level)), LOG_NEGLIGIBLE),
  );
}

function refitted<T extends SmoothFit>(fit: T, alone: Model, together: Model): T {
  const missed = ({ board, shape }: Model): number =>
    missesOf(board, shape).filter((miss) => Math.abs(miss) > 1).length;
  const cost = keepsInsideSpreads(alone) ? missed(together) - missed(alone) : 0;
  const distribution = distributionOf(together);
  const { nodes } = alone.mesh;
  const forward = alone.priced.forward.value;
  const calendarShift = sumBy(nodes.keys(), (node) => {
    const change = (at: number): number =>
      distribution.cdf(forward * at) - fit.distribution.cdf(forward * at);
    return node > 0 ? Math.abs(change(nodes[node]) - change(nodes[node - 1])) / 2 : 0;
  });
  const notes = [...fit.notes];
  if (cost > 0) {
    notes.push(
      `These quotes hold a calendar arbitrage against another expiry. To be free of it, the fit misses ${plural(cost, 'quote')} that it would meet alone.`,
    );
  } else if (calendarShift > NOTEWORTHY_SHIFT) {
    notes.push('The fit was moved to keep it free of calendar arbitrage against the other expiries.');
  }
  return { ...fit, distribution, parameters: { ...fit.parameters, calendarShift }, notes };
}
