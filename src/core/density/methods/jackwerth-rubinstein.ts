// Jackwerth and Rubinstein (1996), as in Sang (2004), equation 21: the non-negative probabilities P on the
// end nodes of a binomial tree that minimise
//   Σ (P[j-1] - 2 P[j] + P[j+1])² + α ((Σ P - 1)² + (mean - forward)² + Σ (model - mid)²).
// Prices are taken over the forward, so that α means the same at any price level. Each node's probability
// is spread over the triangle between its neighbours, in the fit as in the result, so that it has a density.
// The tree ends about seven standard deviations out: it cannot price an index chain's deepest puts.

import { failure } from '../../common/result';
import { solveNonNegative } from '../../numeric/non-negative';
import { drop } from '../selection/filters';
import type { Fitter } from './method';
import { mixture } from './mixture';
import { triangle } from './triangle';

const NODES = 52;
const DEFAULT_ALPHA = 1000;

/** One squared term of the objective. */
interface Term {
  readonly row: readonly number[];
  readonly target: number;
  readonly weight: number;
}

export const fitJackwerthRubinstein: Fitter = (priced, quotes, { alpha = DEFAULT_ALPHA }) => {
  const forward = priced.forward.value;
  // The up move is exp(σ√Δt); Sang prints exp(σΔt).
  const upMove = Math.exp(priced.atmTotalVol / Math.sqrt(NODES - 1));
  const edges = Array.from({ length: NODES + 2 }, (_, index) => forward * upMove ** (2 * index - NODES - 1));
  const nodes = edges.slice(1, -1);
  const triangles = nodes.map((node, index) => triangle(edges[index], node, edges[index + 2]));

  const { kept, dropped, notes } = drop(
    { kept: quotes, dropped: [], notes: [] },
    "beyond the tree's last node",
    ({ strike }) => strike <= nodes[0] || strike >= nodes[NODES - 1],
  );
  if (kept.length === 0) return failure("No strike lies between the tree's first and last nodes.");
  const priceTerm = (type: 'call' | 'put', strike: number, price: number): Term => ({
    row: triangles.map((spread) => spread[type](strike) / forward),
    target: price / forward,
    weight: alpha,
  });
  const probabilities = minimiseTerms([
    ...nodes.map((_, index) => curvatureTerm(index)),
    { row: nodes.map(() => 1), target: 1, weight: alpha },
    priceTerm('call', 0, forward),
    ...kept.map(({ type, strike, mid }) => priceTerm(type, strike, mid)),
  ]);
  if (!probabilities) return failure(`An α of ${alpha} leaves the probabilities undetermined: lower it.`);

  const components = triangles
    .map((distribution, index) => ({ weight: probabilities[index], distribution }))
    .filter(({ weight }) => weight > 0);
  return {
    distribution: mixture(components, { centre: forward, width: priced.atmTotalVol, breaks: edges }),
    parameters: { alpha, nodes, probabilities: [...probabilities] },
    used: kept,
    dropped,
    notes,
  };
};

/** There is no probability beyond either end. */
function curvatureTerm(node: number): Term {
  const row = Array.from({ length: NODES }, (_, index) => [-2, 1].at(Math.abs(index - node)) ?? 0);
  return { row, target: 0, weight: 1 };
}

function minimiseTerms(terms: readonly Term[]): Float64Array | null {
  const matrix = new Float64Array(NODES * NODES);
  const right = new Float64Array(NODES);
  for (const { row, target, weight } of terms) {
    row.forEach((entry, down) => {
      if (entry === 0) return;
      right[down] += weight * entry * target;
      for (let across = 0; across < NODES; across++) {
        matrix[down * NODES + across] += weight * entry * row[across];
      }
    });
  }
  return solveNonNegative(matrix, right);
}
