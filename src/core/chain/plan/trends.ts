// Where nothing says whether prices are of calls or puts: calls fall as the strike rises, and puts rise.
import type { OptionType } from '../../common/option';
import type { Block, Column, Grid } from '../table/table';
import { mostly } from '../table/value-tests';
import { readAnyNumber, withoutSuffix } from '../values/numbers';
import { detached, fold } from '../values/text';

/** `mixed`: some of each, as when puts follow calls. `unknown`: too few prices to tell. */
export type Verdict = OptionType | 'mixed' | 'unknown';

interface Steps {
  call: number;
  put: number;
  /** The types that some stretch of strikes plainly shows. */
  stretches: Set<OptionType>;
  /** The present run of steps, positive for calls, and the premium at its start. */
  run: number;
  runFrom: number;
}

/** Stale last prices go the wrong way now and then, but not often, and not far for long. */
const MOST_CONTRARY_SHARE = 0.3;
const STRETCH = { steps: 2, factor: 3, leastShareOfStrike: 0.004, stepsOfAnySize: 7 };
const MOST_SERIES = 5000;
const MOST_CODES = 8;

function hasStrikeSuffix({ strike }: Block, grid: Grid): boolean {
  return strike !== null && mostly(grid.rows, (cells) => /\d ?[CP]$/.test(cells.at(strike.field) ?? ''));
}

export function statesType(block: Block, grid: Grid): boolean {
  if (block.type && !block.type.isCoded) return true;
  return block.side !== null || (block.symbol !== null && block.ownsSymbol) || hasStrikeSuffix(block, grid);
}

export function typeCode(block: Block, cells: readonly string[]): string {
  return block.type?.isCoded ? fold(cells.at(block.type.field) ?? '') : '';
}

export class Trend {
  private readonly steps = new Map<string, Steps>();
  private readonly previous = new Map<string, readonly [strike: number, price: number]>();

  constructor(private readonly block: Block) {}

  observe(cells: readonly string[]): void {
    const { strike, symbol, bid, ask, price, date, expiry, term, root, underlying } = this.block;
    const text = (column: Column | null): string => (column ? (cells.at(column.field) ?? '') : '');
    const level = readAnyNumber(text(strike ?? symbol));
    const premium = [ask, price, bid]
      .map((column) => readAnyNumber(withoutSuffix(text(column))))
      .find((value) => value > 0);
    const code = typeCode(this.block, cells);
    if (!(level > 0) || (this.steps.size >= MOST_CODES && !this.steps.has(code))) return;
    const steps = this.steps.get(code) ?? { call: 0, put: 0, stretches: new Set(), run: 0, runFrom: 0 };
    this.steps.set(code, steps);
    if (premium === undefined) return;

    const series = [
      code,
      text(date).slice(0, 10),
      text(expiry),
      text(term),
      text(root),
      text(underlying),
    ].join('\t');
    const [lastLevel, lastPremium] = this.previous.get(series) ?? [level, premium];
    if (this.previous.size >= MOST_SERIES) this.previous.clear();
    this.previous.set(detached(series), [level, premium]);
    const direction = -Math.sign((premium - lastPremium) * (level - lastLevel));
    if (direction === 0) return;
    const type = direction > 0 ? 'call' : 'put';
    steps[type]++;
    if (Math.sign(steps.run) !== direction) [steps.run, steps.runFrom] = [0, lastPremium];
    steps.run += direction;
    const [low, high] = [Math.min(steps.runFrom, premium), Math.max(steps.runFrom, premium)];
    const isFar = high > STRETCH.factor * low && high > STRETCH.leastShareOfStrike * level;
    if (Math.abs(steps.run) >= (isFar ? STRETCH.steps : STRETCH.stepsOfAnySize)) steps.stretches.add(type);
  }

  /** Rows under another banner are not compared with these. */
  interrupt(): void {
    this.previous.clear();
  }

  /** By type code; the code is empty where there is no type column. */
  verdicts(): [string, Verdict][] {
    return [...this.steps].map(([code, steps]) => {
      const [usual, contrary] =
        steps.call >= steps.put ? (['call', 'put'] as const) : (['put', 'call'] as const);
      if (steps[usual] === 0) return [code, 'unknown'];
      if (steps.stretches.has(contrary)) return [code, 'mixed'];
      if (steps[contrary] <= MOST_CONTRARY_SHARE * (steps.call + steps.put)) return [code, usual];
      // In a few rows, one wrong step may be the very arbitrage that is being looked for.
      return [code, steps[contrary] === 1 ? 'unknown' : 'mixed'];
    });
  }
}
