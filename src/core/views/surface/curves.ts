// The smiles and the densities of all expiries, laid over each other.
import { quotedRange } from '../../density/summary/quoted-range';
import { evenGrid, thin } from '../../numeric/grid';
import { quotedTotalVol } from '../../studies/quoted';
import type { Chart, LineSeries } from '../page';
import { bodyRange, curvePrices, priceAxisOf, type AxisName } from '../price-axis';
import { typicalRange, type Stop, type Timeline } from './timeline';

const MOST_LISTED = 4;
const POINTS_PER_CURVE = 100;

export function curveCharts(timeline: Timeline, name: AxisName): Chart[] {
  const { stops, volatility } = timeline;
  const axes = stops.map(({ fit }) => priceAxisOf(fit, name));
  const listed = new Set(thin(stops, MOST_LISTED));
  const lineOf = (stop: Stop): Omit<LineSeries, 'x' | 'y'> => ({
    kind: 'line',
    name: stop.label,
    role: stop.role,
    unlisted: !listed.has(stop),
    action: stop.open,
  });
  const x = { ...axes[0].axis, range: typicalRange(timeline, name) };
  const shared = { kind: 'chart', link: `surface-${name}`, x } as const;
  const span = `${stops.length} expiries, from ${stops[0].label} to ${stops[stops.length - 1].label}`;

  const smiles = stops.map((stop, at): LineSeries => {
    const strikes = smileStrikes(stop);
    return {
      ...lineOf(stop),
      x: strikes.map((strike) => axes[at].position(strike)),
      y: strikes.map((strike) => volatility.of(quotedTotalVol(stop.fit, strike), stop.fit)),
    };
  });
  const densities = stops.flatMap((stop, at) =>
    densityStretches(stop).map(({ prices, quoted }): LineSeries => ({
      ...lineOf(stop),
      ...(quoted ? {} : { dashed: true, unlisted: true }),
      x: prices.map((price) => axes[at].position(price)),
      y: prices.map((price) => axes[at].density(price, stop.fit.distribution.density(price))),
    })),
  );
  return [
    {
      ...shared,
      id: `smiles-${name}`,
      title: 'Smiles',
      description: `The fitted smiles of ${span}.`,
      caption: 'Each ends where its quotes end.',
      y: { title: volatility.title, format: 'percent' },
      series: smiles,
    },
    {
      ...shared,
      id: `densities-${name}`,
      title: 'Risk-neutral densities',
      description: `The densities of ${span}.`,
      caption: 'Dashed beyond the quoted strikes.',
      y: { title: axes[0].densityTitle },
      series: densities,
    },
  ];
}

/** Close together in the body, and on to both ends of the quotes. */
function smileStrikes({ fit }: Stop): number[] {
  const [low, high] = quotedRange(fit);
  const inner = [[low, high], bodyRange(fit.distribution)]
    .flatMap(([from, to]) => evenGrid(from, to, POINTS_PER_CURVE / 2))
    .filter((strike) => strike > low && strike < high);
  return [low, ...inner.sort((left, right) => left - right), high];
}

function densityStretches({ fit }: Stop): { prices: number[]; quoted: boolean }[] {
  const [low, high] = quotedRange(fit);
  const prices = thin(curvePrices(fit.distribution), POINTS_PER_CURVE);
  return [
    { prices: [low, ...prices.filter((price) => price > low && price < high), high], quoted: true },
    { prices: [...prices.filter((price) => price < low), low], quoted: false },
    { prices: [high, ...prices.filter((price) => price > high)], quoted: false },
  ].filter((stretch) => stretch.prices.length > 1);
}
