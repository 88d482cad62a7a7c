import type { AnnotationOptions, PartialEventContext } from 'chartjs-plugin-annotation';
import type { Chart, Range, Series } from '../../src/core/views/page';
import type { Theme } from '../theme';
import { tint } from './datasets';
import { heightAt } from './ranges';

const SHADE_OPACITY = { muted: 0.11, other: 0.16 };
/** A shaded stretch is labelled only where the label fits. */
const PIXELS_PER_LETTER = 6.5;

/** The marks that are in view. They lie under the data, with their labels at the emptier end. */
export function annotationsOf(
  { marks = [], y }: Chart,
  shown: readonly Series[],
  ranges: Readonly<Record<'x' | 'y', Range>>,
  theme: Theme,
): AnnotationOptions[] {
  const endAt = (x: number): 'start' | 'end' => {
    const heights = shown.flatMap((series) =>
      series.kind === 'line' ? (heightAt(series.x, series.y, x) ?? []) : [],
    );
    const [foot, top, lowest, highest] = [...ranges.y, Math.min(...heights), Math.max(...heights)].map(
      (height) => (y.log ? Math.log(Math.max(height, ranges.y[0])) : height),
    );
    return top - highest >= lowest - foot ? 'start' : 'end';
  };
  return marks.flatMap((mark): AnnotationOptions[] => {
    const { axis, label = '', role = 'muted' } = mark;
    const [low, high] = ranges[axis];
    const colour = theme.colourOf(role);
    const shared = { adjustScaleRange: false, drawTime: 'beforeDatasetsDraw' } as const;
    const text = {
      content: label,
      color: role === 'muted' ? theme.faintText : colour,
      font: { family: theme.font, size: 10, weight: 'normal' },
      padding: 2,
    } as const;

    if ('at' in mark) {
      if (mark.at < low || mark.at > high) return [];
      const line = { scaleID: axis, value: mark.at, borderColor: colour, borderWidth: 1, borderDash: [2, 3] };
      const position = axis === 'x' ? endAt(mark.at) : 'end';
      const plate = { display: label !== '', backgroundColor: theme.background, borderRadius: 2 };
      return [{ type: 'line', ...shared, ...line, label: { ...text, ...plate, position } }];
    }
    const [from, to] = [Math.max(mark.from ?? low, low), Math.min(mark.to ?? high, high)];
    if (from >= to) return [];
    const fits = ({ chart: { scales } }: PartialEventContext): boolean =>
      axis === 'y' ||
      scales.x.getPixelForValue(to) - scales.x.getPixelForValue(from) > PIXELS_PER_LETTER * label.length;
    const position = { x: 'center', y: axis === 'x' ? endAt((from + to) / 2) : 'start' } as const;
    return [
      {
        type: 'box',
        ...shared,
        ...(axis === 'x' ? { xMin: from, xMax: to } : { yMin: from, yMax: to }),
        borderWidth: 0,
        backgroundColor: tint(colour, SHADE_OPACITY[role === 'muted' ? role : 'other']),
        label: { ...text, display: label !== '' && fits, position },
      },
    ];
  });
}
