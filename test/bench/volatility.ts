import { BlackScholes } from '@uqee/black-scholes';
import { outOfTheMoneyType } from '../../src/core/common/option';
import { normalCdf } from '../../src/core/numeric/normal';
import { seededRandom } from '../../src/core/numeric/random';
import { impliedTotalVol } from '../../src/core/pricing/implied-volatility';
import { medians, report, timed } from './measure';

const QUOTES = 50_000;

/** Priced by the textbook formula, which is neither side's own. */
function quotes() {
  const { uniform } = seededRandom(1);
  return Array.from({ length: QUOTES }, () => {
    const [sigma, time] = [0.1 + 0.9 * uniform(), 0.02 + 2 * uniform()];
    const totalVol = sigma * Math.sqrt(time);
    const strike = 100 * Math.exp(totalVol * (6 * uniform() - 3));
    const type = outOfTheMoneyType(100, strike);
    const sign = type === 'call' ? 1 : -1;
    const d1 = Math.log(100 / strike) / totalVol + totalVol / 2;
    const price = sign * (100 * normalCdf(sign * d1) - strike * normalCdf(sign * (d1 - totalVol)));
    return { sigma, option: { type, strike, time, price, rate: 0, underlying: 100 } };
  });
}

/** Its tolerance is on the price, and asked for too much it gives up and answers 0. */
function tightestPeer(cases) {
  return [1e-15, 1e-14, 1e-13, 1e-12, 1e-11]
    .map(
      (priceToSigmaAccuracy) => new BlackScholes({ priceToSigmaAccuracy, sigmaToPricePrecision: 'double' }),
    )
    .find((peer) => cases.every(({ option }) => peer.sigma(option) > 0));
}

export async function benchVolatility() {
  const cases = quotes();
  const peer = tightestPeer(cases);
  const solvers = [
    ({ type, strike, time, price }) => impliedTotalVol(type, 100, strike, price) / Math.sqrt(time),
    (option) => peer.sigma(option),
  ];
  const worstError = (solve) =>
    cases.reduce((worst, { sigma, option }) => Math.max(worst, Math.abs(solve(option) / sigma - 1)), 0);
  const [ours, theirs] = await medians(5, ...solvers.map((solve) => () => timed(() => worstError(solve))));
  const errors = solvers.map(worstError);
  const each = (milliseconds) => ((1000 * milliseconds) / QUOTES).toFixed(2);
  report(
    'Implied volatility, against @uqee/black-scholes',
    `${(theirs / ours).toPrecision(3)}× as fast`,
    '≥ 5×, and more exact',
    theirs / ours >= 5 && errors[0] < errors[1],
    `${each(ours)} / ${each(theirs)} µs; worst error ${errors.map((error) => error.toExponential(0)).join(' / ')}`,
  );
}
