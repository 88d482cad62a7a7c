import type { ReadOptions } from '../chain/types';
import type { IsoDate } from '../common/dates';
import type { ExerciseStyle, OptionType } from '../common/option';

export interface CashDividend {
  /** The ex-dividend date. */
  readonly date: IsoDate;
  readonly amount: number;
}

/** Names a quote by its contract, which outlives edits that move its line. An absent field matches any. */
export interface ContractKey {
  readonly root?: string;
  readonly date?: IsoDate;
  readonly expiry?: string;
  readonly years?: number;
  readonly type: OptionType;
  readonly strike: number;
}

export type RuleSeverity = 'error' | 'warning' | 'information' | 'hint' | 'off';

/** What a user tells us about a file, from `.smilescope.json` or from flags. */
export interface Assumptions extends Omit<ReadOptions, 'fileName'> {
  /** These three select where the file has such values, and supply them where it has none. */
  readonly date?: IsoDate;
  readonly expiry?: string;
  readonly root?: string;
  /** Calendar days to expiry. */
  readonly days?: number;
  readonly spot?: number;
  readonly forward?: number;
  readonly rate?: number;
  readonly dividendYield?: number;
  readonly style?: ExerciseStyle;
  readonly dividends?: readonly CashDividend[];
  /** Quotes to leave out of findings and fits. */
  readonly ignore?: readonly ContractKey[];
  /** By finding code. */
  readonly rules?: Readonly<Record<string, RuleSeverity>>;
}
