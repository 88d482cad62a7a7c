// The discount factor of each series at one valuation time. A short expiry cannot pin its rate down alone,
// so each borrows from the others, the more the nearer and surer they are.
import { groupBy, memoize, minBy } from '../common/collections';
import { sumBy, weightedMedian } from '../numeric/averages';
import { bendsParity, forwardNearTheMoney, solveCarry, type CarryFit, type Prior } from './american-carry';
import { allows, rateOf, widenTo, within } from './estimates';
import { discountFromParity, MARGIN_IN_ERRORS, parityOrigin, parityPairs } from './parity';
import type { Estimate, Series } from './types';

export interface Financing {
  readonly discount: Estimate;
  readonly exercisesEarly: boolean;
}

interface Rate {
  readonly rate: number;
  /** The standard error, which weighs it, and the wider margin that findings must allow. */
  readonly error: number;
  readonly margin: number;
}

interface RateEvidence extends Rate {
  readonly series: Series;
  readonly years: number;
}

export const USUAL_RATE: Prior = { value: 0.03, error: 0.04 };
export const ROUGH_DISCOUNT = 'rough, since this expiry is too short or too thinly quoted to tell the rate';
/** The range that stands in for an unknown rate, and for an unknown time to expiry. */
const ANY_RATE = { low: -0.02, high: 0.15 };
const LONGEST_UNDATED_YEARS = 2;
/** A rate known less well than this is not known. */
const WORST_RATE_ERROR = 0.05;
const WORST_UNDATED_ERROR = 0.005;
/** How far apart the true rates of two expiries may be: at least, and more for each year between them. */
const CURVE_ERROR = { least: 0.001, perYear: 0.01 };
/** The American solver is slow, so it runs on one expiry of each of the largest roots. */
const MAX_ANCHORS = 3;
const ANCHOR = { years: 1, leastPairs: 5 };
const MAX_NEIGHBOURS = 60;

export function estimateFinancing(group: readonly Series[]): Financing[] {
  const live = group.filter((series) => !series.expired && !series.premiumInUnderlying);
  const anchors = anchorsOf(live);
  const americanRoots = new Set(
    anchors.filter(({ fit }) => fit.beatsEuropean).map(({ series }) => series.root),
  );
  const exercisesEarly = (series: Series): boolean =>
    series.style ? series.style.value === 'american' : americanRoots.has(series.root);

  const evidence = [
    ...live.filter((series) => !exercisesEarly(series)).flatMap((series) => europeanEvidence(series) ?? []),
    ...anchors.filter(({ series }) => exercisesEarly(series)).map(anchorEvidence),
  ].filter(({ error }) => error < Infinity);
  const surest = evidence.toSorted((a, b) => a.error - b.error).slice(0, MAX_NEIGHBOURS);
  const own = new Map(evidence.map((item) => [item.series, item]));

  return group.map((series) => ({
    discount: discountOf(series, exercisesEarly(series), own.get(series), surest),
    exercisesEarly: exercisesEarly(series),
  }));
}

export function unknownDiscount(years: number | null): Estimate {
  const span = years ?? LONGEST_UNDATED_YEARS;
  const origin = 'taken as 1, since the quotes do not tell the rate';
  return {
    value: 1,
    source: 'guess',
    origin,
    low: Math.exp(-ANY_RATE.high * span),
    high: Math.exp(-ANY_RATE.low * span),
  };
}

/** The discount factor of a rate that is good to within `margin`. */
export function discountAtRate(rate: number, margin: number, years: number, origin: string): Estimate {
  const at = (annual: number): number => Math.exp(-annual * years);
  return { value: at(rate), source: 'parity', origin, low: at(rate + margin), high: at(rate - margin) };
}

export function isRateKnown(error: number): boolean {
  return error < WORST_RATE_ERROR;
}

function discountOf(
  series: Series,
  exercisesEarly: boolean,
  own: RateEvidence | undefined,
  others: readonly RateEvidence[],
): Estimate {
  if (series.premiumInUnderlying) return within(1, 0, 'convention', 'not needed for premiums in coin');
  const measured = series.years
    ? steadied(series, series.years.value, own, others)
    : undated(series, exercisesEarly);
  const { discount: stated } = series.stated;
  if (!stated) return measured ?? unknownDiscount(series.years?.value ?? null);
  // A stated rate is used, but no finding should rest on it where the quotes disagree.
  return measured?.source === 'parity' && !allows(measured, stated.value)
    ? widenTo(stated, measured.value)
    : stated;
}

function undated(series: Series, exercisesEarly: boolean): Estimate | null {
  const measured = exercisesEarly ? null : parityDiscount(series);
  if (!measured || measured.standardError > WORST_UNDATED_ERROR) return null;
  return within(measured.discount, measured.margin, 'parity', parityOrigin(parityPairs(series).length));
}

function steadied(
  series: Series,
  years: number,
  own: RateEvidence | undefined,
  others: readonly RateEvidence[],
): Estimate | null {
  const borrowed = borrowRate(
    years,
    others.filter((item) => item.series !== series),
  );
  const sources = [own, borrowed].filter((source) => source !== undefined);
  if (sources.length === 0) return null;
  const { rate, error, margin } = blend(sources);
  if (!isRateKnown(error)) {
    const rough = blend([
      { rate, error, margin },
      { rate: USUAL_RATE.value, error: USUAL_RATE.error, margin },
    ]);
    const value = Math.exp(-rough.rate * years);
    return widenTo({ ...unknownDiscount(years), value, origin: ROUGH_DISCOUNT }, value);
  }
  const origin = own
    ? `from put-call parity${borrowed ? ', steadied across expiries' : ''}`
    : 'from put-call parity at other expiries';
  return discountAtRate(rate, margin, years, origin);
}

/** The precision-weighted mean. */
function blend(sources: readonly Rate[]): Rate {
  const precision = sumBy(sources, ({ error }) => error ** -2);
  const mean = (part: 'rate' | 'margin'): number => sumBy(sources, (s) => s[part] / s.error ** 2) / precision;
  return { rate: mean('rate'), error: precision ** -0.5, margin: mean('margin') };
}

/** What the other expiries say of the rate at this one. */
function borrowRate(years: number, others: readonly RateEvidence[]): Rate | undefined {
  if (others.length === 0) return undefined;
  const errors = others.map((other) =>
    Math.hypot(other.error, CURVE_ERROR.least + CURVE_ERROR.perYear * Math.abs(other.years - years)),
  );
  const weights = errors.map((error) => error ** -2);
  const rate = weightedMedian(
    others.map((other) => other.rate),
    weights,
  );
  const disagreement = weightedMedian(
    others.map((other) => Math.abs(other.rate - rate)),
    weights,
  );
  // Coarse on purpose: an edit to one expiry then seldom changes the others, whose results stay cached.
  const error = 2 ** Math.ceil(Math.log2(Math.max(Math.min(...errors), disagreement)));
  return { rate: Math.round(rate * 1e4) / 1e4, error, margin: MARGIN_IN_ERRORS * error };
}

const parityDiscount = memoize((series: Series) => discountFromParity(parityPairs(series)));

/** Exact prices have no scatter, and no weight may be infinite. */
const LEAST_RATE_ERROR = 1e-9;

const europeanEvidence = memoize((series: Series): RateEvidence | null => {
  const years = series.years?.value;
  const measured = years === undefined ? null : parityDiscount(series);
  if (years === undefined || !measured) return null;
  const scale = measured.discount * years;
  const error = Math.max(measured.standardError / scale, LEAST_RATE_ERROR);
  return { series, years, rate: rateOf(measured.discount, years), error, margin: measured.margin / scale };
});

interface Anchor {
  readonly series: Series;
  readonly fit: CarryFit;
}

function anchorsOf(live: readonly Series[]): Anchor[] {
  const candidates = live.filter((series) => series.style?.value !== 'european' && series.years !== null);
  const size = (root: readonly Series[]): number => sumBy(root, (series) => series.quotes.length);
  return [...groupBy(candidates, (series) => series.root).values()]
    .sort((left, right) => size(right) - size(left))
    .slice(0, MAX_ANCHORS)
    .flatMap((root) => {
      const paired = root.filter((series) => parityPairs(series).length >= ANCHOR.leastPairs);
      const series = minBy(paired, ({ years }) => Math.abs(Math.log((years?.value ?? 0) / ANCHOR.years)));
      const fit = series && anchorFit(series);
      return fit ? [{ series, fit }] : [];
    });
}

const anchorFit = memoize((series: Series): CarryFit | null => {
  const pairs = parityPairs(series);
  if (!series.years || (!series.style && !bendsParity(pairs))) return null;
  const years = series.years.value;
  const { discount: stated } = series.stated;
  const rate = stated ? { value: rateOf(stated.value, years), error: 0 } : USUAL_RATE;
  const forward = forwardNearTheMoney(pairs, discountAtRate(rate.value, 0, years, ''));
  return forward && solveCarry(series, years, pairs, forward.value, rate);
});

function anchorEvidence({ series, fit }: Anchor): RateEvidence {
  // The rate comes from how early exercise is modelled too, which no standard error covers.
  const error = Math.hypot(fit.rateError, CURVE_ERROR.least);
  return { series, years: fit.carry.years, rate: fit.carry.rate, error, margin: MARGIN_IN_ERRORS * error };
}
