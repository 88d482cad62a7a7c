// Nearly every chain is served by one hump on the usual mesh. Where that fit shows a need, others are tried.
import { fitBackbone, oneHump, twoHumps } from './backbone';
import { mainValley } from './humps';
import { buildMesh, isOnMesh, type Focus } from './mesh';
import { boardOf } from './quote-term';
import { chooseStiffness, type Choice } from './stiffness';
import type { Target } from './targets';

/** What a more elaborate model must earn, in chi-square. */
const ELABORATION_CHARGE = 10;
/** A node with this much probability marks a peak too sharp for the mesh, as under a takeover bid or a peg. */
const CROWDED = 0.18;
const ZOOM = 5;

/** The likeliest model of the targets. `strikes` are those with a bid. Null if none can be solved. */
export function search(
  totalVol: number,
  strikes: readonly number[],
  targets: readonly Target[],
): Choice | null {
  const around = (focus?: Focus): Choice | null => {
    const mesh = buildMesh(totalVol, strikes, focus);
    const board = boardOf(
      mesh,
      targets.filter(({ strike }) => isOnMesh(mesh, strike)),
    );
    const single = chooseStiffness(mesh, board, fitBackbone(mesh, board.targets, oneHump(totalVol)));
    return single && likelier(single, aroundTwoHumps(single));
  };
  const usual = around();
  const focus = usual && closerFocus(usual);
  return usual && focus ? likelier(usual, around(focus)) : usual;
}

function aroundTwoHumps({ mesh, board, shape }: Choice): Choice | null {
  const valley = mainValley(mesh, shape);
  if (valley === null) return null;
  return chooseStiffness(mesh, board, fitBackbone(mesh, board.targets, twoHumps(mesh, shape, valley)));
}

function closerFocus({ mesh, shape: { masses } }: Choice): Focus | null {
  const most = Math.max(...masses);
  return most > CROWDED
    ? { centre: mesh.logNodes[masses.indexOf(most)], width: mesh.focus.width / ZOOM }
    : null;
}

function likelier(plain: Choice, elaborate: Choice | null): Choice {
  return elaborate && elaborate.score + ELABORATION_CHARGE < plain.score ? elaborate : plain;
}
