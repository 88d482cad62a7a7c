import type { AnnotationOptions, PartialEventContext } from 'chartjs-plugin-annotation';
import type { Mark, Range } from '../../src/core/views/page';
import type { Theme } from '../theme';
import { tint } from './datasets';

const SHADE_OPACITY = { muted: 0.11, other: 0.16 };
/** A shaded stretch is labelled only where the label fits. */
const PIXELS_PER_LETTER = 6.5;

/** The marks that are in view. */
export function annotationsOf(
  marks: readonly Mark[],
  ranges: Readonly<Record<'x' | 'y', Range>>,
  theme: Theme,
): AnnotationOptions[] {
  return marks.flatMap((mark): AnnotationOptions[] => {
    const { axis, label = '', role = 'muted' } = mark;
    const [low, high] = ranges[axis];
    const colour = theme.colourOf(role);
    const shared = { adjustScaleRange: false, drawTime: 'beforeDatasetsDraw' } as const;
    const text = {
      content: label,
      color: role === 'muted' ? theme.faintText : colour,
      font: { family: theme.font, size: 10, weight: 'normal' },
      drawTime: 'afterDatasetsDraw',
    } as const;

    if ('at' in mark) {
      if (mark.at < low || mark.at > high) return [];
      const plate = { backgroundColor: tint(theme.background, 0.8), padding: 2, position: 'end' } as const;
      const line = { borderColor: colour, borderWidth: 1, borderDash: [2, 3] };
      const lineLabel = {
        ...text,
        ...plate,
        display: label !== '',
      } as const;
      return [{ type: 'line', ...shared, ...line, scaleID: axis, value: mark.at, label: lineLabel }];
    }
    const [from, to] = [Math.max(mark.from ?? low, low), Math.min(mark.to ?? high, high)];
    if (from >= to) return [];
    const fits = ({ chart: { scales } }: PartialEventContext): boolean =>
      axis === 'y' ||
      scales.x.getPixelForValue(to) - scales.x.getPixelForValue(from) > PIXELS_PER_LETTER * label.length;
    return [
      {
        type: 'box',
        ...shared,
        ...(axis === 'x' ? { xMin: from, xMax: to } : { yMin: from, yMax: to }),
        borderWidth: 0,
        backgroundColor: tint(colour, SHADE_OPACITY[role === 'muted' ? role : 'other']),
        label: { ...text, display: label !== '' && fits, padding: 3, position: { x: 'center', y: 'start' } },
      },
    ];
  });
}
