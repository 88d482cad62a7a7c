import { formatNumber, formatPercent } from '../../common/format';
import { quotedTotalVol } from '../../studies/quoted';
import { formatValue } from '../format-value';
import type { HeatMap, Range } from '../page';
import { priceAxisOf, type AxisName } from '../price-axis';
import { typicalRange, type Timeline } from './timeline';

const ABOUT_ROWS = 36;
const ROUND_STEPS = [1, 2, 2.5, 5, 10];
/** A near expiry's far wing would otherwise use up the colours. */
const UNCOLOURED_SHARE = 0.04;

/** Rows in the chosen axis, except that strikes go over each expiry's own forward. */
export function heatMap(timeline: Timeline, chosenAxis: AxisName): HeatMap[] {
  const { stops, isDated, volatility } = timeline;
  const name = chosenAxis === 'strike' ? 'moneyness' : chosenAxis;
  const axes = stops.map(({ fit }) => priceAxisOf(fit, name));
  const levels = roundLevels(typicalRange(timeline, name));
  const cells = levels.map((level) =>
    stops.map(({ fit }, at) => volatility.of(quotedTotalVol(fit, axes[at].price(level)), fit)),
  );
  const values = cells.flat().filter((cell) => cell !== null);
  if (values.length === 0) return [];
  values.sort((left, right) => left - right);
  const [lowest, highest] = [0, 1 - UNCOLOURED_SHARE].map(
    (share) => values[Math.round(share * (values.length - 1))],
  );
  const { title, format } = axes[0].axis;
  const map: HeatMap = {
    kind: 'heat-map',
    id: 'volatility-surface',
    title: 'Volatility surface',
    width: 'full',
    height: 'tall',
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
  return [map];
}

/** Evenly spaced round numbers. */
function roundLevels([low, high]: Range): number[] {
  const rough = (high - low) / ABOUT_ROWS;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * (ROUND_STEPS.find((multiple) => multiple * unit >= rough) ?? 1);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, row) => (first + row) * step);
}
