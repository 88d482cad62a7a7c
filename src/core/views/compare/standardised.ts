// Two fits side by side, standardised as in Ring (section 5.1).
import { DAYS_PER_YEAR } from '../../common/dates';
import { formatPercent } from '../../common/format';
import type { Fit } from '../../density/types';
import { clamp, evenGrid } from '../../numeric/grid';
import { normalDensity } from '../../numeric/normal';
import { largestGap, standardise, type Standardised } from '../../studies/standardised/standardise';
import { termOf } from '../../studies/surface/term';
import { note } from '../blocks';
import { volatilityScale } from '../fit-parts';
import { formatValue } from '../format-value';
import type { Axis, Block, Chart, Formatted, LineSeries, Row, Table } from '../page';

export interface Side {
  readonly name: string;
  readonly fit: Fit;
}

const ROLES = ['main', 'second'] as const;
const REACH = 8;
const POINTS = 241;
const XI_AXIS: Axis = { title: 'Standard deviations, ξ = ln(K/F) / σ√T', format: 'fixed', range: [-4, 3] };
/** The tail chances in the table are those beyond this many standard deviations. */
const FAR = 2;

export function standardisedBlocks(sides: readonly [Side, Side], logDensity: boolean): Block[] {
  const { gap, xi } = largestGap(standardise(sides[0].fit), standardise(sides[1].fit));
  const summary =
    `With price level, volatility and maturity taken out, the chances of ending below a level differ by at ` +
    `most ${formatPercent(gap)}, at ξ = ${formatValue(xi, { format: 'fixed', digits: 1 })}.`;
  return [note(summary), ...charts(sides, summary, logDensity), figuresTable(sides)];
}

function charts(sides: readonly Side[], description: string, logDensity: boolean): Chart[] {
  const line = (
    at: number,
    from: number,
    to: number,
    valueOf: (it: Standardised, xi: number) => number | null,
  ): LineSeries => {
    const x = evenGrid(clamp(from, -REACH, REACH), clamp(to, -REACH, REACH), POINTS);
    const fit = standardise(sides[at].fit);
    return { kind: 'line', name: sides[at].name, role: ROLES[at], x, y: x.map((xi) => valueOf(fit, xi)) };
  };
  const quoted = sides.map(({ fit }) => standardise(fit).quoted);
  const grid = evenGrid(-REACH, REACH, POINTS);
  const shared = { kind: 'chart', link: 'standardised', x: XI_AXIS, description } as const;
  return [
    {
      ...shared,
      id: 'standardised-densities',
      title: 'Standardised densities',
      y: { title: 'Density per deviation', log: logDensity },
      series: [
        { kind: 'line', name: 'Normal', role: 'benchmark', x: grid, y: grid.map(normalDensity) },
        ...sides.map((_, at) => line(at, -REACH, REACH, (fit, xi) => fit.density(xi))),
      ],
      marks: [
        { axis: 'x', from: null, to: Math.max(...quoted.map(([low]) => low)), label: 'extrapolated' },
        { axis: 'x', from: Math.min(...quoted.map(([, high]) => high)), to: null, label: 'extrapolated' },
      ],
      caption: 'Shaded where at least one of them has no quotes.',
    },
    {
      ...shared,
      id: 'standardised-smiles',
      title: 'Standardised smiles',
      y: { title: 'Volatility / ATM volatility', format: 'fixed' },
      series: quoted.map(([low, high], at) => line(at, low, high, (fit, xi) => fit.relativeVolatility(xi))),
      marks: [{ axis: 'y', at: 1 }],
      caption: 'Each ends where its quotes end.',
    },
  ];
}

function figuresTable(sides: readonly Side[]): Table {
  const fits = sides.map(({ fit }) => fit);
  const volatility = volatilityScale(fits);
  const row = (label: string, formatted: Formatted, valueOf: (fit: Fit) => number | null): Row => ({
    ...formatted,
    cells: [label, ...fits.map(valueOf)],
  });
  return {
    kind: 'table',
    id: 'standardised',
    title: 'Side by side',
    width: 'full',
    columns: [{ title: 'Figure' }, ...sides.map(({ name }) => ({ title: name }))],
    rows: [
      row(
        'Days to expiry',
        { format: 'number', digits: 3 },
        ({ priced }) => priced.years && priced.years * DAYS_PER_YEAR,
      ),
      row('Forward', { format: 'price' }, ({ priced }) => priced.forward.value),
      row(`At-the-money volatility${volatility.suffix}`, { format: 'percent' }, (fit) =>
        volatility.of(standardise(fit).atmTotalVol, fit),
      ),
      row('25-delta risk reversal', { format: 'change' }, (fit) =>
        volatility.of(termOf(fit).riskReversal, fit),
      ),
      row('Skewness of ξ', { format: 'fixed' }, (fit) => standardise(fit).shape?.skewness ?? null),
      row('Kurtosis of ξ', { format: 'fixed' }, (fit) => standardise(fit).shape?.kurtosis ?? null),
      row(`Chance below ξ = -${FAR}`, { format: 'probability' }, (fit) => standardise(fit).cdf(-FAR)),
      row(`Chance above ξ = ${FAR}`, { format: 'probability' }, (fit) => 1 - standardise(fit).cdf(FAR)),
      row('Probability within the quotes', { format: 'probability' }, (fit) => termOf(fit).quotedShare),
    ],
  };
}
