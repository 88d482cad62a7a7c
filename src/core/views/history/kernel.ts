import { formatList, formatPercent, plural } from '../../common/format';
import { isFailure } from '../../common/result';
import type { EmpiricalKernel } from '../../studies/history/kernel/empirical';
import type { KernelStudy } from '../../studies/history/kernel/kernel-study';
import type { PowerUtility } from '../../studies/history/kernel/power-utility';
import type { HistoryStudy } from '../../studies/history/study';
import { note, reason, warning } from '../blocks';
import { formatValue } from '../format-value';
import type { Axis, Block, Chart, Control, Mark, Section } from '../page';
import { CHOOSE_PRICES, kernelControls } from './controls';
import { details, intervalFigure, readingOf, tableOf, visibleRange } from './parts';
import type { HistoryState } from './state';

const RETURN_AXIS: Axis = { title: 'Return to expiry', format: 'change', digits: 0 };
const DENSITY_AXIS: Axis = { title: 'Density', digits: 3 };

export function kernelSection(study: HistoryStudy, state: HistoryState): Section {
  const result = study.pricingKernel;
  const controls: Control[] = kernelControls(study, state);
  const blocks = isFailure(result)
    ? [reason(result.reason)]
    : [...empiricalBlocks(result, state), ...powerUtilityBlocks(result)];
  return { kind: 'section', title: 'Pricing kernel', folded: study.moments.length > 1, controls, blocks };
}

function empiricalBlocks(result: KernelStudy, state: HistoryState): Block[] {
  const kernel = state.excessReturns ? result.excess : result.actual;
  if (isFailure(kernel)) return [reason(kernel.reason, CHOOSE_PRICES)];
  const { impliedVol, excess, date, days } = result;
  return [
    readingOf(kernel, 'overlapping return'),
    {
      kind: 'figures',
      figures: [
        intervalFigure('Implied risk aversion', kernel.riskAversion),
        {
          label: 'Implied volatility',
          value: impliedVol,
          format: 'percent',
          detail: `${date ?? 'undated'}, ${plural(Math.round(days ?? 0), 'day')}`,
        },
        {
          label: 'Past volatility',
          value: kernel.volatility,
          format: 'percent',
          detail: `${kernel.from} to ${kernel.to}`,
        },
        {
          label: 'Independent returns',
          value: kernel.independent,
          format: 'count',
          detail: result.source === 'spots' ? "from the chains' spots" : 'from the price file',
        },
      ],
    },
    ...result.cautions.map(warning),
    ...(state.excessReturns && !isFailure(excess) ? [note(excess.rates)] : []),
    densityChart(kernel),
    bandChart(kernel, 'kernel'),
    bandChart(kernel, 'riskAversion'),
    { kind: 'text', text: describePuzzles(kernel) },
    details('Pricing kernel by return', [pointsTable(kernel)]),
  ];
}

function densityChart({ densities, histogram }: EmpiricalKernel): Chart {
  const x = densities.return;
  return {
    kind: 'chart',
    id: 'kernel-densities',
    title: 'Actual and risk-neutral returns',
    description:
      'The histogram and kernel density of past returns over the same horizon, and the risk-neutral density.',
    width: 'full',
    x: { ...RETURN_AXIS, range: visibleRange(x, densities.actual, densities.riskNeutral) },
    y: DENSITY_AXIS,
    series: [
      { kind: 'bars', name: 'Past returns', role: 'muted', x: histogram.return, y: histogram.density },
      { kind: 'line', name: 'Actual', role: 'second', x, y: densities.actual },
      { kind: 'line', name: 'Risk-neutral', role: 'main', x, y: densities.riskNeutral },
    ],
  };
}

const BAND_CHARTS = {
  kernel: { title: 'Pricing kernel', axis: 'State price / probability', level: 1 },
  riskAversion: { title: 'Implied risk aversion', axis: 'Relative risk aversion', level: 0 },
};

function bandChart(kernel: EmpiricalKernel, name: keyof typeof BAND_CHARTS): Chart {
  const { title, axis, level } = BAND_CHARTS[name];
  const x = kernel.points.map((point) => point.return);
  const part = (key: 'value' | 'low' | 'high'): number[] => kernel.points.map((point) => point[name][key]);
  const puzzles = kernel.puzzles.map(({ from, to, significant }): Mark => ({
    axis: 'x',
    from,
    to,
    role: significant ? 'flagged' : 'muted',
    label: significant ? 'Puzzle' : 'Puzzle?',
  }));
  return {
    kind: 'chart',
    id: `kernel-${name}`,
    title,
    description: `${title} against the return, with its 95% band. ${describePuzzles(kernel)}`,
    link: 'history-returns',
    x: RETURN_AXIS,
    y: { title: axis, digits: 3, log: name === 'kernel' },
    series: [
      { kind: 'band', name: '95% band', role: 'main', x, low: part('low'), high: part('high') },
      { kind: 'line', name: title, role: 'main', x, y: part('value') },
    ],
    marks: [...puzzles, { axis: 'y', at: level, role: 'benchmark' }],
  };
}

function describePuzzles({ puzzles }: EmpiricalKernel): string {
  if (puzzles.length === 0) return 'The kernel falls throughout: there is no puzzle.';
  const change = (value: number): string => formatValue(value, { format: 'change' });
  const clear = puzzles.filter(({ significant }) => significant);
  const named = clear.length > 0 ? clear : puzzles;
  const rises = `The kernel rises ${formatList(named.map(({ from, to }) => `from ${change(from)} to ${change(to)}`))}`;
  return clear.length > 0
    ? `${rises}, by more than its sampling error: the pricing kernel puzzle.`
    : `${rises}. That is the pricing kernel puzzle, but sampling error could explain it.`;
}

function pointsTable({ points }: EmpiricalKernel): Block {
  return tableOf(points, {
    id: 'pricing-kernel',
    title: 'Pricing kernel and risk aversion, with 95% bands',
    fields: [
      { title: 'Return', format: 'change', digits: 2, of: (point) => point.return },
      { title: 'Kernel', digits: 3, of: ({ kernel }) => kernel.value },
      { title: 'Kernel low', digits: 3, of: ({ kernel }) => kernel.low },
      { title: 'Kernel high', digits: 3, of: ({ kernel }) => kernel.high },
      { title: 'Risk aversion', format: 'fixed', of: ({ riskAversion }) => riskAversion.value },
      { title: 'Aversion low', format: 'fixed', of: ({ riskAversion }) => riskAversion.low },
      { title: 'Aversion high', format: 'fixed', of: ({ riskAversion }) => riskAversion.high },
    ],
  });
}

function powerUtilityBlocks({ powerUtility: result }: KernelStudy): Block[] {
  if (isFailure(result)) return [reason(result.reason)];
  const { grid, riskAversion, riskPremium, chanceOfFall }: PowerUtility = result;
  const summary =
    `With a risk aversion of ${riskAversion}, the chance of a fall is ${formatPercent(chanceOfFall.realWorld)} against ` +
    `${formatPercent(chanceOfFall.riskNeutral)} risk-neutral, and the risk premium to expiry is ${formatPercent(riskPremium, 2)}.`;
  const rows = grid.return.map((move, at) => ({
    move,
    neutral: grid.riskNeutral[at],
    real: grid.realWorld[at],
  }));
  return [
    {
      kind: 'chart',
      id: 'power-utility',
      title: 'Real-world density under power utility',
      description: summary,
      caption: result.reading,
      width: 'full',
      x: { ...RETURN_AXIS, range: visibleRange(grid.return, grid.riskNeutral, grid.realWorld) },
      y: DENSITY_AXIS,
      series: [
        { kind: 'line', name: 'Risk-neutral', role: 'main', x: grid.return, y: grid.riskNeutral },
        { kind: 'line', name: 'Real-world', role: 'second', x: grid.return, y: grid.realWorld },
      ],
    },
    { kind: 'text', text: summary },
    details('Real-world density by return', [
      tableOf(rows, {
        id: 'power-utility-density',
        title: 'Densities of the return',
        fields: [
          { title: 'Return', format: 'change', digits: 2, of: (row) => row.move },
          { title: 'Risk-neutral', of: (row) => row.neutral },
          { title: 'Real-world', of: (row) => row.real },
        ],
      }),
    ]),
  ];
}
