import type { Percentiles } from '../../density/summary/quantile';
import { isQuoted } from '../../studies/quoted';
import { formatValue } from '../format-value';
import type { BandSeries, Chart, PointSeries } from '../page';
import type { Timeline } from './timeline';

type Percent = keyof Percentiles;

const EDGES: readonly Percent[] = [5, 25, 75, 95];

export function fanChart({ stops, axis }: Timeline): Chart {
  const x = stops.map(({ position }) => position);
  const levelsAt = (percent: Percent): (number | null)[] =>
    stops.map(({ percentiles }) => percentiles[percent]);
  const band = (low: Percent, high: Percent, role: BandSeries['role']): BandSeries => {
    return { kind: 'band', name: `${low}% to ${high}%`, role, x, low: levelsAt(low), high: levelsAt(high) };
  };
  const extrapolated = stops.flatMap((stop) =>
    EDGES.flatMap((percent) => {
      const price = stop.percentiles[percent];
      return price === null || isQuoted(stop.fit, price) ? [] : [{ stop, percent, price }];
    }),
  );
  const median: PointSeries = {
    kind: 'points',
    name: 'Median',
    role: 'main',
    joined: true,
    x,
    y: levelsAt(50),
    labels: stops.map(({ label }) => label),
    actions: stops.map(({ open }) => open),
  };
  const last = stops[stops.length - 1];
  const [low, high] = ([5, 95] as const).map((at) => formatValue(last.percentiles[at], { digits: 4 }));
  return {
    kind: 'chart',
    id: 'percentile-fan',
    title: 'Risk-neutral percentiles',
    description: `Percentiles of the price at each expiry. By ${last.label}, 90% lies between ${low} and ${high}.`,
    x: axis,
    y: { title: 'Price at expiry', format: 'price', digits: 5 },
    series: [
      band(5, 95, 'muted'),
      band(25, 75, 'main'),
      {
        kind: 'line',
        name: 'Forward',
        role: 'benchmark',
        x,
        y: stops.map(({ fit }) => fit.priced.forward.value),
      },
      median,
      {
        kind: 'points',
        name: 'Extrapolated',
        role: 'second',
        hollow: true,
        x: extrapolated.map(({ stop }) => stop.position),
        y: extrapolated.map(({ price }) => price),
        labels: extrapolated.map(({ stop, percent }) => `${stop.label}, ${percent}th percentile`),
        actions: extrapolated.map(({ stop }) => stop.open),
      },
    ],
  };
}
