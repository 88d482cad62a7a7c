// Which forward to believe: the user's, then the quotes' own, then the file's, then spot and carry.
import { formatPercent } from '../common/format';
import { dividendValue } from '../pricing/carry';
import { forwardNearTheMoney } from './american-carry';
import type { Financing } from './discounts';
import { allows, rateOf, widenTo } from './estimates';
import { forwardFromCoinParity, forwardFromParity, type ParityPair } from './parity';
import { longestLife } from './rates';
import type { Estimate, Series } from './types';

/** One or two pairs can be stale together, so stated values outrank them. */
const PAIRS_TO_OUTRANK = 3;
/** What an unstated yield may be, borrowing costs included. */
const ANY_YIELD = { low: -0.01, high: 0.1 };
/** How far a stated spot may have moved since the quotes. */
const SPOT_DRIFT = 0.01;
/** The most that early exercise of calls, for dividends, is taken to lift them, as a share of the forward. */
const CALL_PREMIUM = { least: 0.005, perYear: 0.01 };

export function estimateForward(
  series: Series,
  pairs: readonly ParityPair[],
  financing: Financing,
): Estimate | null {
  const { forward: stated } = series.stated;
  if (stated?.source === 'user') return stated;
  const measured = measureForward(series, pairs, financing);
  if (stated && measured && allows(measured, stated.value)) return widenTo(stated, measured.value);
  if (measured && pairs.length >= PAIRS_TO_OUTRANK) return measured;
  const derived = stated ?? carryForward(series, financing.discount);
  if (!derived || !measured) return derived ?? measured;
  return stated || series.stated.dividendYield ? widenTo(derived, measured.value) : measured;
}

function measureForward(series: Series, pairs: readonly ParityPair[], financing: Financing): Estimate | null {
  if (series.premiumInUnderlying) return forwardFromCoinParity(pairs);
  const { discount, exercisesEarly } = financing;
  const forward = exercisesEarly ? forwardNearTheMoney(pairs, discount) : forwardFromParity(pairs, discount);
  if (!forward || series.style?.value === 'european') return forward;

  // Early exercise lifts a put by up to the interest on its strike, and a call by part of the dividends.
  const putPremium = Math.max(1 / discount.low - 1, 0);
  const callPremium = CALL_PREMIUM.least + CALL_PREMIUM.perYear * longestLife(series);
  return widenTo(forward, forward.low * (1 - callPremium), forward.high * (1 + putPremium / 2));
}

function carryForward(series: Series, discount: Estimate): Estimate | null {
  const { spot, stated, dividends, onFutures } = series;
  if (!spot || !series.years || onFutures || discount.source === 'guess') return null;
  const years = series.years.value;
  const netSpot = spot.value - dividendValue(dividends, rateOf(discount.value, years));
  if (netSpot <= 0) return null;

  const statedYield = stated.dividendYield?.value ?? (dividends.length > 0 ? 0 : undefined);
  const at = (dividendYield: number, factor: number): number =>
    (netSpot * Math.exp(-dividendYield * years)) / factor;
  const income = dividends.length > 0 ? 'cash dividends' : `a yield of ${formatPercent(statedYield ?? 0, 2)}`;
  return {
    value: at(statedYield ?? 0, discount.value),
    source: 'carry',
    origin: `from the spot, the rate and ${statedYield === undefined ? 'an assumed yield of 0' : income}`,
    low: at(statedYield ?? ANY_YIELD.high, discount.high) * (1 - SPOT_DRIFT),
    high: at(statedYield ?? ANY_YIELD.low, discount.low) * (1 + SPOT_DRIFT),
  };
}
