// An invented index chain: quotes around an arbitrage-free surface, and a few faults planted in them.
import { daysBetween } from '../core/common/dates';
import type { OptionType } from '../core/common/option';
import { seededRandom, type Random } from '../core/numeric/random';
import { blackPrice } from '../core/pricing/black';

const SEED = 1993;
const ROOT = 'DEMO';
const DATE = '2025-03-12';
const SPOT = 5012.4;
const DIVIDEND_YIELD = 0.013;
const TICK = 0.05;
/** Each expiry, with the gap between its strikes near the money. Further out the gap doubles. */
const STRIKE_GAPS = {
  '2025-03-21': 10,
  '2025-04-17': 25,
  '2025-05-16': 25,
  '2025-06-20': 50,
  '2025-06-30': 200,
  '2025-09-19': 50,
  '2025-12-19': 100,
  '2026-03-20': 100,
};
/** In at-the-money standard deviations. */
const STRIKE_REACH = { lowest: -6, nearBelow: -1.5, nearAbove: 1.5, highest: 2.8 };
/** A mid lies up to this many half-spreads from the true price, before the quote is rounded outwards. */
const NOISE = 0.5;

type Cells = readonly [bid: string, ask: string];

interface Fault {
  readonly expiry: keyof typeof STRIKE_GAPS;
  readonly type: OptionType;
  readonly strike: number;
  readonly spoil: (bid: number, ask: number) => Cells;
}

const typed = (bid: number, ask: number): Cells => [bid.toFixed(2), ask.toFixed(2)];
const movedBy = (change: number) => (bid: number, ask: number) => typed(bid + change, ask + change);

const FAULTS: readonly Fault[] = [
  // Bid and ask in each other's cells.
  { expiry: '2025-03-21', type: 'put', strike: 4500, spoil: (bid, ask) => typed(ask, bid) },
  // A quote that the market has left behind.
  { expiry: '2025-04-17', type: 'put', strike: 4800, spoil: movedBy(3.5) },
  // A slipped decimal point.
  { expiry: '2025-04-17', type: 'call', strike: 5300, spoil: (bid, ask) => typed(10 * bid, 10 * ask) },
  // A letter for a digit.
  {
    expiry: '2025-05-16',
    type: 'call',
    strike: 5200,
    spoil: (bid, ask) => [bid.toFixed(2).replace(/\d$/, 'O'), ask.toFixed(2)],
  },
  // In line with its own expiry, but cheaper than the one before.
  { expiry: '2025-06-30', type: 'put', strike: 4000, spoil: movedBy(-4) },
  // In line with the puts beside it, but not with its call.
  { expiry: '2026-03-20', type: 'put', strike: 5200, spoil: movedBy(-7) },
];

/** The chain as CSV, a strike to a row. The same text every time. */
export function sampleChain(faults = FAULTS): string {
  const random = seededRandom(SEED);
  const rows = Object.entries(STRIKE_GAPS).flatMap(([expiry, gap]) => {
    const years = daysBetween(DATE, expiry) / 365;
    return strikesOf(years, gap).map((strike) => {
      const cells = (['call', 'put'] as const).flatMap((type) => {
        const fault = faults.find((it) => it.expiry === expiry && it.type === type && it.strike === strike);
        return (fault?.spoil ?? typed)(...quoteAround(truePrice(type, strike, years), random));
      });
      return [ROOT, DATE, expiry, strike, ...cells, SPOT.toFixed(2), 'european'].join(',');
    });
  });
  return ['root,date,expiry,strike,call_bid,call_ask,put_bid,put_ask,spot,style', ...rows, ''].join('\n');
}

function strikesOf(years: number, gap: number): number[] {
  const deviation = Math.sqrt(atTheMoneyVariance(years));
  const strikes: number[] = [];
  for (let strike = gap; ; strike += gap) {
    const distance = Math.log(strike / SPOT) / deviation;
    if (distance > STRIKE_REACH.highest) return strikes;
    const isNear = distance > STRIKE_REACH.nearBelow && distance < STRIKE_REACH.nearAbove;
    if (distance > STRIKE_REACH.lowest && (isNear || strike % (2 * gap) === 0)) strikes.push(strike);
  }
}

/** Volatility reverts from 15% towards 20%. */
function atTheMoneyVariance(years: number): number {
  const [now, longRun, reversion] = [0.15 ** 2, 0.2 ** 2, 2.5];
  return longRun * years - ((now - longRun) * Math.expm1(-reversion * years)) / reversion;
}

/** SSVI with the power law of Gatheral and Jacquier (2014), free of arbitrage because η(1 + |ρ|) ≤ 2. */
function truePrice(type: OptionType, strike: number, years: number): number {
  const rate = 0.044 - 0.004 * years;
  const forward = SPOT * Math.exp((rate - DIVIDEND_YIELD) * years);
  const [rho, eta, theta] = [-0.68, 0.85, atTheMoneyVariance(years)];
  const x = (Math.log(strike / forward) * eta) / Math.sqrt(theta * (1 + theta));
  const totalVariance = (theta / 2) * (1 + rho * x + Math.sqrt((x + rho) ** 2 + 1 - rho ** 2));
  return Math.exp(-rate * years) * blackPrice(type, forward, strike, Math.sqrt(totalVariance));
}

function quoteAround(price: number, random: Random): [bid: number, ask: number] {
  const halfSpread = TICK / 2 + 0.04 * Math.sqrt(price) + 0.002 * price;
  const mid = price + NOISE * halfSpread * (2 * random.uniform() - 1);
  return [
    Math.max(Math.floor((mid - halfSpread) / TICK), 0) * TICK,
    Math.ceil((mid + halfSpread) / TICK) * TICK,
  ];
}
