import { quotedRange } from '../../density/summary/quoted-range';
import type { Fit } from '../../density/types';
import type { PricedSlice } from '../../market/types';
import type { Axis, Mark } from '../page';
import type { PriceAxis } from '../price-axis';
import type { QuotePoint } from './quote-points';

/** The charts along the price axis share one crosshair and one zoom. */
export const PRICE_LINK = 'price';

export interface Curve {
  readonly name: string;
  readonly role: 'main' | 'second';
  readonly fit: Fit;
  /** Where to draw it. */
  readonly prices: readonly number[];
}

/** What the charts of one expiry have in common. */
export interface Scene {
  readonly priced: PricedSlice;
  readonly points: readonly QuotePoint[];
  /** The chosen method, then any laid over it. None where the fit failed. */
  readonly curves: readonly Curve[];
  readonly axis: PriceAxis;
  readonly x: Axis;
}

/** The forward, and the stretches beyond the last quotes. Only the first chart needs to name them. */
export function landmarks({ priced, curves, axis }: Scene, named = false): Mark[] {
  const forward: Mark = {
    axis: 'x',
    at: axis.position(priced.forward.value),
    label: named ? 'forward' : undefined,
  };
  if (curves.length === 0) return [forward];
  const [low, high] = quotedRange(curves[0].fit).map((strike) => axis.position(strike));
  const label = named ? 'extrapolated' : undefined;
  return [{ axis: 'x', from: null, to: low, label }, { axis: 'x', from: high, to: null, label }, forward];
}
