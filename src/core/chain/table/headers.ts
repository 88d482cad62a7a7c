import type { OptionType } from '../../common/option';
import { fold, plainText, remembering, withoutAccents, wordsIn } from '../values/text';
import * as words from './vocabulary';
import type { Role } from './vocabulary';

/** One thing that a header could mean. */
export interface Meaning {
  readonly role: Role;
  readonly side: OptionType | null;
  /** Of two columns with one role, the lower rank is read. Equal ranks are the same column repeated. */
  readonly rank: number;
}

const LONGEST_HEADER = 80;
/** Bids taken at 15:45 rank below the same bids at the close. */
const INTRADAY_PENALTY = 0.5;
/** Below the usual names of a role, and above its vaguest. */
const PATTERN_RANK = 20;
const PERCENT_ROLES: readonly Role[] = [
  'volatility',
  'volatilityBid',
  'volatilityAsk',
  'rate',
  'dividendYield',
];

const MEANINGS = new Map<string, Meaning[]>();
for (const [role, names] of Object.entries(words.VOCABULARY) as [Role, string][]) {
  wordsIn(names).forEach((name, rank) => {
    if (name !== '') MEANINGS.set(name, [...(MEANINGS.get(name) ?? []), { role, side: null, rank }]);
  });
}
const SIDES = new Map<string, OptionType>(
  (['call', 'put'] as const).flatMap((side) => wordsIn(words.SIDE_WORDS[side]).map((word) => [word, side])),
);
const [FILLER, QUOTE_FILLER, UNDERLYING, LEVEL, TERM] = [
  words.FILLER,
  words.QUOTE_FILLER,
  words.UNDERLYING_WORDS,
  words.LEVEL_WORDS,
  words.TERM_WORDS,
].map((list) => new Set(wordsIn(list)));

function tokensOf(header: string): string[] {
  return withoutAccents(plainText(header))
    .replace(/[a-z](?=[A-Z])|[A-Za-z](?=\d)|\d(?=[A-Z][a-z])/g, '$& ')
    .toLowerCase()
    .replace(/%|\bpercent\b/g, ' pct ')
    .split(/[\s!-/:-@[-`{-~€£¥₹’]+/)
    .filter((token) => token !== '');
}

/** "Open Int." and "open_int" are both "openint". */
export function headerKey(header: string): string {
  return header.length > LONGEST_HEADER ? '' : tokensOf(header).join('');
}

/** The side that a cell such as "CALLS" or "Put options" stands for. */
export function sideNamed(text: string): OptionType | null {
  if (text.length > LONGEST_HEADER) return null;
  const tokens = tokensOf(text).filter((token) => !FILLER.has(token));
  return (tokens.length === 1 ? SIDES.get(tokens[0]) : null) ?? null;
}

/** What a header could mean, likeliest first. Names are matched whole, so "Bid Size" means nothing. */
export const meaningsOf = remembering((header: string): readonly Meaning[] => {
  // "Bid: 3878.48" is a statement, not a name.
  if (header.length > LONGEST_HEADER || /^[\d\s.,-]*$|[:=]\s*\d/.test(header)) return [];
  const found = meaningsOfTokens(tokensOf(header));
  // "Strike (K)" is the strike, but "Bid (size)" is not the bid.
  const aside = /\s*[([]([^)\]]*)[)\]]\s*$/.exec(header);
  const canDropAside = aside !== null && aside.index > 0 && !words.TELLING_ASIDES.test(fold(aside[1]));
  return found.length === 0 && canDropAside
    ? meaningsOfTokens(tokensOf(header.slice(0, aside.index)))
    : found;
});

function meaningsOfTokens(tokens: readonly string[]): readonly Meaning[] {
  const whole = lookUp(tokens);
  if (whole.length > 0) return whole;

  const sides = tokens.filter((token) => SIDES.has(token));
  if (sides.length !== 1) return sides.length === 0 ? withJoinedSide(fold(tokens.join(''))) : [];
  const side = SIDES.get(sides[0]) ?? null;
  const rest = tokens.filter((token) => !SIDES.has(token));
  const isBare = rest.every((token) => FILLER.has(token) || /^\d$/.test(token));
  const meanings = isBare ? [...lookUp(['symbol']).slice(0, 1), ...lookUp(['price'])] : lookUp(rest);
  return meanings.map((meaning) => ({ ...meaning, side }));
}

/** "callbid", "pask", "看涨买价". */
function withJoinedSide(key: string): Meaning[] {
  for (const [word, side] of SIDES) {
    const rest = key.startsWith(word)
      ? key.slice(word.length)
      : key.endsWith(word)
        ? key.slice(0, -word.length)
        : '';
    const isTelling = word.length > 2 || word > 'z' ? rest.length > 1 : /^(bid|ask|last|iv|mid)$/.test(rest);
    const meanings = isTelling ? MEANINGS.get(rest) : undefined;
    if (meanings) return meanings.map((meaning) => ({ ...meaning, side }));
  }
  return [];
}

function lookUp(tokens: readonly string[]): Meaning[] {
  const exact = MEANINGS.get(tokens.join(''));
  if (exact) return exact;
  const core = tokens.filter((token) => !FILLER.has(token) && token !== 'pct' && !/^\d+$/.test(token));
  const meanings = MEANINGS.get(core.join('')) ?? compound(core);
  const penalty = tokens.some((token) => /^\d{4}$/.test(token)) ? INTRADAY_PENALTY : 0;
  return meanings
    .filter(({ role }) => !tokens.includes('pct') || PERCENT_ROLES.includes(role))
    .map((meaning) => ({ ...meaning, rank: meaning.rank + penalty }));
}

function compound(tokens: readonly string[]): Meaning[] {
  const without = (...sets: ReadonlySet<string>[]): string =>
    tokens.filter((token) => !sets.some((set) => set.has(token))).join('');
  const meaning = (role: Role, rank = 1): Meaning[] => [{ role, side: null, rank }];

  const quote = without(QUOTE_FILLER);
  if (quote === 'bid') return meaning('bid');
  if (quote === 'ask' || quote === 'offer') return meaning('ask');

  const unit = without(TERM);
  if (/^(days?|d|dte)$/.test(unit) && tokens.length > 1) return meaning('days');
  if (/^(years?|yrs?)$/.test(unit) && tokens.length > 1) return meaning('years');
  if (unit === 'months') return meaning('term');

  const patterned = words.PATTERNS.find(([, pattern]) => pattern.test(tokens.join('')));
  if (patterned) return meaning(patterned[0], PATTERN_RANK);

  if (!tokens.some((token) => UNDERLYING.has(token))) return [];
  const ofUnderlying = without(UNDERLYING, LEVEL);
  if (ofUnderlying === '') return meaning('spot', tokens.some((token) => token.startsWith('adj')) ? 20 : 2);
  if (ofUnderlying === 'bid') return meaning('spotBid');
  if (ofUnderlying === 'ask') return meaning('spotAsk');
  return /^(symbol|ticker|sym|code)$/.test(ofUnderlying) ? meaning('underlying', 0) : [];
}
