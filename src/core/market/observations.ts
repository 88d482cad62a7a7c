// Quotes as European, undiscounted values: what every fit works on.
import type { Quote } from '../chain/types';
import { outOfTheMoneyType } from '../common/option';
import { median } from '../numeric/averages';
import { americanTotalVol, earlyExercisePremium } from '../pricing/american';
import type { Carry } from '../pricing/carry';
import { blackPrice, blackVega } from '../pricing/black';
import { totalVolOrNull } from '../pricing/implied-volatility';
import type { QuotedPrice } from './quoted-prices';
import type { Observation } from './types';

/** How well a stated annual volatility is taken to be known. */
const VOLATILITY_TOLERANCE = 0.001;
const NEAREST_STRIKES = 3;

/** `carry` is given for American options, whose early-exercise premium is then taken off. */
export function observePrices(
  prices: readonly QuotedPrice[],
  forward: number,
  priceScale: number,
  carry: Carry | null,
): Observation[] {
  const premiumOf = carry ? exercisePremiums(prices, priceScale, carry) : (): number => 0;
  return prices.map((price) => {
    const { quote } = price;
    const earlyExercise = premiumOf(price);
    const mid = price.mid * priceScale - earlyExercise;
    return {
      quote,
      type: quote.type,
      strike: quote.strike,
      bid: Math.max(price.bid * priceScale - earlyExercise, 0),
      ask: price.ask * priceScale - earlyExercise,
      mid,
      tolerance: price.tolerance * priceScale,
      totalVol: totalVolOrNull(quote.type, forward, quote.strike, mid),
      earlyExercise,
    };
  });
}

/** For a table of volatilities alone, which are taken as Black's. */
export function observeVolatilities(quotes: readonly Quote[], forward: number, years: number): Observation[] {
  return quotes.flatMap((quote) => {
    const { type, strike } = quote;
    const totalVol = (quote.volatility ?? 0) * Math.sqrt(years);
    const mid = blackPrice(type, forward, strike, totalVol);
    const tolerance = blackVega(forward, strike, totalVol) * VOLATILITY_TOLERANCE * Math.sqrt(years);
    if (!(totalVol > 0 && tolerance > 0)) return [];
    return [{ quote, type, strike, bid: mid, ask: mid, mid, tolerance, totalVol, earlyExercise: 0 }];
  });
}

/** The median of the nearest quotes with a bid, out of the money where there is a choice. */
export function atTheMoneyTotalVol(observations: readonly Observation[], forward: number): number | null {
  const outside = (o: Observation): boolean => o.type === outOfTheMoneyType(forward, o.strike);
  const usable = observations.filter(({ bid, totalVol }) => bid > 0 && totalVol !== null);
  const covered = new Set(usable.filter(outside).map(({ strike }) => strike));
  const nearest = usable
    .filter((o) => outside(o) || !covered.has(o.strike))
    .sort((a, b) => Math.abs(a.strike - forward) - Math.abs(b.strike - forward))
    .slice(0, NEAREST_STRIKES);
  return nearest.length === 0 ? null : median(nearest.map(({ totalVol }) => totalVol ?? 0));
}

/**
 * Each quote's premium at its strike's volatility. That comes from the out-of-the-money quote where there
 * is one, because a quote near its exercise value says little about volatility.
 */
function exercisePremiums(
  prices: readonly QuotedPrice[],
  priceScale: number,
  carry: Carry,
): (price: QuotedPrice) => number {
  const ownVol = ({ quote, mid }: QuotedPrice): number | null => {
    const totalVol = americanTotalVol(quote.type, quote.strike, mid * priceScale, carry);
    return typeof totalVol === 'number' ? totalVol : null;
  };
  const isOutside = ({ quote }: QuotedPrice): boolean =>
    quote.type === outOfTheMoneyType(carry.forward, quote.strike);
  const outsideVols = new Map(prices.filter(isOutside).map((price) => [price, ownVol(price)]));
  const strikeVols = new Map([...outsideVols].map(([{ quote }, totalVol]) => [quote.strike, totalVol]));

  return (price) => {
    const { type, strike } = price.quote;
    const outsideVol = outsideVols.get(price) ?? null;
    // The inversion has already priced this one.
    if (outsideVol !== null)
      return Math.max(price.mid * priceScale - blackPrice(type, carry.forward, strike, outsideVol), 0);
    const totalVol = strikeVols.get(strike) ?? ownVol(price);
    return earlyExercisePremium(type, strike, totalVol ?? 0, carry);
  };
}
