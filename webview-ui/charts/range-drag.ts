import type { Range } from '../../src/core/views/page';
import { element } from '../dom';
import type { Canvas } from './library';
import { CLICK_SLACK, place } from './plot-view';

interface RangeTarget {
  /** Null while a drag is not wanted. */
  canvas(): Canvas | null;
  finish(range: Range): void;
}

/** Shades the stretch that is dragged across, and reports its ends rounded to what a pixel can tell. */
export function listenForRangeDrag(area: HTMLElement, target: RangeTarget): void {
  const shade = element('div', { class: 'dragged', hidden: true });
  area.append(shade);

  area.addEventListener('pointerdown', (press) => {
    const canvas = target.canvas();
    if (!canvas || press.button !== 0 || press.shiftKey) return;
    const { left, right, top, bottom } = canvas.chartArea;
    const across = ({ clientX }: PointerEvent): number =>
      Math.min(Math.max(clientX - area.getBoundingClientRect().left, left), right);
    const ends = (event: PointerEvent): number[] => [across(press), across(event)].sort((a, b) => a - b);
    const dragging = new AbortController();
    const listen = (
      type: 'pointermove' | 'pointerup' | 'pointercancel',
      then: (event: PointerEvent) => void,
    ): void => window.addEventListener(type, then, { signal: dragging.signal });
    const stop = (): void => {
      dragging.abort();
      shade.hidden = true;
    };

    listen('pointermove', (event) => {
      const [from, to] = ends(event);
      shade.hidden = false;
      place(shade, { left: from, width: to - from, top, height: bottom - top });
    });
    listen('pointercancel', stop);
    listen('pointerup', (event) => {
      stop();
      const [from, to] = ends(event);
      if (to - from > CLICK_SLACK) target.finish([valueAt(canvas, from), valueAt(canvas, to)]);
    });
  });
}

function valueAt({ scales }: Canvas, pixel: number): number {
  const [value = 0, next = 0] = [pixel, pixel + 1].map((at) => scales.x.getValueForPixel(at));
  const unit = 10 ** Math.floor(Math.log10(next - value));
  return Number((Math.round(value / unit) * unit).toPrecision(12));
}
