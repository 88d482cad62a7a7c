import type { ChartDataset, PointStyle } from 'chart.js';
import { color } from 'chart.js/helpers';
import type { Axis, LineSeries, Numbers, PointSeries, Role, Series } from '../../src/core/views/page';
import type { Theme } from '../theme';
import type { Datum } from './error-bars';

type Dataset = ChartDataset<'line', Datum[]> | ChartDataset<'bar', Datum[]>;

const OPACITY = { band: 0.24, fill: 0.1, bars: 0.45 };
/** Far below any log axis, for a band whose lower edge is zero. */
const LOG_FLOOR = 1e-30;
const CATEGORY_MARKERS: PointStyle[] = ['circle', 'rectRot', 'triangle', 'rect'];
const CATEGORY_DASHES = [[], [], [], [], [6, 2], [2, 2], [8, 2, 2, 2], [4, 4]];

export function tint(colour: string, opacity: number): string {
  return color(colour).alpha(opacity).rgbString() ?? colour;
}

/** `inView` is how many points the chart shows, from which markers take their size. */
export function datasetsOf(series: Series, y: Axis, theme: Theme, inView: number): Dataset[] {
  const colour = theme.colourOf(series.role);
  const drawable = (value: number | null | undefined): number | null =>
    typeof value === 'number' && (!y.log || value > 0) ? value : null;
  const data = (values: Numbers): Datum[] => series.x.map((x, index) => ({ x, y: drawable(values[index]) }));
  const line = { type: 'line', label: series.name, borderColor: colour, pointRadius: 0, clip: 2 } as const;

  switch (series.kind) {
    case 'line':
      return [
        {
          ...line,
          ...strokeOf(series),
          data: data(series.y),
          fill: series.filled ? (y.log ? 'start' : 'origin') : false,
          backgroundColor: tint(colour, series.role === 'main' ? OPACITY.fill : OPACITY.band),
        },
      ];
    case 'band': {
      const low = series.low.map((value) => (y.log && value !== null ? Math.max(value, LOG_FLOOR) : value));
      const edge = { ...line, borderWidth: 0, backgroundColor: tint(colour, OPACITY.band) };
      return [
        { ...edge, data: data(low) },
        { ...edge, data: data(series.high), fill: '-1' },
      ];
    }
    case 'bars': {
      const width = { barPercentage: 0.92, categoryPercentage: 1 };
      const backgroundColor = tint(colour, OPACITY.bars);
      return [{ type: 'bar', label: series.name, data: data(series.y), backgroundColor, ...width }];
    }
    case 'points': {
      const { low, high } = series;
      const withBars = data(series.y).map((datum, index) =>
        high ? { ...datum, low: drawable(low?.[index]), high: drawable(high[index]) } : datum,
      );
      const marker = markerOf(series, colour, inView);
      return [{ ...line, ...marker, data: withBars, showLine: !!series.joined, borderWidth: 1.5, clip: 6 }];
    }
  }
}

export function strokeOf({ role, dashed }: LineSeries): { borderWidth: number; borderDash: number[] } {
  const isOneOfMany = typeof role === 'object' && 'ramp' in role;
  const borderWidth = role === 'main' ? 2 : isOneOfMany || role === 'muted' ? 1.1 : 1.5;
  if (dashed ?? role === 'benchmark') return { borderWidth, borderDash: [5, 3] };
  if (role === 'second') return { borderWidth, borderDash: [8, 2, 2, 2] };
  return { borderWidth, borderDash: CATEGORY_DASHES[categoryOf(role) % CATEGORY_DASHES.length] };
}

interface Marker {
  readonly pointStyle: PointStyle;
  readonly pointRotation: number;
  readonly pointRadius: number;
  readonly pointBorderWidth: number;
  readonly backgroundColor: string;
}

/** Calls point up, puts point down and flagged quotes are crosses, so none of them rests on colour. */
export function markerOf({ role, hollow }: PointSeries, colour: string, inView: number): Marker {
  const radius = inView > 600 ? 1.4 : inView > 120 ? 2 : inView > 40 ? 2.6 : 3.4;
  const marker = {
    pointStyle: CATEGORY_MARKERS[categoryOf(role) % CATEGORY_MARKERS.length],
    pointRotation: role === 'put' ? 180 : 0,
    pointRadius: radius,
    pointBorderWidth: hollow ? 1 : 0,
    backgroundColor: hollow ? 'transparent' : colour,
  };
  if (role === 'flagged') return { ...marker, pointStyle: 'crossRot', pointRadius: 6, pointBorderWidth: 2 };
  if (role === 'call' || role === 'put')
    return { ...marker, pointStyle: 'triangle', pointRadius: 1.35 * radius };
  return marker;
}

function categoryOf(role: Role): number {
  return typeof role === 'object' && 'category' in role ? role.category : 0;
}
