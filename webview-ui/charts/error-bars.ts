import type { Plugin } from 'chart.js';

export interface Datum {
  readonly x: number;
  readonly y: number | null;
  readonly low?: number | null;
  readonly high?: number | null;
}

const BAR_OPACITY = 0.75;

/** Draws a vertical bar under each point that has a `high`. A missing `low` runs off the foot of the chart. */
export const errorBars: Plugin = {
  id: 'errorBars',
  beforeDatasetDraw({ ctx, chartArea, scales, data }, { index }) {
    const dataset = data.datasets[index];
    const pixel = (value: number): number =>
      Math.min(Math.max(scales.y.getPixelForValue(value), chartArea.top), chartArea.bottom);
    ctx.save();
    ctx.beginPath();
    for (const { x, low, high } of dataset.data as Datum[]) {
      if (typeof high !== 'number' || x < scales.x.min || x > scales.x.max) continue;
      const across = scales.x.getPixelForValue(x);
      ctx.moveTo(across, typeof low === 'number' ? pixel(low) : chartArea.bottom);
      ctx.lineTo(across, pixel(high));
    }
    ctx.strokeStyle = dataset.borderColor as string;
    ctx.globalAlpha = BAR_OPACITY;
    ctx.lineWidth = 1;
    ctx.stroke();
    ctx.restore();
  },
};
