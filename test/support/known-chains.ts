// Noisy chains quoted from known distributions, drawn from seeded families of markets.
import { addDays } from '../../src/core/common/dates';
import { seededRandom } from '../../src/core/numeric/random';
import { heston, lognormal, lognormalMixture, merton } from './known-distributions';

export const HEADER = 'date,expiry,type,strike,bid,ask,style';
const DATE = '2024-03-01';
const RATE = 0.04;
/** A mid lies up to this many half-spreads from the true price, before the quote is rounded outwards. */
const NOISE = 0.7;

/** CSV rows for one expiry. The half-spread is `spread` times the root of the price, and at least `tick` / 2. */
function quoteRows({ truth, forward, days, strikes, tick, spread }, random) {
  const discount = Math.exp((-RATE * days) / 365);
  return ['call', 'put'].flatMap((type) =>
    strikes.map((strike) => {
      const price = discount * forward * truth.price(type, strike / forward);
      const half = Math.max(spread * Math.sqrt(price), tick / 2);
      const mid = price + NOISE * half * (2 * random.uniform() - 1);
      const bid = Math.max(Math.floor((mid - half) / tick) * tick, 0);
      const ask = Math.ceil((mid + half) / tick) * tick;
      return [DATE, addDays(DATE, days), type, strike, bid.toFixed(4), ask.toFixed(4), 'european'].join(',');
    }),
  );
}

/** About `count` round strikes that leave out `tail` of the probability on each side. */
function strikesFor(truth, forward, count, tail) {
  const [low, high] = [forward * truth.quantile(tail), forward * truth.quantile(1 - tail)];
  const gap = Number(((high - low) / (count - 1)).toPrecision(2));
  const first = Math.max(Math.round(low / gap), 1);
  return Array.from({ length: count }, (_, index) => Number(((first + index) * gap).toPrecision(10)));
}

function stochasticVolatility(between, days) {
  return {
    years: days / 365,
    variance: between(0.12, 0.3) ** 2,
    longVariance: between(0.17, 0.27) ** 2,
    reversion: between(1.5, 3),
    volOfVol: between(0.3, 0.8),
    correlation: between(-0.8, -0.4),
  };
}

const jumps = (between) => ({
  jumpRate: between(0.3, 1.5),
  jumpMean: between(-0.12, -0.04),
  jumpVol: between(0.04, 0.1),
});

const MODELS = {
  lognormal(between) {
    const days = Math.round(between(7, 365));
    return { days, truth: lognormal(between(0.1, 0.6) * Math.sqrt(days / 365)) };
  },
  heston(between) {
    const days = Math.round(Math.exp(between(Math.log(14), Math.log(730))));
    return { days, truth: heston(stochasticVolatility(between, days)) };
  },
  bates(between) {
    const days = Math.round(Math.exp(between(Math.log(5), Math.log(90))));
    return { days, truth: heston({ ...stochasticVolatility(between, days), ...jumps(between) }) };
  },
  merton(between) {
    const days = Math.round(between(14, 120));
    return { days, truth: merton({ years: days / 365, volatility: between(0.12, 0.3), ...jumps(between) }) };
  },
  'two-humps'(between) {
    const [weight, gap] = [between(0.3, 0.7), between(0.12, 0.25)];
    const parts = [
      { weight, mean: 1, totalVol: gap * between(0.17, 0.3) },
      { weight: 1 - weight, mean: Math.exp(gap), totalVol: gap * between(0.17, 0.3) },
    ];
    return { days: 10, truth: lognormalMixture(parts) };
  },
};
export const FAMILIES = Object.keys(MODELS);

/** A market of that family with 50 to 250 strikes or, if `sparse`, 9 to 12 and wider spreads. */
export function knownChain(family, seed, { sparse = false, ...overrides } = {}) {
  const random = seededRandom(1000 * FAMILIES.indexOf(family) + seed);
  const between = (low, high) => low + (high - low) * random.uniform();
  const { days, truth } = MODELS[family](between);
  const forward = family === 'two-humps' || family === 'lognormal' || sparse ? 150 : 5000;
  const atTheMoney = forward * truth.price('call', 1);
  const count = Math.round(sparse ? between(9, 12) : forward < 1000 ? between(50, 90) : between(90, 250));
  const spread = (sparse ? between(0.015, 0.03) : between(0.006, 0.014)) * Math.sqrt(atTheMoney);
  const tail = sparse ? 0.02 : 2e-4;
  return chainOf(truth, {
    forward,
    days,
    count,
    tail,
    tick: forward < 1000 ? 0.01 : 0.05,
    spread,
    random,
    ...overrides,
  });
}

/** One expiry's CSV text, with the market that it was quoted from. */
export function chainOf(truth, options = {}) {
  const { forward = 100, days = 30, count = 60, tail = 5e-4, tick = 0.01, spread = 0.02, seed = 1 } = options;
  const { strikes = strikesFor(truth, forward, count, tail), random = seededRandom(seed) } = options;
  const market = { truth, forward, days, strikes, tick, spread };
  return { ...market, text: [HEADER, ...quoteRows(market, random)].join('\n') };
}
