// The discount factor of each series at one valuation time. A short expiry cannot pin its rate down alone,
// so each borrows from the others, the more the nearer and surer they are.
import { memoize } from '../common/collections';
import { sumBy, weightedMedian } from '../numeric/averages';
import { anchorsOf, type Anchor } from './anchors';
import { allows, rateOf, widenTo, within } from './estimates';
import { discountFromParity, MARGIN_IN_ERRORS, parityOrigin, parityPairs } from './parity';
import { discountAtRate, isRateKnown, ROUGH_DISCOUNT, unknownDiscount, USUAL_RATE } from './rates';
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

const LOWEST_RATE = -0.04;
const HIGHEST_UNDATED_DISCOUNT = 1.02;
const WORST_UNDATED_ERROR = 0.005;
/** How far apart the true rates of two expiries may be: at least, and more for each year between them. */
const CURVE_ERROR = { least: 0.001, perYear: 0.01 };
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
  if (!stated) return measured ? credible(measured, series) : unknownDiscount(series);
  // A stated rate is used, but no finding should rest on it where the quotes disagree.
  return measured?.source === 'parity' && !allows(measured, stated.value)
    ? widenTo(stated, measured.value)
    : stated;
}

/** Quotes taken at different moments can tilt parity to a deeply negative rate, which is then no rate at all. */
function credible(measured: Estimate, series: Series): Estimate {
  const highest = series.years ? Math.exp(-LOWEST_RATE * series.years.value) : HIGHEST_UNDATED_DISCOUNT;
  return measured.value > highest ? widenTo(unknownDiscount(series), measured.high) : measured;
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
    return widenTo({ ...unknownDiscount(series), value, origin: ROUGH_DISCOUNT }, value);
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

function anchorEvidence({ series, fit }: Anchor): RateEvidence {
  // The rate comes from how early exercise is modelled too, which no standard error covers.
  const error = Math.hypot(fit.rateError, CURVE_ERROR.least);
  return { series, years: fit.carry.years, rate: fit.carry.rate, error, margin: MARGIN_IN_ERRORS * error };
}
