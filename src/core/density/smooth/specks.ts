// Far options that all cost about the same are cheapest to match with a speck of mass very far away, which
// would then decide the kurtosis. So what lies beyond the last bids may add only so much to it.
import type { Mesh } from './mesh';
import { outermostBids, type Board } from './quote-term';
import type { Term } from './solver';

/** In kurtoses of the lognormal with the same volatility at the money. */
const MOST_UNQUOTED_KURTOSIS = 3;
/** In standard deviations. A last put dearer than this pays for a real crash tail, and earns it more room. */
const CHEAP_PUT = 0.022;
/** In the logarithm of that kurtosis. */
const EXCESS_ERROR = 0.1;

export function speckTerm({ nodes, totalVol }: Mesh, board: Board): Term {
  const [lowest, highest] = outermostBids(board);
  const growth = Math.exp(totalVol ** 2);
  const kurtosis = growth ** 4 + 2 * growth ** 3 + 3 * growth ** 2 - 3;
  const above = MOST_UNQUOTED_KURTOSIS * kurtosis * (growth - 1) ** 2;
  const below = above * (1 + (Math.exp(lowest.logMid) / totalVol / CHEAP_PUT) ** 3);
  const leverage = nodes.map((node) => {
    if (node < lowest.strike) return (node - 1) ** 4 / below;
    return node > highest.strike ? (node - 1) ** 4 / above : 0;
  });
  const size = nodes.length;
  const weight = 1 / EXCESS_ERROR ** 2;
  return {
    over: 'logMasses',
    cost({ masses }, equations) {
      let ratio = 0;
      for (let node = 0; node < size; node++) ratio += masses[node] * leverage[node];
      if (!(ratio > 1)) return 0;
      const excess = Math.log(ratio);
      const shares = masses.map((mass, node) => (mass * leverage[node]) / ratio);
      for (let row = 0; equations && row < size; row++) {
        equations.gradient[row] += weight * excess * shares[row];
        // The curvature of a log-sum is kept, since without it a step only trades one speck for another.
        equations.hessian[row * (size + 1)] += weight * excess * shares[row];
        for (let column = 0; column <= row; column++) {
          equations.hessian[row * size + column] += weight * (1 - excess) * shares[row] * shares[column];
        }
      }
      return weight * excess * excess;
    },
  };
}
