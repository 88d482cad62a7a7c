import { groupBy } from '../../../common/collections';
import { intrinsicValue, outOfTheMoneyType, type OptionType } from '../../../common/option';
import type { Side } from '../../../density/types';
import { roundingOf } from '../../../market/quoted-prices';
import type { Observation, PricedSlice } from '../../../market/types';
import { interpolate } from '../../../numeric/grid';
import { blackPrice } from '../../../pricing/black';
import type { SmileDigest } from './types';

const COLUMNS = { strike: 0, call: 1, put: 2 };
const ROW_LENGTH = 3;
/**
 * A quote is firm if its time value on a flat smile is this many half-spreads. Nearer to zero, only the
 * quotes that happen to be high have a volatility, and a test would mistake them for a smile.
 */
const FIRM_HALF_SPREADS = 2;

export function digestSmile(priced: PricedSlice): SmileDigest {
  const { observations, slice } = priced;
  const forward = priced.forward.value;
  const telling = observations.filter(
    ({ type, strike, mid, tolerance, totalVol }) =>
      totalVol !== null && mid - intrinsicValue(type, forward, strike) > tolerance * (1 + 1e-9),
  );
  const atmTotalVol = atTheMoney(telling, priced);
  const byStrike = [...groupBy(telling, ({ strike }) => strike)];
  const rows = byStrike.flatMap(([strike, quotes]) => [
    strike,
    meanTotalVol(quotes, 'call'),
    meanTotalVol(quotes, 'put'),
  ]);
  const firm = observations.filter(
    ({ strike, tolerance }) =>
      blackPrice(outOfTheMoneyType(forward, strike), forward, strike, atmTotalVol) >=
      FIRM_HALF_SPREADS * tolerance,
  );
  const [calls, puts] = (['call', 'put'] as const).map((type) =>
    firm.filter((quote) => quote.type === type).map(({ strike }) => Math.fround(strike)),
  );
  return {
    forward,
    forwardIsGuess: priced.forward.source === 'guess',
    discount: priced.discount.value,
    rate: priced.rate,
    atmTotalVol,
    rounding: slice.basis === 'volatility' ? 0 : roundingOf(slice) * priced.priceScale,
    rows: Float32Array.from(rows),
    firm: {
      lowestCall: calls.at(0) ?? 0,
      highestCall: calls.at(-1) ?? 0,
      lowestPut: puts.at(0) ?? 0,
      highestPut: puts.at(-1) ?? 0,
    },
  };
}

function meanTotalVol(quotes: readonly Observation[], type: OptionType): number {
  let [sum, count] = [0, 0];
  for (const quote of quotes) {
    if (quote.type === type) [sum, count] = [sum + (quote.totalVol ?? NaN), count + 1];
  }
  return sum / count;
}

/** Between the quotes on either side of the forward, so that a skew does not bias it on coarse strikes. */
function atTheMoney(telling: readonly Observation[], { forward, atmTotalVol }: PricedSlice): number {
  const outside = telling.filter(({ type, strike }) => type === outOfTheMoneyType(forward.value, strike));
  const below = outside.findLast(({ type }) => type === 'put');
  const above = outside.find(({ type }) => type === 'call');
  if (!below?.totalVol || !above?.totalVol) return atmTotalVol;
  return interpolate([below.strike, above.strike], [below.totalVol, above.totalVol], forward.value);
}

/** Visits one side's quotes by ascending strike. */
export function forEachQuote(
  { rows, forward, firm }: SmileDigest,
  side: Side,
  visit: (strike: number, totalVol: number, isFirm: boolean) => void,
): void {
  for (let row = 0; row < rows.length; row += ROW_LENGTH) {
    const strike = rows[row + COLUMNS.strike];
    const isCall = side === 'otm' ? outOfTheMoneyType(forward, strike) === 'call' : side === 'calls';
    const totalVol = rows[row + (isCall ? COLUMNS.call : COLUMNS.put)];
    if (Number.isNaN(totalVol)) continue;
    const isFirm = isCall
      ? strike >= firm.lowestCall && strike <= firm.highestCall
      : strike >= firm.lowestPut && strike <= firm.highestPut;
    visit(strike, totalVol, isFirm);
  }
}
