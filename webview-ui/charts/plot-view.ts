import type { ChartConfiguration, LegendItem } from 'chart.js';
import type { Chart, HeatMap } from '../../src/core/views/page';
import { button, element } from '../dom';
import { act, type Host } from '../hosts/host';
import type { Theme } from '../theme';
import { pngOf } from './image';
import { Canvas } from './library';
import type { Reading } from './probe';

export interface Pixel {
  readonly x: number;
  readonly y: number;
}

/** A press that moves further than this is a drag, not a click. */
export const CLICK_SLACK = 4;

/** What charts and heat maps share: the card, the canvas, and the readout that follows the pointer. */
export abstract class PlotView<Model extends Chart | HeatMap> {
  readonly element = element('figure');
  protected readonly legend = element('div', { class: 'legend' });
  private readonly tools = element('div', { class: 'tools' });
  protected readonly area = element('div', {
    class: 'plot',
    tabindex: 0,
    role: 'application',
    'aria-roledescription': 'chart',
  });
  protected canvas: Canvas | null = null;
  protected reading: Reading | null = null;
  private readonly surface = element('canvas', { role: 'img' });
  private readonly title = element('h2');
  private readonly caption = element('figcaption', { class: 'caption' });
  private readonly crosshair = element('div', { class: 'crosshair', hidden: true });
  private readonly ring = element('div', { class: 'ring', hidden: true });
  private readonly readout = element('div', { class: 'readout', hidden: true });

  constructor(
    public model: Model,
    protected readonly host: Host,
    protected readonly page: { readonly theme: Theme; readonly title: string },
  ) {
    const name = `Save ${model.title} as PNG`;
    this.tools.append(
      button('PNG', { class: 'quiet', title: 'Save as PNG', 'aria-label': name }, () => this.save()),
    );
    this.area.append(this.surface, this.crosshair, this.ring, this.readout, this.tools);
    const head = element('div', { class: 'card-head' }, this.title, this.legend);
    this.element.append(head, this.area, this.caption);
    this.listen();
  }

  draw(): void {
    const { id, title, description, caption, width, height } = this.model;
    this.element.className = `card chart ${width ?? ''} ${height ?? ''}`;
    this.element.dataset.chart = id;
    this.title.textContent = title;
    this.caption.textContent = caption ?? '';
    this.area.setAttribute('aria-label', `${title}. ${description}`);
    this.surface.setAttribute('aria-label', description);

    const config = this.configure();
    if (!this.canvas) this.canvas = new Canvas(this.surface, config);
    else {
      this.canvas.data = config.data;
      this.canvas.options = config.options ?? {};
      this.canvas.update();
    }
    this.show(null);
  }

  destroy(): void {
    this.canvas?.destroy();
  }

  /** Moves the crosshair and the readout, or with null hides them. */
  show(reading: Reading | null): void {
    this.reading = reading;
    const at = reading && this.pixelOf(reading.x, reading.y ?? NaN);
    const frame = this.canvas?.chartArea;
    const visible = !!at && !!frame && at.x >= frame.left - 1 && at.x <= frame.right + 1;
    this.crosshair.hidden = !visible;
    this.readout.hidden = !visible || reading.entries.length === 0;
    this.placeRing(this.ring, visible && Number.isFinite(at.y) ? at : null);
    this.area.classList.toggle('actionable', !!reading?.action && this.host.can(reading.action));
    if (!visible) return;

    place(this.crosshair, { left: at.x, top: frame.top, height: frame.bottom - frame.top });
    this.readout.replaceChildren(
      element('strong', {}, reading.heading),
      ...reading.entries.map(({ name, value, role }) => {
        const entry = element('div', {}, element('span', {}, name), element('span', {}, value));
        if (role) entry.style.setProperty('--colour', this.page.theme.colourOf(role));
        return entry;
      }),
    );
    const onRight = at.x < (frame.left + frame.right) / 2;
    const left = onRight ? frame.right - this.readout.offsetWidth - 2 : frame.left + 2;
    place(this.readout, { left: Math.max(left, 0), top: frame.top + 2 });
  }

  protected abstract configure(): ChartConfiguration;
  protected abstract imageLegend(): LegendItem[];
  protected abstract readPixel(pixel: Pixel): Reading | null;
  /** Whether the key meant something. */
  protected abstract onKey(event: KeyboardEvent): boolean;

  /** The user has moved to a place, or away. */
  protected point(reading: Reading | null): void {
    this.show(reading);
  }

  protected pixelOf(x: number, y: number): Pixel | null {
    const scales = this.canvas?.scales;
    if (!scales) return null;
    return { x: scales.x.getPixelForValue(x), y: Number.isFinite(y) ? scales.y.getPixelForValue(y) : NaN };
  }

  /** A point beyond the top or the foot of the chart is ringed at that edge. */
  protected placeRing(ring: HTMLElement, at: Pixel | null): void {
    const frame = this.canvas?.chartArea;
    ring.hidden = !at || !frame;
    if (at && frame) place(ring, { left: at.x, top: Math.min(Math.max(at.y, frame.top), frame.bottom) });
  }

  protected pixelAt({ clientX, clientY }: MouseEvent): Pixel {
    const { left, top } = this.surface.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  private listen(): void {
    const { area } = this;
    let pressed: Pixel = { x: NaN, y: NaN };
    const read = (event: MouseEvent): Reading | null => {
      const pixel = this.pixelAt(event);
      return this.canvas?.isPointInArea(pixel) ? this.readPixel(pixel) : null;
    };
    area.addEventListener('pointerdown', (event) => (pressed = this.pixelAt(event)));
    area.addEventListener('pointermove', (event) => {
      this.readout.removeAttribute('aria-live');
      this.point(read(event));
    });
    area.addEventListener('pointerleave', () => this.point(null));
    area.addEventListener('blur', () => this.point(null));
    area.addEventListener('click', (event) => {
      const { x, y } = this.pixelAt(event);
      if (Math.hypot(x - pressed.x, y - pressed.y) <= CLICK_SLACK) act(this.host, read(event)?.action);
    });
    area.addEventListener('keydown', (event) => {
      if (event.target !== area || event.ctrlKey || event.metaKey || event.altKey) return;
      this.readout.setAttribute('aria-live', 'polite');
      if (event.key === 'Enter') act(this.host, this.reading?.action);
      else if (!this.onKey(event)) return;
      event.preventDefault();
    });
  }

  private save(): void {
    const { model, page } = this;
    const content = pngOf(this.configure(), [model.title, page.title], this.imageLegend(), page.theme);
    this.host.send({ type: 'save', download: { name: model.id, type: 'png', content } });
  }
}

export function place(node: HTMLElement, pixels: Readonly<Record<string, number>>): void {
  for (const [side, value] of Object.entries(pixels)) node.style.setProperty(side, `${value}px`);
}
