// The term structures. A point that rests on extrapolation or on a guess is hollow.
import { formatPercent } from '../../common/format';
import { isQuoted } from '../../studies/quoted';
import { forwardVolatility } from '../../studies/surface/term';
import { formatValue } from '../format-value';
import type { Axis, Chart, PointSeries, Role } from '../page';
import type { Stop, Timeline } from './timeline';

interface Curve {
  readonly name: string;
  readonly role: Role;
  readonly hidden?: boolean;
  readonly valueOf: (stop: Stop, index: number) => number | null;
  readonly doubt?: { readonly name: string; readonly applies: (stop: Stop) => boolean };
}

/** Higher moments come from the tails, so they are doubtful unless the quotes span this much probability. */
const LEAST_QUOTED_SHARE = 0.98;
const THIN_TAILS = {
  name: `Under ${formatPercent(LEAST_QUOTED_SHARE, 0)} quoted`,
  applies: ({ quotedShare }: Stop): boolean => quotedShare < LEAST_QUOTED_SHARE,
};

export function volatilityTermChart(timeline: Timeline): Chart[] {
  const { stops, volatility } = timeline;
  return termChart(timeline, 'At-the-money volatility', { title: volatility.title, format: 'percent' }, [
    {
      name: 'At the money',
      role: 'main',
      valueOf: ({ atmTotalVol, fit }) => volatility.of(atmTotalVol, fit),
      doubt: { name: 'Extrapolated', applies: ({ fit }) => !isQuoted(fit, fit.priced.forward.value) },
    },
    {
      name: 'Whole smile',
      role: 'benchmark',
      hidden: true,
      valueOf: ({ singleTotalVol, fit }) => volatility.of(singleTotalVol, fit),
    },
    {
      name: 'Forward, from the expiry before',
      role: 'second',
      hidden: true,
      valueOf: (stop, index) => (index > 0 ? forwardVolatility(stops[index - 1], stop) : null),
    },
  ]);
}

export function otherTermCharts(timeline: Timeline): Chart[] {
  const moment = (name: string, key: 'skewness' | 'kurtosis'): Curve => {
    return { name, role: 'main', valueOf: ({ moments }) => moments[key], doubt: THIN_TAILS };
  };
  return [
    ...termChart(timeline, 'Skewness', { title: 'Of the price at expiry' }, [moment('Skewness', 'skewness')]),
    ...termChart(timeline, 'Kurtosis', { title: '3 for a normal', log: true }, [
      moment('Kurtosis', 'kurtosis'),
    ]),
    ...termChart(timeline, 'Forward', { title: 'Price', format: 'price' }, [
      {
        name: 'Forward',
        role: 'main',
        valueOf: ({ fit }) => fit.priced.forward.value,
        doubt: { name: 'Guessed', applies: ({ fit }) => fit.priced.forward.source === 'guess' },
      },
    ]),
    ...termChart(timeline, 'Implied rate and yield', { title: 'Annual', format: 'percent', digits: 2 }, [
      {
        name: 'Rate',
        role: 'main',
        valueOf: ({ fit }) => fit.priced.rate,
        doubt: { name: 'Not from parity', applies: ({ fit }) => fit.priced.discount.source !== 'parity' },
      },
      { name: 'Yield', role: 'second', valueOf: ({ fit }) => fit.priced.dividendYield },
    ]),
  ].map((chart) => ({ ...chart, width: 'half', height: 'short' }));
}

/** No chart where the first curve has no value at any expiry. */
function termChart(
  { stops, spreadAxis }: Timeline,
  title: string,
  y: Axis,
  curves: readonly Curve[],
): Chart[] {
  const known = stops.flatMap((stop, index) => {
    const value = curves[0].valueOf(stop, index);
    return value === null ? [] : [`${formatValue(value, y)} at ${stop.label}`];
  });
  if (known.length === 0) return [];
  return [
    {
      kind: 'chart',
      id: `term-${title.toLowerCase().replaceAll(' ', '-')}`,
      title,
      description: `${title} by expiry, from ${known[0]} to ${known[known.length - 1]}.`,
      link: 'term',
      x: spreadAxis,
      y,
      series: curves.flatMap((curve) => seriesOf(stops, curve)),
      marks: stops.filter(({ chosen }) => chosen).map(({ position }) => ({ axis: 'x', at: position })),
    },
  ];
}

function seriesOf(stops: readonly Stop[], { name, role, hidden, valueOf, doubt }: Curve): PointSeries[] {
  const points = (doubtful: boolean): PointSeries => ({
    kind: 'points',
    name: doubtful && doubt ? doubt.name : name,
    role,
    hidden,
    hollow: doubtful,
    joined: !doubtful,
    x: stops.map(({ position }) => position),
    y: stops.map((stop, index) =>
      (doubt?.applies(stop) ?? false) === doubtful ? valueOf(stop, index) : null,
    ),
    labels: stops.map(({ label }) => label),
    actions: stops.map(({ open }) => open),
  });
  return [points(false), points(true)].filter(({ y }) => y.some((value) => value !== null));
}
