import type { ChartConfiguration, LegendItem } from 'chart.js';
import { element } from '../dom';
import type { Theme } from '../theme';
import { Canvas } from './library';

const SIZE = { width: 900, height: 520 };
const SHARPNESS = 2;

/** The chart by itself at a size for a slide, with title and legend on the theme's background, in base64. */
export function pngOf(
  config: ChartConfiguration,
  titles: string[],
  legend: LegendItem[],
  theme: Theme,
): string {
  const canvas = element('canvas', SIZE);
  const font = { family: theme.font, size: 13 };
  const chart = new Canvas(canvas, {
    ...config,
    options: {
      ...config.options,
      responsive: false,
      devicePixelRatio: SHARPNESS,
      layout: { padding: 20 },
      plugins: {
        ...config.options?.plugins,
        title: {
          display: true,
          text: titles,
          color: theme.text,
          font,
          align: 'start',
          padding: { bottom: 8 },
        },
        legend: {
          display: true,
          align: 'end',
          labels: { font, usePointStyle: true, generateLabels: () => legend },
        },
      },
    },
    plugins: [
      {
        id: 'background',
        beforeDraw({ ctx, width, height }) {
          ctx.fillStyle = theme.background;
          ctx.fillRect(0, 0, width, height);
        },
      },
    ],
  });
  const address = canvas.toDataURL('image/png');
  chart.destroy();
  return address.slice(address.indexOf(',') + 1);
}
