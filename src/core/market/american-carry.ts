// Early exercise bends put-call parity, and its value depends on the forward, the rate and the yield that
// parity is meant to give. So all are solved together: each strike's out-of-the-money quote gives a
// volatility, and the carry is right when that volatility prices the in-the-money quote too.
import { minBy } from '../common/collections';
import { outOfTheMoneyType } from '../common/option';
import { median, sumBy } from '../numeric/averages';
import { thin } from '../numeric/grid';
import { minimizeSquares, soften } from '../numeric/least-squares';
import { fitLine } from '../numeric/robust-line';
import { americanPrice, americanTotalVol, earlyExercisePremium } from '../pricing/american';
import { spotOf, type Carry } from '../pricing/carry';
import { totalVolOrNull } from '../pricing/implied-volatility';
import { forwardFromParity, type ParityPair } from './parity';
import type { QuotedPrice } from './quoted-prices';
import type { Estimate, Series } from './types';

export interface Prior {
  readonly value: number;
  /** Zero holds the value fixed. */
  readonly error: number;
}

export interface CarryFit {
  readonly carry: Carry;
  readonly forwardError: number;
  readonly rateError: number;
  readonly strikes: number;
  /** Whether early exercise explains the quotes far better than European parity does. */
  readonly beatsEuropean: boolean;
}

interface Probe {
  readonly pair: ParityPair;
  readonly outside: QuotedPrice;
  readonly inside: QuotedPrice;
  readonly totalVol: number;
}

/** Beyond this many standard deviations, spreads are wide and quotes stale. */
const REACH = 1.6;
const MAX_STRIKES = 10;
const NEAREST_STRIKES = 5;
const USUAL_YIELD: Prior = { value: 0.01, error: 0.04 };
const YIELD_BESIDE_DIVIDENDS: Prior = { value: 0, error: 0.01 };
/** How far a stated spot usually is from the one behind the quotes. */
const SPOT_ERROR = 0.002;
/** A mid's standard deviation, in half-spreads. */
const MID_ERROR = 0.5;
const OUTLIER_SCALE = 3;
const MAX_ROUNDS = 4;
/** A round that moves the forward by less than this share is the last. */
const SETTLED = 5e-4;
/** European parity must miss by this many tolerances, and by this many times the American misses. */
const EUROPEAN_MISFIT = { least: 0.25, ratio: 3 };

/** Near the money both premiums are small, so plain parity there is a fair first forward. */
export function forwardNearTheMoney(pairs: readonly ParityPair[], discount: Estimate): Estimate | null {
  const centre = forwardFromParity(pairs, discount)?.value;
  return centre === undefined ? null : forwardFromParity(nearest(pairs, centre), discount);
}

export function solveCarry(
  series: Series,
  years: number,
  pairs: readonly ParityPair[],
  firstForward: number,
  rate: Prior,
): CarryFit | null {
  const forwardIsGiven = series.stated.forward?.source === 'user';
  const priors = [{ value: 0, error: forwardIsGiven ? 0 : Infinity }, rate, yieldPrior(series)];
  const free = priors.flatMap(({ error }, index) => (error > 0 ? [index] : []));
  const carryAt = (guess: readonly number[]): Carry => {
    const [shift, annual, income] = priors.map(({ value }, index) => guess[free.indexOf(index)] ?? value);
    const dividendYield = series.onFutures ? annual : income;
    return {
      forward: firstForward * Math.exp(shift),
      years,
      rate: annual,
      dividendYield,
      dividends: series.dividends,
    };
  };
  const spot = series.onFutures ? undefined : series.spot?.value;
  const priorMisses = (guess: readonly number[], carry: Carry): number[] => [
    ...free.map((index, position) => (guess[position] - priors[index].value) / priors[index].error),
    spot === undefined ? 0 : soften(Math.log(spotOf(carry) / spot) / SPOT_ERROR, 1),
  ];

  let guess: readonly number[] = free.map((index) => priors[index].value);
  let errors: readonly number[] = [];
  const strikes = chooseStrikes(pairs, carryAt(guess));
  let probes = probesOf(strikes, carryAt(guess));
  if (probes.length === 0) return null;
  // Each round renews the probes' volatilities, and narrows what counts as an outlier as the fit improves.
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const start = carryAt(guess);
    if (round > 0) probes = probesOf(strikes, start);
    const typicalMiss = median(probes.map((probe) => Math.abs(missOf(probe, start)) / MID_ERROR));
    const scale = OUTLIER_SCALE * Math.max(typicalMiss, 1);
    const residuals = (trial: readonly number[]): number[] => {
      const carry = carryAt(trial);
      const misses = probes.map((probe) => soften(missOf(probe, carry) / MID_ERROR, scale));
      return [...misses, ...priorMisses(trial, carry)];
    };
    const fit = minimizeSquares(residuals, guess, { maxIterations: 6, tolerance: 0.02, bump: 2e-5 });
    [guess, errors] = [fit.parameters, fit.standardErrors];
    if (Math.abs(carryAt(guess).forward / start.forward - 1) < SETTLED) break;
  }

  const carry = carryAt(guess);
  const scatter = Math.sqrt(
    sumBy(probes, (probe) => missOf(probe, carry) ** 2) / (probes.length - free.length),
  );
  const european = fitLine(probes.map(({ pair }) => pair)).scatter;
  const errorOf = (index: number): number => (errors[free.indexOf(index)] ?? 0) * Math.max(scatter || 1, 1);
  return {
    carry,
    forwardError: carry.forward * errorOf(0),
    rateError: errorOf(1),
    strikes: probes.length,
    beatsEuropean:
      probes.length > NEAREST_STRIKES &&
      european > Math.max(EUROPEAN_MISFIT.least, EUROPEAN_MISFIT.ratio * scatter),
  };
}

/** Whether call less put is too bent to be European. Cheap, so it is asked before `solveCarry`. */
export function bendsParity(pairs: readonly ParityPair[]): boolean {
  return fitLine(pairs).scatter > EUROPEAN_MISFIT.least;
}

function yieldPrior({ stated, dividends, onFutures }: Series): Prior {
  if (stated.dividendYield || onFutures) return { value: stated.dividendYield?.value ?? 0, error: 0 };
  return dividends.length > 0 ? YIELD_BESIDE_DIVIDENDS : USUAL_YIELD;
}

function nearest(pairs: readonly ParityPair[], forward: number): ParityPair[] {
  const byDistance = pairs.toSorted((a, b) => Math.abs(a.x - forward) - Math.abs(b.x - forward));
  return byDistance.slice(0, NEAREST_STRIKES).sort((a, b) => a.x - b.x);
}

function chooseStrikes(pairs: readonly ParityPair[], carry: Carry): readonly ParityPair[] {
  const near = nearest(pairs, carry.forward);
  const totalVol =
    minBy(probesOf(near, carry), ({ pair }) => Math.abs(pair.x - carry.forward))?.totalVol ?? 0;
  const inReach = pairs.filter(({ x }) => Math.abs(Math.log(x / carry.forward)) <= REACH * totalVol);
  return inReach.length > near.length ? thin(inReach, MAX_STRIKES) : near;
}

function probesOf(pairs: readonly ParityPair[], carry: Carry): Probe[] {
  return pairs.flatMap((pair) => {
    const type = outOfTheMoneyType(carry.forward, pair.x);
    const [outside, inside] = type === 'call' ? [pair.call, pair.put] : [pair.put, pair.call];
    const totalVol = americanTotalVol(type, pair.x, outside.mid * Math.exp(carry.rate * carry.years), carry);
    return typeof totalVol === 'number' ? [{ pair, outside, inside, totalVol }] : [];
  });
}

/** The in-the-money quote less its model price, in tolerances. */
function missOf({ pair, outside, inside, totalVol }: Probe, carry: Carry): number {
  const growth = Math.exp(carry.rate * carry.years);
  const european = outside.mid * growth - earlyExercisePremium(outside.quote.type, pair.x, totalVol, carry);
  const implied = totalVolOrNull(outside.quote.type, carry.forward, pair.x, european) ?? totalVol;
  return (inside.mid - americanPrice(inside.quote.type, pair.x, implied, carry) / growth) / pair.tolerance;
}
