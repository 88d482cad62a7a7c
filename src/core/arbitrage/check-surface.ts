import { memoize } from '../common/collections';
import type { OptionType } from '../common/option';
import type { Slice } from '../market/types';
import { insertByStrike, type Probe } from './allowed';
import { blame } from './blame';
import { filterSide, type Tradable } from './book';
import { checkSlice, probeOf, type SliceCheck } from './check-slice';
import { breachFinding, clearestTrade } from './finding';
import { expiryFinder, findCalendarTrades, type Surface } from './rules/calendar';
import type { Settings } from './settings';
import { suspicionIn } from './suspicion';
import { positionIn } from './trade';
import type { Finding } from './types';

function checkType(
  surface: Surface,
  type: OptionType,
  checks: readonly SliceCheck[],
  settings: Settings,
): Finding[] {
  const sides = checks.map((check) => check.sound[type]);
  const without = (items: Pick<ReadonlySet<Tradable>, 'has' | 'size'>): (readonly Tradable[])[] =>
    items.size === 0 ? sides : sides.map((side) => filterSide(side, (item) => !items.has(item)));
  const homeOf = expiryFinder(sides);
  const suspicions = memoize((check: SliceCheck) => suspicionIn(check.sound, check));

  const evidence = blame({
    findTrades: (removed) => findCalendarTrades(surface, type, without(removed)),
    suspicionOf: (item) => suspicions(checks[homeOf(item)])(item),
  });
  const sound = without(evidence);
  return [...evidence].map(([item, trades]) => {
    const home = homeOf(item);
    const check = checks[home];
    const probe: Probe = (trial) => [
      ...probeOf({ ...check.sound, [type]: sound[home] }, check, settings)(trial),
      ...findCalendarTrades(surface, type, sound.with(home, insertByStrike(sound[home], trial))).filter(
        (trade) => positionIn(trade, trial),
      ),
    ];
    const trade = clearestTrade(item, trades, (other) => evidence.has(other));
    return breachFinding({ item, trade, slice: check.slice, probe }, settings);
  });
}

const remembered = new WeakMap<Slice, { checks: readonly SliceCheck[]; findings: readonly Finding[] }>();

/** Calendar findings. Only quotes that are sound within their own expiry take part, so a typo cannot spread. */
export function checkSurface(surface: Surface, settings: Settings): readonly Finding[] {
  const checks = surface.expiries.map(({ slice }) => checkSlice(slice, settings));
  const known = remembered.get(checks[0].slice);
  if (
    known?.checks.length === checks.length &&
    known.checks.every((check, index) => check === checks[index])
  ) {
    return known.findings;
  }
  const findings = [
    ...checkType(surface, 'call', checks, settings),
    ...checkType(surface, 'put', checks, settings),
  ];
  remembered.set(checks[0].slice, { checks, findings });
  return findings;
}
