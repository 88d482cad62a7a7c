import type { AnnotationOptions } from 'chartjs-plugin-annotation';
import type { Mark, Range } from '../../src/core/views/page';
import type { Theme } from '../theme';
import { tint } from './datasets';

const SHADE_OPACITY = { muted: 0.11, other: 0.16 };
/** A shaded stretch is labelled only where it takes up at least this much of the axis for each letter. */
const SHARE_PER_LETTER = 0.012;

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
        position: axis === 'x' ? 'start' : 'end',
      } as const;
      return [{ type: 'line', ...shared, ...line, scaleID: axis, value: mark.at, label: lineLabel }];
    }
    const [from, to] = [Math.max(mark.from ?? low, low), Math.min(mark.to ?? high, high)];
    if (from >= to) return [];
    const fits = axis === 'y' || (to - from) / (high - low) > SHARE_PER_LETTER * label.length;
    return [
      {
        type: 'box',
        ...shared,
        ...(axis === 'x' ? { xMin: from, xMax: to } : { yMin: from, yMax: to }),
        borderWidth: 0,
        backgroundColor: tint(colour, SHADE_OPACITY[role === 'muted' ? role : 'other']),
        label: { ...text, display: fits && label !== '', padding: 3, position: { x: 'center', y: 'start' } },
      },
    ];
  });
}
