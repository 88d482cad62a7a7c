// What a chart says about the place that the pointer or the keyboard is on.
import { minBy } from '../../src/core/common/collections';
import { formatValue } from '../../src/core/views/format-value';
import type { Action, Chart, PointSeries, Role, Series } from '../../src/core/views/page';
import { heightAt } from './ranges';

export interface Reading {
  readonly heading: string;
  readonly entries: readonly { readonly name: string; readonly value: string; readonly role?: Role }[];
  /** Where on the axes it was taken. With a `y`, it is about one point. */
  readonly x: number;
  readonly y?: number | null;
  readonly action?: Action | null;
}

export interface Spot {
  readonly series: PointSeries;
  readonly index: number;
}

/** How far from the pointer a place on the axes is, in pixels. */
type Distance = (x: number, y: number) => number;

const POINT_REACH = 12;
const LINE_REACH = 8;
/** Of more lines than this, only the one nearest the pointer is read out. */
const MOST_ENTRIES = 7;

export function spotsOf(series: readonly Series[]): Spot[] {
  return series.flatMap((one) =>
    one.kind === 'points' ? one.x.map((_, index) => ({ series: one, index })) : [],
  );
}

/** The point under the pointer where there is one, else every curve's height at x. */
export function readNear(chart: Chart, shown: readonly Series[], x: number, distance: Distance): Reading {
  const away = ({ series, index }: Spot): number => distance(series.x[index], series.y[index] ?? NaN);
  const spot = minBy(spotsOf(shown), away);
  if (spot && away(spot) <= POINT_REACH) return readSpot(chart, shown, spot);

  const lines = shown.filter((series) => series.kind === 'line');
  const gap = (line: (typeof lines)[number]): number => distance(x, heightAt(line.x, line.y, x) ?? NaN);
  const nearest = minBy(lines, gap);
  const reading = readAt(chart, nearest && lines.length > MOST_ENTRIES ? [nearest] : shown, x);
  return { ...reading, action: nearest && gap(nearest) <= LINE_REACH ? nearest.action : null };
}

export function readAt(chart: Chart, shown: readonly Series[], x: number): Reading {
  const entries = shown.flatMap((series) => {
    const value = valueAt(chart, series, x);
    return value === null ? [] : [{ name: series.name, value, role: series.role }];
  });
  return { heading: positionText(chart, x), entries: entries.length > MOST_ENTRIES ? [] : entries, x };
}

export function readSpot(chart: Chart, shown: readonly Series[], { series, index }: Spot): Reading {
  const [x, y, low, high] = [series.x[index], series.y[index], series.low?.[index], series.high?.[index]];
  const text = (value: number | null | undefined): string => formatValue(value, chart.y);
  const bar = typeof high === 'number' && low !== high ? ` (${text(low)} to ${text(high)})` : '';
  const others = shown.filter(({ kind }) => kind === 'line');
  return {
    heading: series.labels?.[index] ?? positionText(chart, x),
    entries: [
      { name: series.name, value: text(y) + bar, role: series.role },
      ...readAt(chart, others, x).entries,
    ],
    x,
    y: y ?? high,
    action: series.actions?.[index],
  };
}

function positionText({ x: axis }: Chart, x: number): string {
  return axis.categories?.[Math.round(x)] ?? formatValue(x, axis);
}

function valueAt({ y: axis }: Chart, series: Series, x: number): string | null {
  const text = (value: number | null | undefined): string | null =>
    typeof value === 'number' ? formatValue(value, axis) : null;
  switch (series.kind) {
    case 'points':
      return series.joined ? text(heightAt(series.x, series.y, x)) : null;
    case 'line':
      return text(heightAt(series.x, series.y, x));
    case 'band': {
      const [low, high] = [series.low, series.high].map((edge) => text(heightAt(series.x, edge, x)));
      return low === null || high === null ? null : `${low} to ${high}`;
    }
    case 'bars': {
      const half = series.x.length > 1 ? (series.x[1] - series.x[0]) / 2 : 0.5;
      return text(series.y[series.x.findIndex((centre) => Math.abs(centre - x) <= half)]);
    }
  }
}
