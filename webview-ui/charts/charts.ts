import type { Chart, HeatMap, Range } from '../../src/core/views/page';
import type { Screen } from '../../src/core/views/screen';
import { Keeper } from '../dom';
import type { Host } from '../hosts/host';
import { readTheme, type Theme } from '../theme';
import { ChartView } from './chart-view';
import { HeatMapView } from './heat-map-view';

/** Zooming stops at this share of the position, well before ticks would run out of digits. */
const NARROWEST = 1e-6;

/** The charts on the page, and what they share: theme, zoom, crosshair and the cursor's line. */
export class Charts {
  theme: Theme = readTheme();
  title = '';
  line: number | null = null;
  private subject = '';
  private readonly zooms = new Map<string, Range>();
  private readonly charts = new Keeper<ChartView>((view) => view.destroy());
  private readonly heatMaps = new Keeper<HeatMapView>((view) => view.destroy());

  constructor(private readonly host: Host) {}

  /** The element for a chart. It is drawn later, once it has its place and so its size. */
  place(model: Chart | HeatMap): HTMLElement {
    const view =
      model.kind === 'chart'
        ? this.charts.get(model.id, () => new ChartView(model, this.host, this))
        : this.heatMaps.get(model.id, () => new HeatMapView(model, this.host, this));
    return Object.assign(view, { model }).element;
  }

  draw({ title, view, slice }: Screen): void {
    this.theme = readTheme();
    this.title = title;
    this.subject = JSON.stringify([view, slice]);
    this.charts.finishDrawing();
    this.heatMaps.finishDrawing();
    for (const chart of [...this.charts.kept(), ...this.heatMaps.kept()]) chart.draw();
  }

  linkedTo(view: ChartView): ChartView[] {
    return this.charts.kept().filter((other) => this.zoomKey(other) === this.zoomKey(view));
  }

  zoomOf(view: ChartView): Range | undefined {
    return this.zooms.get(this.zoomKey(view));
  }

  zoom(view: ChartView, range: Range | null): void {
    if (!range) this.zooms.delete(this.zoomKey(view));
    else if (range[1] - range[0] > NARROWEST * Math.abs(range[1])) this.zooms.set(this.zoomKey(view), range);
    for (const linked of this.linkedTo(view)) linked.draw();
  }

  /** Where along x the cursor's line has a point, on this chart or one linked to it. */
  litPosition(view: ChartView): number | null {
    const spot = this.linkedTo(view)
      .flatMap((linked) => linked.spotOnLine(this.line) ?? [])
      .at(0);
    return spot ? spot.series.x[spot.index] : null;
  }

  lightLine(line: number | null): void {
    const views = this.charts.kept();
    const before = views.map((view) => String(view.xRange()));
    this.line = line;
    views.forEach((view, index) => (String(view.xRange()) === before[index] ? view.light() : view.draw()));
  }

  /** A zoom belongs to one slice on one axis, so it outlives edits and changes of method. */
  private zoomKey({ model }: ChartView): string {
    return JSON.stringify([this.subject, model.link ?? model.id, model.x.title]);
  }
}
