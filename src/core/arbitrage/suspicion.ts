import { indexOfStrike, isTwoSided, midOf, pricerOf, type Book, type Pricer, type Tradable } from './book';
import type { Exhibit } from './exhibit';
import type { Terms } from './terms';

/** Neighbours, counted from the quote, whose line predicts it. A typo among them spoils only some. */
const PREDICTORS = [
  [-1, 1],
  [-2, 1],
  [-1, 2],
  [-2, -1],
  [1, 2],
] as const;
/** At the edge of the strikes those leave one line, which the next quote alone can spoil. */
const EDGE_PREDICTORS = [
  [2, 3],
  [-3, -2],
] as const;
const REACH = 3;
/** Of two quotes that fit equally badly, the one that no one trades or holds is the stale one. */
const NEGLECT = 0.1;

const halfSpread = (item: Tradable): number =>
  item.slack + (item.ask === Infinity ? 0 : Math.abs(item.ask - Math.max(item.bid, 0)) / 2);

/** The nearest quotes with an offer at other strikes, by their count from `item`: -1, 1, -2 and so on. */
function neighboursOf(item: Tradable, side: readonly Tradable[]): Map<number, Tradable> {
  const neighbours = new Map<number, Tradable>();
  const start = indexOfStrike(side, item.strike);
  for (const direction of [-1, 1]) {
    let strike = item.strike;
    let count = 0;
    for (let index = start; index >= 0 && index <= side.length && count < REACH; index += direction) {
      const other = side.at(index);
      if (!other || other.ask === Infinity || direction * (other.strike - strike) <= 0) continue;
      neighbours.set(direction * ++count, other);
      strike = other.strike;
    }
  }
  return neighbours;
}

/** The price on the line through two neighbours' volatilities, where they have them. */
function alongSmile(item: Tradable, left: Tradable, right: Tradable, pricer: Pricer | null): number[] {
  const along = (item.strike - left.strike) / (right.strike - left.strike);
  const [from, to] = [left, right].map((other) => pricer?.totalVolOf(other.quote, midOf(other)) ?? NaN);
  const totalVol = from + along * (to - from);
  if (pricer && totalVol > 0) return [pricer.priceOf(item.quote, totalVol)];
  // Failing that, prices run straight in the money and geometrically out of it.
  return [
    midOf(left) + along * (midOf(right) - midOf(left)),
    midOf(left) * (midOf(right) / midOf(left)) ** along,
  ];
}

/** In the neighbours' half-spreads, since a typo scales the quote's own spread too. */
function distanceFromSmile(item: Tradable, side: readonly Tradable[], pricer: Pricer | null): number {
  const neighbours = neighboursOf(item, side);
  const atEdge = !neighbours.has(-1) || !neighbours.has(1);
  const misses = [...PREDICTORS, ...(atEdge ? EDGE_PREDICTORS : [])]
    .flatMap(([first, second]) => {
      const [left, right] = [neighbours.get(first), neighbours.get(second)];
      return left && right ? alongSmile(item, left, right, pricer) : [];
    })
    .map((price) => Math.abs(price - midOf(item)));
  if (misses.length === 0) return 0;
  const spreads = [...neighbours.values()].map(halfSpread).sort((a, b) => a - b);
  return Math.min(...misses) / spreads[(spreads.length - 1) >> 1];
}

function distanceFromParity(item: Tradable, book: Book, { contract }: Terms): number {
  const others = item.quote.type === 'call' ? book.put : book.call;
  const other = others.at(indexOfStrike(others, item.strike));
  if (!contract || other?.strike !== item.strike || other.ask === Infinity) return 0;
  const synthetic = (item.quote.type === 'call' ? 1 : -1) * (midOf(item) - midOf(other));
  const fair = (contract.low(item.strike) + contract.high(item.strike)) / 2;
  return Math.abs(synthetic - fair) / (halfSpread(item) + halfSpread(other));
}

/** How much a quote looks like the one at fault, from 0 upwards. It breaks ties and decides nothing else. */
export function suspicionOf(item: Tradable, book: Book, { slice, terms }: Exhibit): number {
  const { type, volume, openInterest } = item.quote;
  const neglected = !volume && !openInterest;
  return (
    Math.log1p(distanceFromSmile(item, book[type], pricerOf(slice))) +
    Math.log1p(isTwoSided(item) ? distanceFromParity(item, book, terms) : 0) +
    (neglected ? NEGLECT : 0)
  );
}
