// Several fits of one expiry, laid over each other.
import { formatList } from '../../common/format';
import { fittedTotalVol } from '../../density/summary/fitted-volatility';
import type { Fit } from '../../density/types';
import { extrapolationMarks, volatilityScale } from '../fit-parts';
import type { Chart, LineSeries, PointSeries } from '../page';
import { curvePrices, tailRange, type PriceAxis } from '../price-axis';

export interface Entry {
  readonly name: string;
  /** Keeps its colour when others fail to fit. */
  readonly category: number;
  readonly fit: Fit;
}

interface Overlay {
  readonly entries: readonly Entry[];
  /** What they have in common, to follow each chart's title. */
  readonly subject: string;
  /** The fit whose quotes are shown, and whose range. */
  readonly reference: Fit;
  readonly axis: PriceAxis;
  readonly logDensity: boolean;
}

export function overlayCharts({ entries, subject, reference, axis, logDensity }: Overlay): Chart[] {
  const volatility = volatilityScale([reference]);
  const [from, to] = logDensity
    ? tailRange(reference.distribution).map((it) => axis.position(it))
    : axis.axis.range;
  const lines = (valueAt: (fit: Fit, price: number) => number | null): LineSeries[] =>
    entries.map(({ name, category, fit }) => {
      const prices = curvePrices(fit.distribution, [axis.price(from), axis.price(to)]);
      const x = prices.map((price) => axis.position(price));
      return { kind: 'line', name, role: { category }, x, y: prices.map((price) => valueAt(fit, price)) };
    });
  const quoted = reference.used.filter(({ bid, totalVol }) => bid > 0 && totalVol !== null);
  const quotes: PointSeries = {
    kind: 'points',
    name: 'Quotes',
    role: 'muted',
    x: quoted.map(({ strike }) => axis.position(strike)),
    y: quoted.map(({ totalVol }) => volatility.of(totalVol, reference)),
    labels: quoted.map(({ strike, type }) => `${strike} ${type}`),
    actions: quoted.map(({ quote }) => ({ kind: 'reveal', line: quote.line, field: quote.fields.strike })),
  };
  const names = formatList(entries.map(({ name }) => name));
  const shared = {
    kind: 'chart',
    link: `overlay-${axis.name}`,
    x: { ...axis.axis, range: [from, to] },
    marks: extrapolationMarks(reference, (price) => axis.position(price)),
  } as const;
  return [
    {
      ...shared,
      id: `overlay-densities-${axis.name}`,
      title: `Densities ${subject}`,
      description: `The risk-neutral density of this expiry by ${names}.`,
      y: { title: axis.densityTitle, log: logDensity },
      series: lines((fit, price) => axis.density(price, fit.distribution.density(price))),
    },
    {
      ...shared,
      id: `overlay-smiles-${axis.name}`,
      title: `Smiles ${subject}`,
      description: `The quoted volatilities of this expiry, and the smile by ${names}.`,
      y: { title: volatility.title, format: 'percent' },
      series: [quotes, ...lines((fit, price) => volatility.of(fittedTotalVol(fit, price), fit))],
    },
  ];
}
