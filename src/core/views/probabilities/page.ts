import { isFailure } from '../../common/result';
import type { Fit } from '../../density/types';
import { emptyPage, note, reason } from '../blocks';
import { extrapolationMarks, fitWarnings } from '../fit-parts';
import type { Chart, Control, Page, Range } from '../page';
import { curvePrices, priceAxisOf, tailRange } from '../price-axis';
import type { ViewContext } from '../view';
import {
  boundsNotes,
  chosenRange,
  describeRange,
  rangeFigures,
  usualRange,
  type ProbabilitiesState,
} from './range';
import { moveFigures, percentileTable, riskTable } from './tables';

export type { ProbabilitiesState };

const RISK_NEUTRAL =
  'These chances are risk-neutral: they are prices of bets, and include what people pay for insurance. ' +
  'They are of ending there at expiry, not of touching a level before. Bounds are what the bids and asks allow under any model.';
/** Room left beside a level that lies outside the usual view, as a share of that view. */
const ROOM = 0.05;

export function probabilitiesPage(context: ViewContext, state: ProbabilitiesState): Page {
  const fit = context.fit(context.slice);
  if (isFailure(fit)) return emptyPage(fit.reason);
  const range = chosenRange(fit, state);
  const { step } = usualRange(fit);
  const controls = (['low', 'high'] as const).map((key, end): Control => {
    const label = key === 'low' ? 'From' : 'To';
    return { kind: 'number', key, label, value: state[key] ?? range[end], min: 0, step, primary: true };
  });
  if (!(range[0] >= 0 && range[1] < Infinity)) {
    return { controls, blocks: [reason('Each level must be a price of zero or more.')] };
  }
  return {
    controls,
    blocks: [
      { kind: 'figures', figures: rangeFigures(fit, range) },
      ...boundsNotes(fit, range),
      ...fitWarnings(fit),
      rangeChart(fit, range),
      moveFigures(fit),
      percentileTable(fit),
      riskTable(fit),
      note(RISK_NEUTRAL),
    ],
  };
}

function rangeChart(fit: Fit, [low, high]: Range): Chart {
  const { distribution, priced } = fit;
  const { axis, densityTitle } = priceAxisOf(fit, 'strike');
  const [lowest, highest] = tailRange(distribution);
  const levels = [low, high].filter((level) => level > lowest && level < highest);
  const [from, to] = axis.range;
  const room = ROOM * (to - from);
  const prices = [...curvePrices(distribution), ...levels].sort((left, right) => left - right);
  const curve = (x: number[]): { x: number[]; y: number[] } => ({
    x,
    y: x.map((price) => distribution.density(price)),
  });
  const chosen = curve(prices.filter((price) => price >= low && price <= high));
  return {
    kind: 'chart',
    id: 'range',
    title: 'Risk-neutral density',
    description: describeRange(fit, low, high),
    caption: 'Drag across the chart to choose a range.',
    width: 'full',
    x: {
      ...axis,
      title: 'Price at expiry',
      range: [
        Math.max(Math.min(from, ...levels.map((it) => it - room)), 0),
        Math.max(to, ...levels.map((it) => it + room)),
      ],
    },
    y: { title: densityTitle },
    series: [
      {
        kind: 'band',
        name: 'Chosen range',
        role: 'main',
        unlisted: true,
        x: chosen.x,
        low: chosen.x.map(() => 0),
        high: chosen.y,
      },
      { kind: 'line', name: 'Density', role: 'main', unlisted: true, ...curve(prices) },
    ],
    marks: [
      ...extrapolationMarks(fit),
      { axis: 'x', at: priced.forward.value, label: 'forward' },
      ...[...new Set([low, high])].map((at) => ({ axis: 'x', at, role: 'main' }) as const),
    ],
    drag: { low: 'low', high: 'high' },
  };
}
