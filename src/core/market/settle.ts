// The forward and discount factor that a fit works with: estimated again without the blamed quotes, with
// early exercise allowed for, and guessed from the prices' shape where nothing else gives them.
import type { Quote } from '../chain/types';
import { failure, type Result } from '../common/result';
import { dividendValue, type Carry } from '../pricing/carry';
import { solveCarry, type Prior } from './american-carry';
import { discountAtRate, isRateKnown, ROUGH_DISCOUNT, USUAL_RATE } from './rates';
import { isStated, rateOf, within } from './estimates';
import { estimateForward } from './forward';
import { guessForward } from './guess-forward';
import { MARGIN_IN_ERRORS, pairsWithout, parityOrigin, parityPairs, type ParityPair } from './parity';
import type { QuotedPrice } from './quoted-prices';
import type { Estimate, Slice } from './types';

export interface Settled {
  readonly forward: Estimate;
  readonly discount: Estimate;
  /** Present where early exercise is to be removed. */
  readonly carry: Carry | null;
}

const NET_OF_EXERCISE = ', net of early exercise';
/** The yield that a spot and a forward imply is noise beyond this, as on short expiries. */
const PLAUSIBLE_YIELD = 0.15;

export function settle(
  slice: Slice,
  prices: readonly QuotedPrice[],
  excluded: ReadonlyMap<Quote, string>,
): Result<Settled> {
  const pairs = pairsWithout(parityPairs(slice), excluded);
  const forward = estimateForward(slice, pairs, slice);
  const first = forward
    ? { forward, discount: slice.discount }
    : (guessForward(slice, prices) ?? atSpot(slice));
  if (!first) {
    return failure(
      'The forward cannot be told: no strike has both a call and a put price. Give the spot or the forward.',
    );
  }
  if (!slice.exercisesEarly || !slice.years) return { ...first, carry: null };
  const years = slice.years.value;
  return solved(slice, years, pairs, first.forward) ?? { ...first, carry: plainCarry(slice, years, first) };
}

function atSpot({ spot, discount, onFutures }: Slice): Omit<Settled, 'carry'> | null {
  if (!spot || onFutures) return null;
  const origin = 'taken as the spot, since neither parity nor a rate tells it';
  return { forward: within(spot.value, spot.value * (1 / discount.low - 1), 'guess', origin), discount };
}

function solved(slice: Slice, years: number, pairs: readonly ParityPair[], first: Estimate): Settled | null {
  const fit = solveCarry(slice, years, pairs, first.value, ratePrior(slice.discount, years));
  if (!fit) return null;
  const { carry, forwardError, rateError, strikes } = fit;
  const origin = parityOrigin(strikes) + NET_OF_EXERCISE;
  const measured = discountAtRate(
    carry.rate,
    MARGIN_IN_ERRORS * rateError,
    years,
    `from put-call parity${NET_OF_EXERCISE}`,
  );
  const guessed: Estimate = {
    ...measured,
    source: 'guess',
    origin: ROUGH_DISCOUNT,
  };
  return {
    forward:
      first.source === 'user'
        ? first
        : within(carry.forward, MARGIN_IN_ERRORS * forwardError, 'parity', origin),
    discount: isStated(slice.discount) ? slice.discount : isRateKnown(rateError) ? measured : guessed,
    carry,
  };
}

function ratePrior(discount: Estimate, years: number): Prior {
  if (discount.source === 'guess') return USUAL_RATE;
  const value = rateOf(discount.value, years);
  const margin = rateOf(discount.low / discount.value, years);
  return { value, error: isStated(discount) ? 0 : margin / MARGIN_IN_ERRORS };
}

/** With no pairs to solve on, the yield is the stated one, or what the spot and the forward leave. */
function plainCarry(slice: Slice, years: number, { forward, discount }: Omit<Settled, 'carry'>): Carry {
  const { dividends, spot, stated, onFutures } = slice;
  const rate = rateOf(discount.value, years);
  const netSpot = spot ? spot.value - dividendValue(dividends, rate) : NaN;
  const implied = rateOf((forward.value * discount.value) / netSpot, years);
  const usable = Math.abs(implied) < PLAUSIBLE_YIELD ? implied : 0;
  const dividendYield = onFutures ? rate : (stated.dividendYield?.value ?? usable);
  return { forward: forward.value, years, rate, dividendYield, dividends };
}
