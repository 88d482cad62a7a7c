import { memoize, unique } from '../common/collections';
import type { Tradable } from './book';
import { cheapestHittingSet } from './hitting-set';
import type { Trade } from './trade';

/** Rounds in which the whole choice is made afresh. A typo needs one or two. */
const FRESH_ROUNDS = 8;
/** Rounds that only add to it. After these, each breach costs the quote that was tested. */
const ADDING_ROUNDS = 6;
/** Small, so that suspicion only chooses among sets of the same size. */
const SUSPICION_WEIGHT = 0.01;

export interface Inquiry {
  /** The breaches that remain without the given quotes. */
  readonly findTrades: (without: ReadonlySet<Tradable>) => Trade[];
  /** From 0 upwards. */
  readonly suspicionOf: (item: Tradable) => number;
  /** Every trade must hold at least one such quote. By default, any can be blamed. */
  readonly canBlame?: (item: Tradable) => boolean;
}

const NOTHING: ReadonlySet<Tradable> = new Set();

/**
 * The fewest quotes whose removal leaves no breach, each with the trades seen against it.
 *
 * The rules report only the best trade for each quote, so this is an implicit hitting set (Moreno-Centeno
 * and Karp 2013): hit the trades seen so far, look for more without those quotes, and choose again.
 */
export function blame({ findTrades, suspicionOf, canBlame = () => true }: Inquiry): Map<Tradable, Trade[]> {
  const costOf = memoize((item: Tradable) => 1 + SUSPICION_WEIGHT / (1 + suspicionOf(item)));
  const suspectsOf = memoize((trade: Trade) =>
    unique(trade.positions.map(({ item }) => item)).filter(canBlame),
  );
  let seen: Trade[] = [];
  let blamed = NOTHING;
  for (let round = 0, found = findTrades(blamed); found.length > 0; round++, found = findTrades(blamed)) {
    seen = seen.concat(found);
    if (round < FRESH_ROUNDS) blamed = cheapestHittingSet(seen.map(suspectsOf), costOf);
    else if (round < FRESH_ROUNDS + ADDING_ROUNDS) {
      blamed = new Set([...blamed, ...cheapestHittingSet(found.map(suspectsOf), costOf)]);
    } else blamed = new Set([...blamed, ...found.map((trade) => suspectsOf(trade)[0])]);
  }

  const evidence = new Map([...blamed].map((item): [Tradable, Trade[]] => [item, []]));
  for (const trade of seen) {
    for (const item of suspectsOf(trade)) evidence.get(item)?.push(trade);
  }
  return evidence;
}
