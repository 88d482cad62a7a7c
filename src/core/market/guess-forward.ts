// With no call and put at one strike, the forward is the one at which the prices make a smooth smile: deep
// in the money they tend to B·|F - K|. The smile is the SSVI of Gatheral and Jacquier (2014), eq. 4.1.
import { minBy } from '../common/collections';
import { evenGrid, thin } from '../numeric/grid';
import { minimizeSquares, soften } from '../numeric/least-squares';
import { blackPrice } from '../pricing/black';
import { USUAL_RATE } from './rates';
import { within } from './estimates';
import { MARGIN_IN_ERRORS } from './parity';
import type { QuotedPrice } from './quoted-prices';
import type { Estimate, Slice } from './types';

export interface Guess {
  readonly forward: Estimate;
  readonly discount: Estimate;
}

const MAX_QUOTES = 40;
const MIN_QUOTES = 4;
/** SSVI is only roughly the market's smile, so it is held to no more than this share of a price. */
const MODEL_ERROR = 0.004;
/** How far the forward may be from the spot: at least, and more for each year. */
const BASIS_ERROR = { least: 0.003, perYear: 0.04 };
/** Tight, because a wrong smile can pass for a wrong rate. */
const RATE_ERROR = 0.015;
/** The years that stand in for an unknown time to expiry in the priors. */
const UNDATED_YEARS = 0.5;
/** A forward known no better than this share of one standard deviation would make the smile up. */
const WORST_ERROR = 0.25;

export function guessForward(slice: Slice, prices: readonly QuotedPrice[]): Guess | null {
  const quotes = thin(
    prices.filter(({ bid }) => bid > 0),
    MAX_QUOTES,
  );
  const spot = slice.onFutures ? undefined : slice.spot?.value;
  if (quotes.length < (spot === undefined ? MIN_QUOTES + 1 : MIN_QUOTES - 1)) return null;

  const years = slice.years?.value ?? UNDATED_YEARS;
  const discountIsKnown = slice.discount.source !== 'guess';
  const discountAt = (rateScore: number): number =>
    discountIsKnown ? slice.discount.value : Math.exp(-(USUAL_RATE.value + rateScore * RATE_ERROR) * years);
  const basisError = BASIS_ERROR.least + BASIS_ERROR.perYear * years;

  const residuals = ([logForward, logVol, tilt, logCurvature, rateScore]: readonly number[]): number[] => {
    const forward = Math.exp(logForward);
    const scale = slice.premiumInUnderlying ? 1 / forward : discountAt(rateScore);
    const misses = quotes.map(({ quote, mid, tolerance }) => {
      const deviations = Math.log(quote.strike / forward) / Math.exp(logVol);
      const totalVol = Math.exp(logVol) * relativeVol(deviations * Math.exp(logCurvature), Math.tanh(tilt));
      const model = scale * blackPrice(quote.type, forward, quote.strike, totalVol);
      return soften((model - mid) / (tolerance + MODEL_ERROR * mid), 2);
    });
    const basis = spot === undefined ? 0 : soften(Math.log(forward / spot) / basisError, 2);
    return [...misses, basis, rateScore, tilt, (logCurvature + 1) / 2];
  };

  const starts = startingForwards(quotes, spot).flatMap((forward) =>
    [0.02, 0.08, 0.3, 0.8].map((totalVol) => [Math.log(forward), Math.log(totalVol), 0, -1, 0]),
  );
  const start = minBy(starts, (trial) => Math.hypot(...residuals(trial)));
  if (!start) return null;
  const fit = minimizeSquares(residuals, start, { tolerance: 1e-6, maxIterations: 200 });
  const [logForward, logVol, , , rateScore] = fit.parameters;
  const error = fit.standardErrors[0];
  if (!(error < WORST_ERROR * Math.exp(logVol))) return null;

  const forward = Math.exp(logForward);
  const basedOn = `the shape of the prices${spot === undefined ? '' : ' and the spot'}`;
  const origin = `estimated from ${basedOn}, since no strike has both a call and a put`;
  return {
    forward: within(forward, MARGIN_IN_ERRORS * error * forward, 'guess', origin),
    discount: discountIsKnown
      ? slice.discount
      : { ...slice.discount, value: discountAt(rateScore), origin: `estimated from ${basedOn}` },
  };
}

/** SSVI's volatility over the one at the money, at φk = `stretch`. */
function relativeVol(stretch: number, rho: number): number {
  return Math.sqrt((1 + rho * stretch + Math.sqrt((stretch + rho) ** 2 + 1 - rho * rho)) / 2);
}

function startingForwards(quotes: readonly QuotedPrice[], spot: number | undefined): number[] {
  const strikes = quotes.map(({ quote }) => quote.strike);
  const breakEvens = quotes.map(({ quote, mid }) => quote.strike + (quote.type === 'call' ? mid : -mid));
  const candidates = [
    ...thin(breakEvens, 8),
    ...evenGrid(Math.min(...strikes), Math.max(...strikes), 12),
    spot ?? 0,
  ];
  return candidates.filter((forward) => forward > 0);
}
