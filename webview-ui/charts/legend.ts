import { drawPoint } from 'chart.js/helpers';
import { groupBy } from '../../src/core/common/collections';
import type { Series } from '../../src/core/views/page';
import { button, element } from '../dom';
import type { Theme } from '../theme';
import { markerOf, strokeOf, tint } from './datasets';

const SWATCH = { width: 16, height: 10 };

/** A button for each name, which hides or shows its series. */
export function legendEntries(
  chartId: string,
  series: readonly Series[],
  theme: Theme,
  isShown: (series: Series) => boolean,
  toggle: (series: Series) => void,
): HTMLElement[] {
  const listed = series.filter(({ unlisted, x }) => !unlisted && x.length > 0);
  const groups = [...groupBy(listed, ({ name }) => name).values()];
  // The title already names a lone series.
  if (groups.length === 1 && listed.length === series.length && isShown(listed[0])) return [];
  return groups.map(([first]) => {
    const attributes = {
      class: 'plain',
      title: 'Show or hide',
      'aria-pressed': String(isShown(first)),
      'data-focus': `legend ${chartId} ${first.name}`,
    };
    const entry = button(first.name, attributes, () => toggle(first));
    entry.prepend(swatchOf(first, theme));
    return entry;
  });
}

export function swatchOf(series: Series, theme: Theme, scale = devicePixelRatio): HTMLCanvasElement {
  const { width, height } = SWATCH;
  const canvas = element('canvas', { class: 'swatch', width: width * scale, height: height * scale });
  const context = canvas.getContext('2d');
  if (!context) return canvas;
  const colour = theme.colourOf(series.role);
  context.scale(scale, scale);
  context.strokeStyle = colour;
  if (series.kind === 'line') {
    const { borderWidth, borderDash } = strokeOf(series);
    context.lineWidth = Math.max(borderWidth, 1.5);
    context.setLineDash(borderDash);
    context.moveTo(0, height / 2);
    context.lineTo(width, height / 2);
    context.stroke();
  } else if (series.kind === 'points') {
    const marker = markerOf(series, colour, 0);
    context.fillStyle = marker.backgroundColor;
    context.lineWidth = marker.pointBorderWidth;
    const {
      pointStyle,
      pointRotation: rotation,
      pointRadius: radius,
      pointBorderWidth: borderWidth,
    } = marker;
    drawPoint(context, { pointStyle, rotation, radius, borderWidth }, width / 2, height / 2);
  } else {
    context.fillStyle = tint(colour, 0.4);
    context.fillRect(2, 0, width - 4, height);
  }
  return canvas;
}
