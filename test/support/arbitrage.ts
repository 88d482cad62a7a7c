// Checks a text, and judges trades and quotes by brute force, with none of the product's rules.
import { checkMarket } from '../../src/core/arbitrage/check';
import { readChain } from '../../src/core/chain/read';
import { intrinsicValue } from '../../src/core/common/option';
import { isFailure } from '../../src/core/common/result';
import { buildMarket } from '../../src/core/market/market';

export function checkText(text, assumptions = {}, fileName = undefined) {
  const chain = readChain(text, { ...assumptions, fileName });
  if (isFailure(chain)) throw new Error(chain.reason);
  const market = buildMarket(chain, assumptions);
  return { chain, market, ...checkMarket(chain, market, assumptions) };
}

export const creditOf = (legs) => legs.reduce((sum, leg) => sum - leg.quantity * leg.price, 0);

/** The least that legs of one expiry pay, after `forwards` forward contracts struck at `forward`. */
export function worstPayoff(legs, forwards = 0, forward = 0) {
  const payoff = (level) =>
    legs.reduce(
      (sum, { quote, quantity }) => sum + quantity * intrinsicValue(quote.type, level, quote.strike),
      forwards * (level - forward),
    );
  const strikes = legs.map(({ quote }) => quote.strike);
  const far = 2 * Math.max(...strikes);
  if (payoff(2 * far) < payoff(far) - 1e-9 * far) return -Infinity;
  return Math.min(...[0, ...strikes].map(payoff));
}

/** Gains below this are the noise of single-precision prices. */
const TIE = 2e-5;
const bidOf = (quote) => quote.bid || -Infinity;
const askOf = (quote) => quote.ask || Infinity;

/** Whether any pair or triple of one expiry's quotes gains at the bid and ask, with cash at `discount`. */
export function hasStrikeArbitrage(quotes, discount = 1) {
  return quotes.some((sold) => {
    const others = quotes.filter((quote) => quote.type === sold.type);
    const direction = sold.type === 'call' ? 1 : -1;
    const bid = bidOf(sold) - TIE;
    if (sold.type === 'put' && bid > discount * sold.strike) return true;
    if (
      others.some(
        (other) => bid > askOf(other) + discount * Math.max(direction * (other.strike - sold.strike), 0),
      )
    ) {
      return true;
    }
    const rights = others.filter((right) => right.strike > sold.strike);
    return others.some(
      (left) =>
        left.strike < sold.strike &&
        rights.some((right) => {
          const weight = (right.strike - sold.strike) / (right.strike - left.strike);
          return bid > weight * askOf(left) + (1 - weight) * askOf(right);
        }),
    );
  });
}

/** Whether a bound or put-call parity fails for European quotes of one expiry. Boxes follow from parity. */
export function hasForwardArbitrage(quotes, forward, discount) {
  return quotes.some((quote) => {
    const contract = discount * (quote.type === 'call' ? forward - quote.strike : quote.strike - forward);
    const partners = quotes.filter((other) => other.type !== quote.type && other.strike === quote.strike);
    return (
      askOf(quote) < contract - TIE ||
      (quote.type === 'call' && bidOf(quote) > discount * forward + TIE) ||
      quotes.some(
        (other) =>
          quote.type === 'call' &&
          other.type === 'call' &&
          other.strike > quote.strike &&
          bidOf(quote) >
            discount * forward + ((askOf(other) - discount * forward) * quote.strike) / other.strike + TIE,
      ) ||
      partners.some((other) => bidOf(quote) - askOf(other) > contract + TIE)
    );
  });
}

/** Cohen, Reisinger and Wang's conditions over all pairs and triples of calls, at a rate of zero. */
export function hasCalendarArbitrage(calls, forwardOf) {
  const points = calls.map((quote) => {
    const forward = forwardOf(quote);
    const { expiry } = quote;
    return { expiry, x: quote.strike / forward, bid: bidOf(quote) / forward, ask: askOf(quote) / forward };
  });
  return points.some((sold) => {
    const later = points.filter((point) => point.expiry >= sold.expiry);
    const lefts = [{ expiry: sold.expiry, x: 0, ask: 1 }, ...later.filter((point) => point.x <= sold.x)];
    return lefts.some(
      (left) =>
        (left.expiry > sold.expiry && sold.bid > left.ask + TIE) ||
        later.some((right) => {
          if (right.x <= sold.x || (left.expiry === sold.expiry && right.expiry === sold.expiry))
            return false;
          const weight = (right.x - sold.x) / (right.x - left.x);
          return sold.bid > weight * left.ask + (1 - weight) * right.ask + TIE;
        }),
    );
  });
}

/** The size of the smallest set of items without which the rest are clean. */
export function fewestToRemove(items, isClean) {
  const canDrop = (rest, count, from) =>
    count === 0
      ? isClean(rest)
      : rest.some((_, index) => index >= from && canDrop(rest.toSpliced(index, 1), count - 1, index));
  let count = 0;
  while (!canDrop(items, count, 0)) count++;
  return count;
}
