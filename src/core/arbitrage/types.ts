import type { Quote } from '../chain/types';

export const FINDING_CODES = [
  'bad-cell',
  'duplicate',
  'crossed',
  'bound',
  'vertical',
  'butterfly',
  'parity',
  'calendar',
  'stale',
] as const;
export type FindingCode = (typeof FINDING_CODES)[number];

export type Severity = 'error' | 'warning' | 'information' | 'hint';

export interface Leg {
  readonly quote: Quote;
  /** Positive to buy. */
  readonly quantity: number;
  /** What it trades at, and the field that says so. */
  readonly price: number;
  readonly field: number;
}

/** New text for one cell, in the file's own number style. */
export interface CellEdit {
  readonly line: number;
  readonly field: number;
  readonly text: string;
}

export interface Fix {
  readonly title: string;
  readonly edits: readonly CellEdit[];
  /** An evident typo, which the editor may apply with one key. */
  readonly preferred: boolean;
}

export interface Finding {
  readonly code: FindingCode;
  readonly severity: Severity;
  /** The cell to underline. */
  readonly line: number;
  readonly field: number;
  /** The quote to blame; null for a cell that gave no quote. */
  readonly quote: Quote | null;
  readonly message: string;
  readonly legs: readonly Leg[];
  /** The gain of those legs. */
  readonly edge: number | null;
  /** The prices that the other quotes leave for this one. `high` is null where nothing caps it. */
  readonly allowed: { readonly low: number; readonly high: number | null } | null;
}
