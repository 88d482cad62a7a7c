import type { ChartConfiguration, LegendItem, ScriptableContext } from 'chart.js';
import { formatValue } from '../../src/core/views/format-value';
import type { HeatMap, Range } from '../../src/core/views/page';
import { element } from '../dom';
import { rampColour } from '../theme';
import { PlotView, type Pixel } from './plot-view';
import type { Reading } from './probe';
import { categoryRange } from './ranges';
import { RIGHT_MARGIN, scaleOf } from './scales';

const ARROWS: Partial<Record<string, Pixel>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};
const KEY_STOPS = [0, 0.25, 0.5, 0.75, 1];

export class HeatMapView extends PlotView<HeatMap> {
  override draw(): void {
    super.draw();
    const { value } = this.model;
    const [[from, to], [least, most]] = [this.valueRange(), this.extremes()];
    const low = (least < from ? '≤ ' : '') + formatValue(from, value);
    const high = (most > to ? '≥ ' : '') + formatValue(to, value);
    const key = element('span', { class: 'colour-key' });
    key.style.background = `linear-gradient(to right, ${KEY_STOPS.map(rampColour).join(', ')})`;
    this.legend.replaceChildren(element('span', {}, `${value.title}: ${low}`, key, high));
  }

  protected configure(): ChartConfiguration {
    const { x, y, cells } = this.model;
    const { theme } = this.page;
    const [columns, rows] = [x.categories ?? [], y.categories ?? []];
    const [low, high] = this.valueRange();
    const data = cells.flatMap((row, up) =>
      row.flatMap((value, across) => (value === null ? [] : [{ x: across, y: up, v: value }])),
    );
    // Cells overlap by a pixel, or their edges would show as a grid.
    const size = (side: 'width' | 'height', count: number) => (context: ScriptableContext<'matrix'>) =>
      (context.chart.scales[side === 'width' ? 'x' : 'y'][side] || 0) / count + 1;
    const dataset = {
      label: this.model.value.title,
      data,
      backgroundColor: data.map(({ v }) => rampColour((v - low) / (high - low || 1))),
      width: size('width', columns.length),
      height: size('height', rows.length),
    };
    return {
      type: 'matrix',
      data: { datasets: [dataset] },
      options: {
        events: [],
        layout: { padding: { top: 4, right: RIGHT_MARGIN } },
        scales: {
          x: scaleOf('x', x, categoryRange(columns), theme),
          y: { ...scaleOf('y', y, categoryRange(rows), theme), reverse: false },
        },
      },
    };
  }

  protected imageLegend(): LegendItem[] {
    const [low, high] = this.valueRange();
    return KEY_STOPS.map((share) => ({
      text: formatValue(low + share * (high - low), this.model.value),
      fillStyle: rampColour(share),
      fontColor: this.page.theme.text,
      pointStyle: 'rect',
      lineWidth: 0,
    }));
  }

  protected readPixel(pixel: Pixel): Reading | null {
    const scales = this.canvas?.scales;
    return scales
      ? this.readCell(scales.x.getValueForPixel(pixel.x) ?? 0, scales.y.getValueForPixel(pixel.y) ?? 0)
      : null;
  }

  protected onKey({ key }: KeyboardEvent): boolean {
    const step = ARROWS[key];
    if (!step) return false;
    const { reading } = this;
    this.point(reading ? this.readCell(reading.x + step.x, (reading.y ?? 0) + step.y) : this.readCell(0, 0));
    return true;
  }

  private readCell(across: number, up: number): Reading {
    const { x, y, value, cells, rowActions, columnActions } = this.model;
    const [columns, rows] = [x.categories ?? [], y.categories ?? []];
    const nearest = (position: number, count: number): number =>
      Math.min(Math.max(Math.round(position), 0), count - 1);
    const [column, row] = [nearest(across, columns.length), nearest(up, rows.length)];
    return {
      heading: `${rows[row]}, ${columns[column]}`,
      entries: [{ name: value.title, value: formatValue(cells.at(row)?.[column], value) }],
      x: column,
      y: row,
      action: rowActions?.[row] ?? columnActions?.[column],
    };
  }

  private valueRange(): Range {
    return this.model.value.range ?? this.extremes();
  }

  private extremes(): Range {
    const values = this.model.cells.flat().filter((cell) => cell !== null);
    return [Math.min(...values), Math.max(...values)];
  }
}
