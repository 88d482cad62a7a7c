import { formatNumber, formatPercent } from '../../common/format';
import { quotedRange } from '../../density/summary/quoted-range';
import type { Fit } from '../../density/types';
import { median } from '../../numeric/averages';
import { quotedTotalVol } from '../../studies/quoted';
import { formatValue } from '../format-value';
import type { HeatMap } from '../page';
import { priceAxisOf, type AxisName } from '../price-axis';
import type { Timeline } from './timeline';

const ABOUT_ROWS = 36;
const ROUND_STEPS = [1, 2, 2.5, 5, 10];
/** A near expiry's far wing would otherwise use up the colours. */
const UNCOLOURED_SHARE = 0.02;

/** Rows in the chosen axis, except that strikes go over each expiry's own forward. */
export function heatMap({ stops, isDated, volatility }: Timeline, chosenAxis: AxisName): HeatMap {
  const name = chosenAxis === 'strike' ? 'moneyness' : chosenAxis;
  const axes = stops.map(({ fit }) => priceAxisOf(fit, name));
  const levels = roundLevels(stops.map(({ fit }) => shownRange(fit, name)));
  const cells = levels.map((level) =>
    stops.map(({ fit }, at) => volatility.of(quotedTotalVol(fit, axes[at].price(level)), fit)),
  );
  const values = cells.flat().filter((cell) => cell !== null);
  values.sort((left, right) => left - right);
  const [lowest, highest] = [0, 1 - UNCOLOURED_SHARE].map(
    (share) => values[Math.round(share * (values.length - 1))],
  );
  const { title, format } = axes[0].axis;
  return {
    kind: 'heat-map',
    id: 'volatility-surface',
    title: 'Volatility surface',
    description:
      `Implied volatility by moneyness and expiry, from ${formatPercent(lowest)} to ` +
      `${formatPercent(values[values.length - 1])}.`,
    caption: 'Blank where no strike is quoted. Here and below, a click on an expiry opens it.',
    x: {
      title: isDated ? 'Days to expiry, a column for each' : 'Expiry',
      categories: stops.map(({ position, label }) =>
        isDated ? formatNumber(position, position < 1 ? 2 : 1) : label,
      ),
    },
    y: { title, categories: levels.map((level) => formatValue(level, { format })) },
    value: { title: volatility.title, format: 'percent', range: [lowest, highest] },
    cells,
    columnActions: stops.map(({ open }) => open),
  };
}

/** Where a fit has both quotes and probability. */
function shownRange(fit: Fit, name: AxisName): number[] {
  const axis = priceAxisOf(fit, name);
  const [low, high] = quotedRange(fit).map((strike) => axis.position(strike));
  const [from, to] = axis.axis.range ?? [low, high];
  return from < high && to > low ? [Math.max(low, from), Math.min(high, to)] : [low, high];
}

/** Evenly spaced round numbers over the range of a typical expiry. */
function roundLevels(ranges: readonly (readonly number[])[]): number[] {
  const [low, high] = [0, 1].map((end) => median(ranges.map((range) => range[end])));
  const rough = (high - low) / ABOUT_ROWS;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * (ROUND_STEPS.find((multiple) => multiple * unit >= rough) ?? 1);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, row) => (first + row) * step);
}
