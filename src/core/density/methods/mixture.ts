import type { Distribution } from '../types';

export interface Component {
  readonly weight: number;
  readonly distribution: Pick<Distribution, 'density' | 'cdf' | 'call' | 'put'>;
}

/** The weighted sum of distributions that have every moment and no atoms. */
export function mixture(
  components: readonly Component[],
  shape: Pick<Distribution, 'centre' | 'width' | 'breaks'>,
): Distribution {
  const summed =
    (part: keyof Component['distribution']) =>
    (price: number): number => {
      let total = 0;
      for (const { weight, distribution } of components) total += weight * distribution[part](price);
      return total;
    };
  return {
    ...shape,
    density: summed('density'),
    cdf: summed('cdf'),
    call: summed('call'),
    put: summed('put'),
    atoms: [],
    tailIndex: Infinity,
  };
}
