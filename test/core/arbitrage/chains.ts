import { addDays } from '../../../src/core/common/dates';
import { blackPrice } from '../../../src/core/pricing/black';

export const DATE = '2024-01-02';
export const HEADER = 'date,expiry,type,strike,bid,ask';
export const EUROPEAN = { style: 'european' };
export const AMERICAN = { style: 'american' };

/** One expiry a year away, from rows such as "call 100 4.90 5.10". */
export function table(...rows) {
  return [HEADER, ...rows.map((row) => `${DATE},2025-01-01,${row.split(' ').join(',')}`)].join('\n');
}

/** Sound last prices after the close, with a bid and ask left on line 3 alone. */
export const withStrayQuote = (bidAndAsk) =>
  `type,strike,bid,ask,last\ncall,95,0,0,8.60\ncall,100,${bidAndAsk},5.70\ncall,105,0,0,3.60\ncall,110,0,0,2.10`;

/** Black prices with a spread of about twice `half`, as rows that a test may change before `textOf`. */
export function soundRows({
  days = [365],
  strikes = [70, 75, 80, 85, 90, 95, 100, 105, 110, 115, 120, 125, 130],
  types = ['call', 'put'],
  rate = 0.04,
  volatility = () => 0.25,
  half = 0.05,
  priceOf = (type, strike, years) =>
    Math.exp(-rate * years) *
    blackPrice(type, 100 * Math.exp(rate * years), strike, volatility(years) * Math.sqrt(years)),
} = {}) {
  return days.flatMap((day) =>
    types.flatMap((type) =>
      strikes.map((strike) => {
        const price = priceOf(type, strike, day / 365);
        const bid = Math.max(Math.floor(100 * (price - half)) / 100, 0);
        return { expiry: addDays(DATE, day), type, strike, bid, ask: Math.ceil(100 * (price + half)) / 100 };
      }),
    ),
  );
}

export function textOf(rows, decimals = 2) {
  const lineOf = ({ expiry, type, strike, bid, ask }) =>
    [DATE, expiry, type, strike, bid.toFixed(decimals), ask.toFixed(decimals)].join(',');
  return [HEADER, ...rows.map(lineOf)].join('\n');
}

/** Changes the first row of that contract. */
export function changing(rows, type, strike, change) {
  const index = rows.findIndex((row) => row.type === type && row.strike === strike);
  return rows.with(index, { ...rows[index], ...change(rows[index]) });
}

export const times = (factor) => (row) => ({ bid: row.bid * factor, ask: row.ask * factor });
export const plus = (shift) => (row) => ({ bid: row.bid + shift, ask: row.ask + shift });

/** "error butterfly 100 call" for each finding. */
export const summaryOf = ({ findings }) =>
  findings.map(({ severity, code, quote }) => [severity, code, quote?.strike, quote?.type].join(' ').trim());
