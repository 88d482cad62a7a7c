import type { Scale, ScaleOptions } from 'chart.js';
import type { Axis, Range } from '../../src/core/views/page';
import type { Theme } from '../theme';
import { ticksOf } from './ticks';

const PIXELS_PER_CHARACTER = 6.5;
const TICK_SPACING = { x: 52, y: 24, date: 76, row: 15 };
const MOST_Y_TICKS = 9;
/** Stacked charts get the same margins, so that one price is at one place in all of them. */
const LEAST_Y_WIDTH = 62;
export const RIGHT_MARGIN = 18;

export function scaleOf(direction: 'x' | 'y', axis: Axis, [min, max]: Range, theme: Theme): ScaleOptions {
  const labels = new Map<number, string>();
  const font = { family: theme.font };
  return {
    type: axis.log ? 'logarithmic' : 'linear',
    min,
    max,
    offset: false,
    title: { display: true, text: axis.title, color: theme.faintText, font, padding: { top: 0, bottom: 2 } },
    grid: { color: theme.grid, offset: false, tickLength: 4, drawOnChartArea: !axis.categories },
    border: { color: theme.grid },
    ticks: {
      color: theme.faintText,
      font,
      maxRotation: 0,
      autoSkip: false,
      callback: (value) => labels.get(Number(value)),
    },
    afterBuildTicks(scale: Scale) {
      const length = direction === 'x' ? scale.chart.width - LEAST_Y_WIDTH : scale.chart.height - 40;
      const room = Math.max(length / spacingOf(direction, axis, max), axis.format === 'date' ? 2 : 3);
      const most = direction === 'y' && !axis.categories ? MOST_Y_TICKS : Infinity;
      const ticks = ticksOf(axis, [scale.min, scale.max], Math.min(room, most));
      for (const { value, label } of ticks) labels.set(value, label);
      scale.ticks = ticks.map(({ value }) => ({ value }));
    },
    afterFit(scale: Scale) {
      if (direction === 'y') scale.width = Math.max(scale.width, LEAST_Y_WIDTH);
      else Object.assign(scale, { paddingLeft: 0, paddingRight: 0 });
    },
  };
}

function spacingOf(direction: 'x' | 'y', { categories, format }: Axis, largest: number): number {
  if (direction === 'y') return categories ? TICK_SPACING.row : TICK_SPACING.y;
  if (format === 'date') return TICK_SPACING.date;
  const longest = Math.max(...(categories ?? [largest.toFixed(0)]).map(({ length }) => length));
  return Math.max(PIXELS_PER_CHARACTER * (longest + 2), categories ? 0 : TICK_SPACING.x);
}
