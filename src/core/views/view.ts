import type { Finding } from '../arbitrage/types';
import type { Progress, Result } from '../common/result';
import type { Fit, FitOptions } from '../density/types';
import type { PricedSlice, Slice } from '../market/types';
import type { PriceAxis } from './price-axis';

/** A file as a view sees it. Results are cached, so asking twice costs nothing. */
export interface ShownChain {
  readonly name: string;
  /** Every live slice of the file. */
  readonly slices: readonly Slice[];
  findings(): readonly Finding[];
  priced(slice: Slice): Result<PricedSlice>;
  /** With the panel's options unless others are given. */
  fit(slice: Slice, options?: FitOptions): Result<Fit>;
}

/** All that a view may draw on besides its own state. */
export interface ViewContext extends ShownChain {
  /** The slice that the pickers have chosen. */
  readonly slice: Slice;
  /** The live slices of its root and valuation time, nearest first, itself among them. */
  readonly expiries: readonly Slice[];
  readonly fitOptions: FitOptions;
  /** The horizontal axis that the user has chosen, for one fit. */
  priceAxis(fit: Pick<Fit, 'priced' | 'distribution'>): PriceAxis;
  /** The file under the state key `otherFile`, where one has been chosen. */
  readonly other: Result<ShownChain> | null;
  readonly progress: Progress;
}
