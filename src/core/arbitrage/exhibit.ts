import type { Quote } from '../chain/types';
import type { Slice } from '../market/types';
import {
  bookOf,
  filterBook,
  isCrossed,
  itemsOf,
  quotedBook,
  withWideSpreads,
  type Book,
  type Tradable,
} from './book';
import type { Settings } from './settings';
import { termsOf, type Terms } from './terms';

/** A slice as it is put to the rules. */
export interface Exhibit {
  readonly slice: Slice;
  readonly terms: Terms;
  /** The prices that the market stands behind. */
  readonly live: Book;
  /** Single prices of contracts that did not trade: left over from another day, or from the exchange's model. */
  readonly untraded: Book;
  readonly ignored: readonly Quote[];
  /** In a slice with too few offers to be judged by them, those that are below their own bid. */
  readonly crossedStrays: readonly Tradable[];
}

const EMPTY: Book = { call: [], put: [] };

/** @param mids Whether the prices of a file of mids stand for wide spreads, or for themselves. */
export function exhibitOf(slice: Slice, settings: Settings, mids: 'wide' | 'exact'): Exhibit {
  const { isIgnored, hasVolume } = settings;
  const ignored = isIgnored ? [...slice.calls, ...slice.puts].filter((quote) => isIgnored(quote, slice)) : [];
  const strays = slice.basis === 'price' && settings.isOn('crossed') ? itemsOf(quotedBook(slice)) : [];
  const crossedStrays = strays.filter((item) => isCrossed(item) && !ignored.includes(item.quote));
  const setAside = new Set([...ignored, ...crossedStrays.map(({ quote }) => quote)]);
  let book = bookOf(slice);
  if (setAside.size > 0) book = filterBook(book, ({ quote }) => !setAside.has(quote));
  if (slice.basis === 'price' && slice.priceKind === 'mid' && mids === 'wide')
    book = withWideSpreads(book, slice);

  const canBeStale = hasVolume && slice.basis === 'price' && slice.priceKind !== 'mid';
  const isUntraded = ({ quote }: Tradable): boolean => quote.volume === 0;
  const live = canBeStale ? filterBook(book, (item) => !isUntraded(item)) : book;
  const untraded = canBeStale ? filterBook(book, isUntraded) : EMPTY;
  return { slice, terms: termsOf(slice, live), live, untraded, ignored, crossedStrays };
}
