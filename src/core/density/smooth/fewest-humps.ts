import { minBy } from '../../common/collections';
import { countHumps, humpLimit } from './humps';
import { termsOf } from './model';
import { boardOf, missesOf } from './quote-term';
import { descend, type Solution } from './solver';
import type { Choice } from './stiffness';

/** A hump stays if flattening it would raise the chi-square by more than this. */
const FORCED = 12;
/** The errors of neighbouring mids run together, so many quotes are less evidence than they seem. */
const FORCED_PER_QUOTE = 0.15;
/** The limit on humps hardens in steps until it holds, since a hard one from the start stalls the search. */
const SLOPE_ERRORS = [0.3, 0.05, 0.008, 0.001];
/** On a dense chain, a hump that rests on one or two quotes is likelier their fault than the market's view. */
const QUOTES_PER_DISSENTER = 40;
const MOST_DISSENTERS = 2;
/** No two quotes account for this much chi-square. */
const HOPELESS = 1500;

/** The final fit: inside the spreads, with no hump that the quotes do not force. Its board may have lost a few. */
export function withFewestHumps(choice: Choice): Choice {
  const free = descend(choice.mesh, termsOf(choice), choice.shape);
  if (!free) return choice;
  const settled = { ...choice, shape: free.shape };
  for (let humps = 1; humps < countHumps(choice.mesh, free.shape); humps++) {
    const plainer = limitedTo(
      humps,
      settled,
      free.cost + FORCED + FORCED_PER_QUOTE * choice.board.targets.length,
    );
    if (plainer) return plainer;
  }
  return settled;
}

function limitedTo(humps: number, choice: Choice, highestCost: number): Choice | null {
  const { mesh } = choice;
  let { board } = choice;
  const allowance = Math.min(Math.floor(board.targets.length / QUOTES_PER_DISSENTER), MOST_DISSENTERS);
  for (let dissenters = 0; dissenters <= allowance; dissenters++) {
    const flat = flatten({ ...choice, board }, humps, highestCost);
    if (!flat || flat.cost > highestCost + HOPELESS) break;
    if (flat.cost <= highestCost && countHumps(mesh, flat.shape) <= humps)
      return { ...choice, board, shape: flat.shape };
    const misses = missesOf(board, flat.shape);
    const worst = minBy(misses.keys(), (index) => -Math.abs(misses[index])) ?? 0;
    board = boardOf(mesh, board.targets.toSpliced(worst, 1));
  }
  return null;
}

function flatten(choice: Choice, humps: number, highestCost: number): Solution | null {
  const terms = termsOf(choice);
  let solution: Solution | null = null;
  for (const slopeError of SLOPE_ERRORS) {
    const { shape }: Choice | Solution = solution ?? choice;
    solution = descend(choice.mesh, [...terms, humpLimit(choice.mesh, shape, humps, slopeError)], shape);
    if (
      !solution ||
      solution.cost > highestCost + HOPELESS ||
      countHumps(choice.mesh, solution.shape) <= humps
    )
      break;
  }
  return solution;
}
