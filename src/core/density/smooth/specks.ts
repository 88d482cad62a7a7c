// Far options that all cost about the same are cheapest to match with a speck of mass very far away, which
// would then decide the kurtosis. So what lies beyond the last bids may add only so much to it.
import type { Mesh } from './mesh';
import type { Board } from './quote-term';
import type { Term } from './solver';
import { hasBid } from './targets';

/** In kurtoses of the lognormal with the same volatility at the money. */
const MOST_UNQUOTED_KURTOSIS = 4;
/** In the logarithm of that kurtosis. */
const EXCESS_ERROR = 0.1;

export function speckTerm({ nodes, totalVol }: Mesh, { targets }: Board): Term {
  const bids = targets.filter(hasBid);
  const [lowest, highest] = [bids[0].strike, bids[bids.length - 1].strike];
  const growth = Math.exp(totalVol ** 2);
  const fourthMoment = (growth ** 4 + 2 * growth ** 3 + 3 * growth ** 2 - 3) * Math.expm1(totalVol ** 2) ** 2;
  const leverage = nodes.map((node) =>
    node < lowest || node > highest ? (node - 1) ** 4 / (MOST_UNQUOTED_KURTOSIS * fourthMoment) : 0,
  );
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
