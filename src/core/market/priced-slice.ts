import type { Quote } from '../chain/types';
import { formatNumber, formatPercent } from '../common/format';
import { failure, isFailure, type Result } from '../common/result';
import { rateOf } from './estimates';
import { atTheMoneyTotalVol, observePrices, observeVolatilities } from './observations';
import { MARGIN_IN_ERRORS } from './parity';
import { quotedPrices, whyUnpriced } from './quoted-prices';
import { settle, type Settled } from './settle';
import type { Estimate, PricedSlice, Slice } from './types';

const NOTHING_EXCLUDED: ReadonlyMap<Quote, string> = new Map();
/** The spot is seldom nearer than this to the one behind the quotes, which swamps a short expiry's yield. */
const SPOT_ERROR = { usual: 0.001, stale: 0.01 };
const WORST_YIELD_ERROR = 0.02;
/** Beyond this the spot is not what the options deliver, as with an adjusted root. */
const ANY_YIELD = 1;
const NOTABLE_RATE_ERROR = 0.005;
const BASIS_NAMES = { last: 'last', settlement: 'settlement', mid: 'mid', unspecified: 'single' };

/** Makes a slice ready to fit. `excluded` holds the quotes to leave out, each with why. */
export function priceSlice(slice: Slice, excluded = NOTHING_EXCLUDED): Result<PricedSlice> {
  if (slice.expired) return failure('These options had expired when the quotes were taken.');
  const years = slice.years?.value ?? null;
  const { calls, puts } = quotedPrices(slice);
  const prices = [...calls, ...puts].filter(({ quote }) => !excluded.has(quote));
  if (slice.basis !== 'volatility' && !prices.some(({ bid }) => bid > 0)) {
    return failure(
      `No option of this expiry has ${slice.basis === 'price' ? 'a price' : 'both a bid and an ask'}.`,
    );
  }
  if (slice.basis === 'volatility' && years === null) {
    return failure('Volatilities give no prices without a time to expiry. Give the date or the days.');
  }

  const settled = settle(slice, prices, excluded);
  if (isFailure(settled)) return settled;
  const { forward, discount, carry } = settled;
  const priceScale = slice.premiumInUnderlying ? forward.value : 1 / discount.value;
  const observations = (
    slice.basis === 'volatility'
      ? observeVolatilities(
          slice.quotes.filter((quote) => !excluded.has(quote)),
          forward.value,
          years ?? 0,
        )
      : observePrices(prices, forward.value, priceScale, carry)
  ).sort((left, right) => left.strike - right.strike);
  const atmTotalVol = atTheMoneyTotalVol(observations, forward.value);
  if (atmTotalVol === null) return failure('No option of this expiry is bid with any time value left.');

  const observed = new Set(observations.map(({ quote }) => quote));
  const leftOut = slice.quotes
    .filter((quote) => !observed.has(quote))
    .map((quote) => ({ quote, why: excluded.get(quote) ?? whyUnpriced(quote, slice.basis) }));
  const { rate, dividendYield } = impliedCarry(slice, settled);
  const notes = describe(slice, settled, rate);
  return {
    slice,
    forward,
    discount,
    years,
    rate,
    dividendYield,
    priceScale,
    atmTotalVol,
    observations,
    leftOut,
    notes,
  };
}

/** Shimko (1993), eq. A11 and A12. */
function impliedCarry(
  slice: Slice,
  { forward, discount }: Settled,
): Pick<PricedSlice, 'rate' | 'dividendYield'> {
  const years = slice.years?.value;
  if (years === undefined || discount.source === 'guess' || slice.premiumInUnderlying) {
    return { rate: null, dividendYield: null };
  }
  const spot = slice.onFutures || forward.source === 'guess' ? undefined : slice.spot?.value;
  const isTold =
    spot !== undefined &&
    (forward.source === 'carry' ||
      SPOT_ERROR[slice.spotIsStale ? 'stale' : 'usual'] / years < WORST_YIELD_ERROR);
  const dividendYield = isTold ? rateOf((forward.value * discount.value) / spot, years) : NaN;
  return {
    rate: rateOf(discount.value, years),
    dividendYield: Math.abs(dividendYield) < ANY_YIELD ? dividendYield : null,
  };
}

function describe(slice: Slice, { forward, discount, carry }: Settled, rate: number | null): string[] {
  const asRate = rate === null ? '' : ` (a rate of ${describeRate(rate, discount, slice.years?.value ?? 1)})`;
  const notes = [
    `Forward ${formatNumber(forward.value)}: ${forward.origin}.`,
    `Discount factor ${formatNumber(discount.value)}${asRate}: ${discount.origin}.`,
  ];
  if (slice.basis === 'volatility')
    notes.push("There are no prices, so the file's volatilities are taken as Black's.");
  else if (carry) notes.push('The value of early exercise is taken off each price before the fit.');
  else if (slice.exercisesEarly)
    notes.push('With no time to expiry, the value of early exercise stays in the prices.');
  if (slice.basis === 'price') {
    notes.push(
      `There are no bids and asks, so the fit rests on ${BASIS_NAMES[slice.priceKind ?? 'unspecified']} prices.`,
    );
  }
  return notes;
}

function describeRate(rate: number, discount: Estimate, years: number): string {
  const error = rateOf(discount.low / discount.value, years) / MARGIN_IN_ERRORS;
  if (discount.source !== 'parity' || error < NOTABLE_RATE_ERROR) return formatPercent(rate, 2);
  return `${formatPercent(rate)}, give or take ${formatPercent(error)}`;
}
