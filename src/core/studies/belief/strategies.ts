// The plain strategies of Pihlaja (2008, section 4.3), bought and sold, under the market and under a belief.
import { minBy } from '../../common/collections';
import type { OptionType } from '../../common/option';
import { quantile } from '../../density/summary/quantile';
import type { Distribution, Fit } from '../../density/types';
import { sumBy } from '../../numeric/averages';
import { expectedGain, listedContracts, type Contract } from './position';

/** Expected values at expiry, after the premium. */
interface Gains {
  readonly market: number;
  readonly belief: number;
}

interface Strategy {
  readonly name: 'Call' | 'Put' | 'Straddle' | 'Strangle' | 'Binary strangle';
  readonly strikes: readonly number[];
  /** False where some of it is priced from the fit, with no spread. */
  readonly listed: boolean;
  readonly bid: number;
  readonly ask: number;
  readonly bought: Gains;
  readonly sold: Gains;
}

/** The strangles are struck where the market leaves this chance beyond each side. */
const WING_CHANCE = 0.25;

/** What the binary strangle pays: the power of ten nearest to a standard deviation, in scale with the others. */
export function binaryPayout({ priced }: Fit): number {
  return 10 ** Math.round(Math.log10(priced.forward.value * priced.atmTotalVol));
}

/** At the listed strikes nearest to the forward and to the market's quartiles. */
export function plainStrategies(fit: Fit, belief: Distribution): Strategy[] {
  const market = fit.distribution;
  const listed = listedContracts(fit);
  const nearest = (level: number, among: readonly Contract[]): number | undefined =>
    minBy(among, ({ strike }) => Math.abs(strike - level))?.strike;
  const contractAt = (type: OptionType, strike: number): Contract =>
    listed.find((contract) => contract.type === type && contract.strike === strike) ??
    unlisted(market, type, strike);
  const strategy = (name: Strategy['name'], strikes: number[], contracts: Contract[]): Strategy => {
    const gains = (quantity: number): Gains => {
      const legs = contracts.map((contract) => ({ contract, quantity }));
      return { market: expectedGain(legs, market), belief: expectedGain(legs, belief) };
    };
    return {
      name,
      strikes,
      listed: contracts.every(({ quote }) => quote !== null),
      bid: sumBy(contracts, ({ bid }) => bid),
      ask: sumBy(contracts, ({ ask }) => ask),
      bought: gains(1),
      sold: gains(-1),
    };
  };

  const middle = nearest(fit.priced.forward.value, listed);
  if (middle === undefined) return [];
  const [call, put] = [contractAt('call', middle), contractAt('put', middle)];
  const [below, above] = [-1, 1].map((side) => listed.filter(({ strike }) => side * (strike - middle) > 0));
  const low = nearest(quantile(market, WING_CHANCE), below);
  const high = nearest(quantile(market, 1 - WING_CHANCE), above);
  return [
    strategy('Call', [middle], [call]),
    strategy('Put', [middle], [put]),
    strategy('Straddle', [middle], [call, put]),
    ...(low === undefined || high === undefined
      ? []
      : [
          strategy('Strangle', [low, high], [contractAt('put', low), contractAt('call', high)]),
          binaryStrangle(low, high, fit, belief),
        ]),
  ];
}

function unlisted(market: Distribution, type: OptionType, strike: number): Contract {
  const value = market[type](strike);
  return { type, strike, quote: null, bid: value, ask: value, earlyExercise: 0 };
}

function binaryStrangle(low: number, high: number, fit: Fit, belief: Distribution): Strategy {
  const [price, worth] = [fit.distribution, belief].map(
    (side) => binaryPayout(fit) * (side.cdf(low) + 1 - side.cdf(high)),
  );
  return {
    name: 'Binary strangle',
    strikes: [low, high],
    listed: false,
    bid: price,
    ask: price,
    bought: { market: 0, belief: worth - price },
    sold: { market: 0, belief: price - worth },
  };
}
