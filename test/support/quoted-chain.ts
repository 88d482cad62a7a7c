import { Analysis } from '../../src/core/analysis/analysis';
import { addDays } from '../../src/core/common/dates';
import { isFailure } from '../../src/core/common/result';
import { blackPrice } from '../../src/core/pricing/black';

export const VALUATION_DATE = '2024-03-01';

/** Rows of a long table, priced by Black's formula unless `price` is given. Any field may be overridden. */
export function quotedRows({
  days = 365,
  forward = 100,
  rate = 0.04,
  volatility = () => 0.2,
  strikes = Array.from({ length: 17 }, (_, index) => 60 + 5 * index),
  types = ['call', 'put'],
  halfSpread = 0.05,
  price = (type, strike) =>
    Math.exp((-rate * days) / 365) *
    blackPrice(type, forward, strike, volatility(strike) * Math.sqrt(days / 365)),
  ...fields
} = {}) {
  return strikes.flatMap((strike) =>
    types.map((type) => {
      const mid = price(type, strike);
      const [bid, ask] = [Math.max(mid - halfSpread, 0), mid + halfSpread].map((value) =>
        Number(value.toFixed(6)),
      );
      return {
        date: VALUATION_DATE,
        expiry: addDays(VALUATION_DATE, days),
        type,
        strike,
        bid,
        ask,
        ...fields,
      };
    }),
  );
}

/** The columns are the first row's fields, less those that are undefined. */
export function toCsv(rows) {
  const columns = Object.keys(rows[0]).filter((name) => rows[0][name] !== undefined);
  return [columns, ...rows.map((row) => columns.map((name) => row[name]))]
    .map((cells) => `${cells.join(',')}\n`)
    .join('');
}

export function succeed(result) {
  if (isFailure(result)) throw new Error(result.reason);
  return result;
}

export const analyse = (rows, assumptions = {}) =>
  succeed(Analysis.open(toCsv(rows), undefined, assumptions));
