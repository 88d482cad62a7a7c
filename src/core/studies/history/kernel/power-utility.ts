import { formatNumber } from '../../../common/format';
import { tooLittle, type Outcome, type Reported } from '../outcome';
import type { FittedSlice } from '../timeline/horizon';
import { tilt, Tilted } from './tilt';

export interface PowerUtility extends Reported {
  readonly riskAversion: number;
  /** How far the real-world mean of the price lies above the risk-neutral one, as a share of it. */
  readonly riskPremium: number;
  /** The chance of ending below the spot. */
  readonly chanceOfFall: Readonly<Record<'riskNeutral' | 'realWorld', number>>;
  /** Densities of the return from the spot. */
  readonly grid: Readonly<Record<'return' | 'riskNeutral' | 'realWorld', readonly number[]>>;
}

export function powerUtility(
  { smile, fit, quoteCount }: FittedSlice,
  spot: number,
  riskAversion: number,
): Outcome<PowerUtility> {
  const neutral = new Tilted(fit.table, 0);
  const real = tilt(fit.table, riskAversion);
  if (!real) {
    const aversion = formatNumber(riskAversion, 4);
    return tooLittle(
      quoteCount,
      `With a risk aversion of ${aversion} the density would rest on the far tail, which no quote supports.`,
    );
  }
  const spotX = Math.log(spot / smile.forward);
  const growth = Array.from(fit.table.x, (x) => Math.exp(x - spotX));
  return {
    sampleSize: quoteCount,
    reading:
      'This is what an investor of that risk aversion must believe to pay these prices: less chance of a fall ' +
      'than the risk-neutral density gives.',
    riskAversion,
    riskPremium: real.meanOf(Math.exp) / neutral.meanOf(Math.exp) - 1,
    chanceOfFall: { riskNeutral: neutral.cdf(spotX), realWorld: real.cdf(spotX) },
    grid: {
      return: growth.map((gross) => gross - 1),
      riskNeutral: growth.map((gross, point) => neutral.density(point) / gross),
      realWorld: growth.map((gross, point) => real.density(point) / gross),
    },
  };
}
