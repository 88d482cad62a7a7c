// Which few of many options to hold.
import { fitCovered, mayExceed, type CoveredFit, type Objective } from './covered-fit';

/** A change must raise the score by this share, so that the search ends and adds no leg for nothing. */
const LEAST_IMPROVEMENT = 1e-3;

/**
 * At most `count` options. Two are exchanged at a time, for every other pair, until no exchange helps:
 * one at a time would never add a spread, whose sold leg cannot stand alone.
 */
export function bestFew(objective: Objective, count: number): CoveredFit {
  const additions = subsetsOf([...objective.types.keys()], Math.min(count, 2));
  let best: CoveredFit = { options: [], holdings: [], score: 0 };
  for (;;) {
    const before = best;
    const held = heldIn(before);
    for (const kept of subsetsOf(held, Math.max(Math.min(held.length, count - 2), 0))) {
      for (const added of additions) {
        const options = [...kept, ...added.filter((option) => !kept.includes(option))];
        const toBeat = best.score * (1 + LEAST_IMPROVEMENT);
        if (!mayExceed(objective, options, toBeat)) continue;
        const fit = fitCovered(objective, options);
        if (fit.score > toBeat) best = fit;
      }
    }
    if (best === before) return best;
  }
}

function heldIn({ options, holdings }: CoveredFit): number[] {
  return options.filter((option) =>
    holdings.some(({ bought, sold }) => option === bought || option === sold),
  );
}

/** Every choice of `size` items, or all of them where there are fewer. */
function subsetsOf(items: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  if (items.length <= size) return [[...items]];
  const [first, ...rest] = items;
  return [...subsetsOf(rest, size - 1).map((subset) => [first, ...subset]), ...subsetsOf(rest, size)];
}
