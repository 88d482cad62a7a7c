// Several fits of one expiry, laid over each other.
import { formatList } from '../../common/format';
import { fittedTotalVol } from '../../density/summary/fitted-volatility';
import type { Fit } from '../../density/types';
import { extrapolationMarks, volatilityScale } from '../fit-parts';
import type { Chart, LineSeries, PointSeries } from '../page';
import { curvePrices, type PriceAxis } from '../price-axis';

export interface Entry {
  readonly name: string;
  /** Keeps its colour when others fail to fit. */
  readonly category: number;
  readonly fit: Fit;
}

/** The quotes and the range of the axis are those of the first entry, which is drawn on top. */
export function overlayCharts(entries: readonly Entry[], axis: PriceAxis, logDensity: boolean): Chart[] {
  const [{ fit: first }] = entries;
  const volatility = volatilityScale([first]);
  const cover = axis.axis.range?.map((position) => axis.price(position)) ?? [];
  const lines = (valueAt: (fit: Fit, price: number) => number | null): LineSeries[] =>
    entries.map(({ name, category, fit }) => {
      const prices = curvePrices(fit.distribution, cover);
      const x = prices.map((price) => axis.position(price));
      return { kind: 'line', name, role: { category }, x, y: prices.map((price) => valueAt(fit, price)) };
    });
  const quoted = first.used.filter(({ bid, totalVol }) => bid > 0 && totalVol !== null);
  const quotes: PointSeries = {
    kind: 'points',
    name: 'Quotes',
    role: 'muted',
    x: quoted.map(({ strike }) => axis.position(strike)),
    y: quoted.map(({ totalVol }) => volatility.of(totalVol, first)),
    labels: quoted.map(({ strike, type }) => `${strike} ${type}`),
    actions: quoted.map(({ quote }) => ({ kind: 'reveal', line: quote.line, field: quote.fields.strike })),
  };
  const names = formatList(entries.map(({ name }) => name));
  const marks = extrapolationMarks(first, (price) => axis.position(price));
  const shared = { kind: 'chart', link: `overlay-${axis.name}`, x: axis.axis, marks } as const;
  return [
    {
      ...shared,
      id: `overlay-densities-${axis.name}`,
      title: 'Densities',
      description: `The risk-neutral density of this expiry by ${names}.`,
      y: { title: axis.densityTitle, log: logDensity },
      series: lines((fit, price) => axis.density(price, fit.distribution.density(price))),
    },
    {
      ...shared,
      id: `overlay-smiles-${axis.name}`,
      title: 'Smiles',
      description: `The quoted volatilities of this expiry, and the smile by ${names}.`,
      y: { title: volatility.title, format: 'percent' },
      series: [quotes, ...lines((fit, price) => volatility.of(fittedTotalVol(fit, price), fit))],
    },
  ];
}
