// Nearly every chain is served by one hump on the usual mesh. Where that fit shows a need, others are tried.
import type { Observation, PricedSlice } from '../../market/types';
import { fitBackbone, oneHump, twoHumps } from './backbone';
import { withFewestHumps } from './fewest-humps';
import { countHumps, mainValley } from './humps';
import { buildMesh, isOnMesh, type Focus } from './mesh';
import { boardOf } from './quote-term';
import { seamlessForward } from './seam';
import { chooseStiffness, type Choice } from './stiffness';
import { LEAST_STRIKES, strikesWithBid, targetsOf, type Target } from './targets';

interface Found extends Choice {
  readonly quotedForward: number;
}

/** What a more elaborate model must earn, in chi-square. */
const ELABORATION_CHARGE = 10;
/** A node with this much probability marks a peak too sharp for the mesh, as under a takeover bid or a peg. */
const CROWDED = 0.18;
const ZOOM = 5;

/** The likeliest model of the quotes, with the forward that it reads them against. Null if none can be solved. */
export function search(priced: PricedSlice, observations: readonly Observation[]): Found | null {
  const against = (value: number): Found | null => {
    const targets = targetsOf({ ...priced, forward: { ...priced.forward, value } }, observations);
    const choice = searchMeshes(priced.atmTotalVol, targets);
    return choice && { ...choice, quotedForward: value };
  };
  const given = against(priced.forward.value);
  const seamless = seamlessForward(priced, observations);
  return given && seamless !== null ? likelier(given, against(seamless)) : given;
}

function searchMeshes(totalVol: number, targets: readonly Target[]): Choice | null {
  const strikes = strikesWithBid(targets);
  const around = (focus?: Focus): Choice | null => {
    const mesh = buildMesh(totalVol, strikes, focus);
    const reached = targets.filter(({ strike }) => isOnMesh(mesh, strike));
    if (strikesWithBid(reached).length < LEAST_STRIKES) return null;
    const board = boardOf(mesh, reached);
    const single = chooseStiffness(mesh, board, fitBackbone(mesh, board.targets, oneHump(totalVol)));
    return single && orAroundTwoHumps(single);
  };
  const usual = strikes.length > 0 ? around() : null;
  const focus = usual && closerFocus(usual);
  return usual && focus ? likelier(usual, around(focus)) : usual;
}

function orAroundTwoHumps(single: Choice): Choice {
  const { mesh, board, shape } = single;
  const valley = mainValley(mesh, shape);
  if (valley === null) return single;
  const backbone = fitBackbone(mesh, board.targets, twoHumps(mesh, shape, valley));
  const best = likelier(single, chooseStiffness(mesh, board, backbone));
  if (best === single || countHumps(mesh, best.shape) === 1) return best;
  // A hump in the backbone is hard to flatten, so it may only be there if the quotes force it.
  return countHumps(mesh, withFewestHumps(single).shape) > 1 ? best : single;
}

function closerFocus({ mesh, shape: { masses } }: Choice): Focus | null {
  const most = Math.max(...masses);
  return most > CROWDED
    ? { centre: mesh.logNodes[masses.indexOf(most)], width: mesh.focus.width / ZOOM }
    : null;
}

function likelier<T extends Choice>(plain: T, elaborate: T | null): T {
  return elaborate && elaborate.score + ELABORATION_CHARGE < plain.score ? elaborate : plain;
}
