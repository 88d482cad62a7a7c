// Options held to expiry. Values are at expiry and in the strike's currency, so premiums carry interest.
import type { Quote } from '../../chain/types';
import { groupBy, minBy, unique } from '../../common/collections';
import { intrinsicValue, type OptionType } from '../../common/option';
import type { Distribution, Fit } from '../../density/types';
import { sumBy } from '../../numeric/averages';

export interface Contract {
  readonly type: OptionType;
  readonly strike: number;
  /** Null for one that is not listed, and is priced from the fit. */
  readonly quote: Quote | null;
  /** With any value of early exercise in them. A single price is both. */
  readonly bid: number;
  readonly ask: number;
  readonly earlyExercise: number;
}

export interface Leg {
  readonly contract: Contract;
  /** Positive to buy. */
  readonly quantity: number;
}

/** The options of the expiry that have a bid and that no finding blames, each once, by strike. */
export function listedContracts({ priced }: Fit): Contract[] {
  const rows = groupBy(
    priced.observations.filter(({ bid }) => bid > 0),
    ({ type, strike }) => `${type} ${strike}`,
  );
  return [...rows.values()].map((repeats) => {
    const { type, strike, quote, bid, ask, earlyExercise } =
      minBy(repeats, ({ tolerance }) => tolerance) ?? repeats[0];
    return { type, strike, quote, bid: bid + earlyExercise, ask: ask + earlyExercise, earlyExercise };
  });
}

/** The ask to buy and the bid to sell. */
export function tradedPrice({ contract, quantity }: Leg): number {
  return quantity > 0 ? contract.ask : contract.bid;
}

/** Negative for a credit. */
export function costOf(legs: readonly Leg[]): number {
  return sumBy(legs, (leg) => leg.quantity * tradedPrice(leg));
}

export function profitAt(legs: readonly Leg[], price: number): number {
  const payoff = sumBy(legs, ({ contract, quantity }) => {
    return quantity * intrinsicValue(contract.type, price, contract.strike);
  });
  return payoff - costOf(legs);
}

/** An American option keeps the value that the market puts on exercising it early. */
export function expectedGain(legs: readonly Leg[], distribution: Distribution): number {
  const value = sumBy(legs, ({ contract: { type, strike, earlyExercise }, quantity }) => {
    return quantity * (distribution[type](strike) + earlyExercise);
  });
  return value - costOf(legs);
}

/** The lowest profit at any price. Minus infinity where more calls are sold than bought. */
export function worstProfit(legs: readonly Leg[]): number {
  return finalSlope(legs) < 0 ? -Infinity : Math.min(...kinksOf(legs).map((price) => profitAt(legs, price)));
}

/** The prices at which the profit changes sign, ascending. */
export function breakEvens(legs: readonly Leg[]): number[] {
  const kinks = kinksOf(legs);
  return kinks.flatMap((from, index) => {
    const to = kinks.at(index + 1) ?? Infinity;
    const profit = profitAt(legs, from);
    const slope = to === Infinity ? finalSlope(legs) : (profitAt(legs, to) - profit) / (to - from);
    const crossing = from - profit / slope;
    return crossing >= from && crossing < to ? [crossing] : [];
  });
}

export function chanceOfProfit(legs: readonly Leg[], distribution: Distribution): number {
  const starts = [0, ...breakEvens(legs)];
  return sumBy(starts.entries(), ([index, from]) => {
    const to = starts.at(index + 1);
    if (profitAt(legs, to === undefined ? 2 * from + 1 : (from + to) / 2) <= 0) return 0;
    return (to === undefined ? 1 : distribution.cdf(to)) - (index === 0 ? 0 : distribution.cdf(from));
  });
}

function kinksOf(legs: readonly Leg[]): number[] {
  return unique([0, ...legs.map(({ contract }) => contract.strike)]).sort((left, right) => left - right);
}

function finalSlope(legs: readonly Leg[]): number {
  return sumBy(legs, ({ contract, quantity }) => (contract.type === 'call' ? quantity : 0));
}
