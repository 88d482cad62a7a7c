import { normalQuantile } from './normal';

export interface Random {
  /** Strictly between 0 and 1. */
  readonly uniform: () => number;
  readonly normal: () => number;
}

/** The same seed gives the same draws on every machine: a Weyl sequence through MurmurHash3's finaliser. */
export function seededRandom(seed: number): Random {
  let state = mix(seed);
  const uniform = (): number => {
    state = (state + 0x9e3779b9) | 0;
    return (mix(state) + 0.5) / 2 ** 32;
  };
  return { uniform, normal: () => normalQuantile(uniform()) };
}

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}
