// What the user states, with the defaults and limits of each box.
import { formatNumber } from '../../common/format';
import { failure, type Result } from '../../common/result';
import type { Distribution, Fit } from '../../density/types';
import { scenarioBelief, shiftedBelief, type Scenario } from '../../studies/belief/belief';
import { standardise } from '../../studies/standardised/standardise';
import { roundWithin, volatilityScale } from '../fit-parts';
import type { Control, NumberControl } from '../page';

const SHIFT_KEYS = ['beliefReturn', 'beliefVolatility'] as const;
const SCENARIO_KEYS = [
  'firstChance',
  'firstReturn',
  'firstVolatility',
  'secondReturn',
  'secondVolatility',
] as const;
const SIZING_KEYS = ['riskAversion', 'mostLegs', 'capital', 'contractSize'] as const;
type Key = (typeof SHIFT_KEYS | typeof SCENARIO_KEYS | typeof SIZING_KEYS)[number];

/** Returns are over the forward, to expiry. Volatilities are annual, or σ√T with no time to expiry. */
export interface BeliefState extends Readonly<Partial<Record<Key, number>>> {
  readonly belief?: 'shift' | 'scenarios';
}

interface Inputs {
  readonly controls: readonly Control[];
  /** Nothing of the belief has been typed, so it is only an example. */
  readonly isExample: boolean;
  readonly stated: Result<Stated>;
}

export type Stated = Readonly<Record<Key, number>>;

interface Box extends Pick<NumberControl, 'label' | 'hint' | 'percent' | 'step' | 'primary'> {
  readonly usual: number;
  readonly min: number;
  readonly max: number;
}

/** The example's sizes, in the market's standard deviations and as a share of its volatility. */
const EXAMPLE = { shift: 0.2, scenarioMove: 0.8, scenarioVolatility: 0.6 };
/** A belief's volatility is within this factor of the market's. A narrower one would slip between the payoff's steps. */
const VOLATILITY_REACH = 10;
/** The usual capital buys at least this many units of the underlying, so that whole options are fine enough. */
const USUAL_UNITS = 100;

export function inputsOf(fit: Fit, state: BeliefState): Inputs {
  const boxes = boxesFor(fit);
  const beliefKeys: readonly Key[] = state.belief === 'scenarios' ? SCENARIO_KEYS : SHIFT_KEYS;
  const valueOf = (key: Key): number => state[key] ?? boxes[key].usual;
  const shown = [...beliefKeys, ...SIZING_KEYS];
  const wrong = shown.find((key) => !(valueOf(key) >= boxes[key].min && valueOf(key) <= boxes[key].max));
  const kind: Control = {
    kind: 'select',
    key: 'belief',
    label: 'Belief',
    primary: true,
    value: state.belief === 'scenarios' ? 'scenarios' : 'shift',
    choices: [
      { value: 'shift', label: 'Mean and volatility' },
      { value: 'scenarios', label: 'Two scenarios' },
    ],
  };
  const numbers = shown.map((key): Control => {
    const { label, hint, percent, step, min, max, primary = true } = boxes[key];
    return { kind: 'number', key, value: valueOf(key), label, hint, percent, step, min, max, primary };
  });
  return {
    controls: [kind, ...numbers],
    isExample: beliefKeys.every((key) => state[key] === undefined),
    stated: wrong
      ? failure(outOfRange(boxes[wrong]))
      : (Object.fromEntries(Object.keys(boxes).map((key) => [key, valueOf(key as Key)])) as Stated),
  };
}

export function beliefOf(fit: Fit, kind: BeliefState['belief'], stated: Stated): Result<Distribution> {
  const { forward, years } = fit.priced;
  if (kind !== 'scenarios') {
    return shiftedBelief(
      fit.distribution,
      1 + stated.beliefReturn,
      stated.beliefVolatility / marketVolatility(fit),
    );
  }
  const scenario = (chance: number, change: number, volatility: number): Scenario => ({
    chance,
    mean: forward.value * (1 + change),
    totalVol: volatility * Math.sqrt(years || 1),
  });
  return scenarioBelief([
    scenario(stated.firstChance, stated.firstReturn, stated.firstVolatility),
    scenario(1 - stated.firstChance, stated.secondReturn, stated.secondVolatility),
  ]);
}

/** At the money, rounded as it is shown, so that typing what is shown states no view. */
function marketVolatility(fit: Fit): number {
  const volatility = volatilityScale([fit]).of(standardise(fit).atmTotalVol, fit) ?? NaN;
  return Number(volatility.toPrecision(3));
}

function boxesFor(fit: Fit): Record<Key, Box> {
  const market = marketVolatility(fit);
  const { suffix } = volatilityScale([fit]);
  const { atmTotalVol } = standardise(fit);
  const moveOf = (deviations: number): number => {
    const change = Math.expm1(deviations * atmTotalVol);
    return roundWithin(change, Math.abs(change) / 2);
  };
  const change = (label: string, usual: number, hint: string): Box => {
    return {
      label,
      hint,
      usual,
      percent: true,
      min: -0.99,
      max: 10,
      step: roundWithin(atmTotalVol / 10, atmTotalVol / 10),
    };
  };
  const volatility = (label: string, share: number, hint: string): Box => ({
    label: label + suffix,
    hint,
    usual: Number((share * market).toPrecision(share === 1 ? 3 : 2)),
    percent: true,
    min: Number((market / VOLATILITY_REACH).toPrecision(1)),
    max: Number((market * VOLATILITY_REACH).toPrecision(1)),
    step: 0.01,
  });
  const atTheMoney = `The market's is ${formatNumber(100 * market)}% at the money`;
  return {
    beliefReturn: change('Return', moveOf(EXAMPLE.shift), 'Your mean price at expiry, over the forward'),
    beliefVolatility: volatility('Volatility', 1, atTheMoney),
    firstChance: { label: 'Chance of A', usual: 0.5, percent: true, min: 0, max: 1, step: 0.05 },
    firstReturn: change(
      'Return in A',
      moveOf(-EXAMPLE.scenarioMove),
      'The mean of scenario A, over the forward',
    ),
    firstVolatility: volatility('Volatility in A', EXAMPLE.scenarioVolatility, atTheMoney),
    secondReturn: change(
      'Return in B',
      moveOf(EXAMPLE.scenarioMove),
      'The mean of scenario B, over the forward',
    ),
    secondVolatility: volatility('Volatility in B', EXAMPLE.scenarioVolatility, atTheMoney),
    riskAversion: {
      label: 'Risk aversion',
      hint: 'Twice as much halves the bet',
      usual: 3,
      min: 0.1,
      max: 1000,
      step: 1,
    },
    mostLegs: { label: 'Most legs', usual: 4, min: 1, max: 6, step: 1, primary: false },
    capital: {
      label: 'Capital',
      hint: 'In the currency of the strikes. The position is in proportion to it',
      usual: 10 ** Math.ceil(Math.log10(USUAL_UNITS * fit.priced.forward.value)),
      min: 1,
      max: 1e15,
      primary: false,
    },
    contractSize: {
      label: 'Contract size',
      hint: 'Units of the underlying to a contract: 100 for US stock and index options',
      usual: 1,
      min: 0.001,
      max: 1e9,
      primary: false,
    },
  };
}

function outOfRange({ label, min, max, percent }: Box): string {
  const [low, high] = [min, max].map((end) => (percent ? `${formatNumber(100 * end)}%` : formatNumber(end)));
  return `${label} must be between ${low} and ${high}.`;
}
