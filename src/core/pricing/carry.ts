// What holding the underlying costs and pays. Cash dividends are escrowed: the share less their present
// value is lognormal, which keeps a European option's value equal to Black's on the same forward.
import { sumBy } from '../numeric/averages';

/** A cash dividend that goes ex `years` from now, before expiry. */
export interface Payout {
  readonly years: number;
  readonly amount: number;
}

export interface Carry {
  readonly forward: number;
  readonly years: number;
  readonly rate: number;
  /** Continuous, on top of any cash dividends. It equals the rate for an option on a future. */
  readonly dividendYield: number;
  readonly dividends: readonly Payout[];
}

export function spotOf({ forward, years, rate, dividendYield, dividends }: Carry): number {
  return forward * Math.exp((dividendYield - rate) * years) + dividendValue(dividends, rate);
}

/** The value at `time` of the dividends still to come. */
export function dividendValue(dividends: readonly Payout[], rate: number, time = 0): number {
  if (dividends.length === 0) return 0;
  return sumBy(dividends, ({ years, amount }) =>
    years > time ? amount * Math.exp(rate * (time - years)) : 0,
  );
}
