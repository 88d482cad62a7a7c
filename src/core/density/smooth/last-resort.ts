// Shapes for an expiry that no refit could bring into order. Both are in order by construction.
import { outOfTheMoneyType } from '../../common/option';
import { sumBy } from '../../numeric/averages';
import { findRoot } from '../../numeric/roots';
import { blackPrice } from '../../pricing/black';
import { splineDistribution } from './distribution';
import { isOnMesh } from './mesh';
import type { Model } from './model';
import { boardOf } from './quote-term';
import { shapeOf } from './shape';

const MOST_ADDED_VOL = 2;
/** In standard deviations. */
const REACH = 10;
const LEAST_MASS = 1e-200;

/** The call at the forward, over the forward. */
export function atTheMoney({ mesh, shape }: Model): number {
  return splineDistribution(mesh, shape, 1).call(1);
}

/** No variance at all between the two expiries. */
export function withShapeOf(other: Model, { priced, board, noise }: Model): Model {
  const targets = board.targets.filter(({ strike }) => isOnMesh(other.mesh, strike));
  return { ...other, priced, noise, board: boardOf(other.mesh, targets) };
}

/** The earlier price times an independent lognormal, which raises every option, until `atTheMoney` is `price`. */
export function widened(earlier: Model, price: number): Model {
  const { mesh, shape } = earlier;
  const { nodes, logNodes } = mesh;
  // Mass near an end of the mesh is spread less, so that none falls off it.
  const room = logNodes.map(
    (level) => Math.min(level - logNodes[1], logNodes[nodes.length - 2] - level) / REACH,
  );
  const valueAt = (side: number, strike: number, added: number): number =>
    sumBy(
      nodes.keys(),
      (node) =>
        shape.masses[node] *
        blackPrice(outOfTheMoneyType(1, side), nodes[node], strike, Math.min(added, room[node])),
    );
  const added = findRoot((trial) => valueAt(1, 1, trial) - price, 0, MOST_ADDED_VOL, 1e-6);
  if (added === null) return earlier;

  // A node's mass is the butterfly on it, from the options that are out of the money there.
  const logMasses = nodes.map((level, node) => {
    if (node === 0 || node === nodes.length - 1) return Math.log(LEAST_MASS);
    const here = valueAt(level, level, added);
    const slopeTo = (other: number): number => (valueAt(level, other, added) - here) / (other - level);
    return Math.log(Math.max(slopeTo(nodes[node + 1]) - slopeTo(nodes[node - 1]), LEAST_MASS));
  });
  return { ...earlier, shape: shapeOf(mesh, logMasses) };
}
