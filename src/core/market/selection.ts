// A root, date or expiry from the user selects where the file has such values, and supplies them where not.
import type { Assumptions } from '../assumptions/types';
import type { Chain } from '../chain/types';
import { unique } from '../common/collections';
import { formatList } from '../common/format';
import { bareRoot } from './roots';
import type { SliceKey } from './types';

const SELECTORS = ['root', 'date', 'expiry'] as const;
type Selector = (typeof SELECTORS)[number];
const MAX_LISTED = 12;

export function isSelected(key: SliceKey, assumptions: Assumptions): boolean {
  return SELECTORS.every((selector) => matches(selector, key[selector], assumptions[selector]));
}

export function supplyKey(key: SliceKey, assumptions: Assumptions): SliceKey {
  const chosenDay = assumptions.expiry;
  return {
    root: key.root ?? assumptions.root ?? null,
    date: key.date ?? assumptions.date ?? null,
    time: key.time,
    expiry: chosenDay?.startsWith(key.expiry ?? '') ? chosenDay : key.expiry,
  };
}

/** A date, expiry or root that was only inferred, as from the file's name, gives way to the user's. */
export function replaceInferred(chain: Chain, assumptions: Assumptions): Chain {
  return chain.layout.inferred.reduce((current, selector) => {
    const wanted = assumptions[selector];
    const inferred = chain.quotes.at(0)?.[selector] ?? null;
    if (matches(selector, inferred, wanted) || chain.quotes.some((quote) => quote[selector] !== inferred))
      return current;
    return {
      ...current,
      quotes: current.quotes.map((quote) => ({
        ...quote,
        [selector]: wanted,
        ...(selector !== 'root' && { years: null }),
      })),
      notes: [
        ...current.notes,
        `The ${selector} given, ${wanted}, replaces the ${inferred} that the file suggests.`,
      ],
    };
  }, chain);
}

/** Why nothing is selected, with what there is to choose from. */
export function describeEmptySelection(keys: readonly SliceKey[], assumptions: Assumptions): string {
  let remaining = keys;
  for (const selector of SELECTORS) {
    const wanted = assumptions[selector];
    const matching = remaining.filter((key) => matches(selector, key[selector], wanted));
    if (matching.length === 0 && wanted !== undefined) {
      const values = unique(remaining.map((key) => key[selector] ?? '')).sort();
      const listed =
        values.length <= MAX_LISTED
          ? formatList(values)
          : `${values.length} others, from ${values[0]} to ${values[values.length - 1]}`;
      return `No quote has the ${selector} ${wanted}. There are quotes for ${listed}.`;
    }
    remaining = matching;
  }
  return 'The table has no quotes.';
}

function matches(selector: Selector, value: string | null, wanted: string | undefined): boolean {
  if (value === null || wanted === undefined) return true;
  if (selector === 'root') return bareRoot(value) === bareRoot(wanted);
  // A month takes in its days, whichever of the two is the month.
  return value.startsWith(wanted) || wanted.startsWith(value);
}
