// What a fit believes before it sees the quotes: that its log masses depart smoothly from a reference. The
// reference is the backbone as far as that can be trusted, and otherwise has the power-law wings of real
// markets. The constants were chosen on simulated chains and by hiding the far quotes of real ones.
import { discretiser } from './backbone';
import { positionOf, type Mesh } from './mesh';
import { outermostBids, type Board } from './quote-term';
import { gaussianPrior, roughness, type Prior } from './roughness';
import type { Shape } from './shape';

/** The prior at any stiffness. A stiff one keeps to the backbone. */
export type PriorFamily = (stiffness: number) => Prior;

/** The weights of the first three derivatives, times the stiffness. */
const WEIGHTS = [0.1, 0.33, 1];
/** Where the backbone lies this far below its peak, in log mass, a departure from it costs half as much. */
const LOOSE_DEPTH = 3.5;

/**
 * A wing's density of the log price x falls as |x|^-power · exp(-rate · |x|). From `start` beyond the last
 * bid, in position, the `weights` apply whatever the stiffness, so that no wiggle at the edge is carried on.
 */
const WINGS = {
  lower: { power: 1.8, rate: 0.8, start: 0.7, weights: [0.4, 0.033, 0.01] },
  upper: { power: 7.7, rate: 5.1, start: 0.4, weights: [0.09, 1, 0.03] },
};
const WING_RAMP = 0.15;
/** Added to each rate, per standard deviation, so that the wings of a very short expiry end too. */
const RATE_PER_DEVIATION = 0.02;

/** The stiffness at which the backbone is half trusted: among the quotes, and beyond them. */
const HALF_TRUST = { quoted: 0.05, beyond: 2 };
const TRUST_HANDOVER = { start: 0.3, ramp: 0.25 };
/** A backbone with this excess kurtosis is far from lognormal, and its exponential tails are often too thin. */
const FAT_KURTOSIS = 0.7;
const TRUST_IN_FAT_TAILS = 0.35;

export function priorFamily(mesh: Mesh, board: Board, backbone: Shape): PriorFamily {
  const { positions, logNodes } = mesh;
  const { logMasses } = backbone;
  const [lowest, highest] = outermostBids(board).map(({ strike }) => positionOf(strike, mesh.focus));
  const pastQuotes = positions.map((position) => Math.max(lowest - position, position - highest));

  const peak = Math.max(...logMasses);
  const everywhere = roughness(
    mesh,
    (order, middle) => WEIGHTS[order - 1] / (1 + ((peak - middle(logMasses)) / LOOSE_DEPTH) ** 2),
  );
  const inWings = roughness(mesh, (order, middle) => {
    const { start, weights } = wingAt(middle(logNodes));
    return weights[order - 1] * logistic((middle(pastQuotes) - start) / WING_RAMP);
  });

  const wings = discretiser(mesh)((logPrice) => wingLogDensity(logPrice, mesh.totalVol));
  const handover = pastQuotes.map((distance) =>
    logistic((distance - TRUST_HANDOVER.start) / TRUST_HANDOVER.ramp),
  );
  const mostTailTrust =
    TRUST_IN_FAT_TAILS +
    (1 - TRUST_IN_FAT_TAILS) / (1 + (excessKurtosis(mesh, backbone) / FAT_KURTOSIS) ** 2);

  return (stiffness) => {
    const quoted = 1 / (1 + (HALF_TRUST.quoted / stiffness) ** 2);
    const beyond = mostTailTrust / (1 + (HALF_TRUST.beyond / stiffness) ** 2);
    // Slopes are blended rather than levels, so that the handover leaves no step.
    const reference = wings.slice();
    for (let node = 1, lift = 0; node < wings.length; node++) {
      const trust = quoted + ((beyond - quoted) * (handover[node - 1] + handover[node])) / 2;
      lift += trust * (logMasses[node] - logMasses[node - 1] - (wings[node] - wings[node - 1]));
      reference[node] += lift;
    }
    return gaussianPrior(
      reference,
      everywhere.map((entry, index) => stiffness * entry + inWings[index]),
    );
  };
}

function wingAt(logPrice: number): typeof WINGS.lower {
  return logPrice < 0 ? WINGS.lower : WINGS.upper;
}

function wingLogDensity(logPrice: number, totalVol: number): number {
  const { power, rate } = wingAt(logPrice);
  const deviations = Math.hypot(1, logPrice / totalVol);
  return -power * Math.log(deviations) - (rate * totalVol + RATE_PER_DEVIATION) * (deviations - 1);
}

/** Of the log price, and at least zero. */
function excessKurtosis({ logNodes }: Mesh, { masses }: Shape): number {
  const moment = (origin: number, power: number): number =>
    masses.reduce((total, mass, node) => total + mass * (logNodes[node] - origin) ** power, 0);
  const mean = moment(0, 1);
  return Math.max(moment(mean, 4) / moment(mean, 2) ** 2 - 3, 0);
}

function logistic(value: number): number {
  return 1 / (1 + Math.exp(-value));
}
