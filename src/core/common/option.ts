export type OptionType = 'call' | 'put';

export const EXERCISE_STYLES = ['european', 'american'] as const;
export type ExerciseStyle = (typeof EXERCISE_STYLES)[number];
export const STYLE_NAMES: Readonly<Record<ExerciseStyle, string>> = {
  european: 'European',
  american: 'American',
};

/** The payoff at expiry with the underlying at `level`. */
export function intrinsicValue(type: OptionType, level: number, strike: number): number {
  return Math.max(type === 'call' ? level - strike : strike - level, 0);
}

/** The type that is out of the money at this strike. At the forward itself, the call. */
export function outOfTheMoneyType(forward: number, strike: number): OptionType {
  return strike >= forward ? 'call' : 'put';
}
