import { unique } from '../../common/collections';
import { plural } from '../../common/format';
import type { HistoryStudy } from '../../studies/history/study';
import {
  MONEYNESS_BANDS,
  type DateFindings,
  type VolatilityCell,
} from '../../studies/history/volatility-table';
import { note } from '../blocks';
import type { Block, HeatMap, Section } from '../page';
import { details, openDate, studySection, tableOf } from './parts';
import { SIDE_NAMES } from './pooled';

export function volatilitySection({ volatilityTable }: HistoryStudy): Section {
  return studySection('Volatility table', volatilityTable, 'quote', ({ cells, findings, side }) => [
    ...(cells.some(({ maturity }) => maturity !== cells[0].maturity) ? [heatMap(cells)] : []),
    tableOf(cells, {
      id: 'volatility-table',
      title: `Implied volatility: ${SIDE_NAMES[side].toLowerCase()}`,
      fields: [
        { title: 'Days', format: 'text', of: (cell) => cell.maturity },
        { title: 'Strike / forward', format: 'text', of: (cell) => cell.moneyness },
        { title: 'Count', format: 'count', of: (cell) => cell.count },
        { title: 'Mean', format: 'percent', of: (cell) => cell.mean },
        { title: 'Median', format: 'percent', of: (cell) => cell.median },
        { title: 'Lowest', format: 'percent', of: (cell) => cell.lowest },
        { title: 'Highest', format: 'percent', of: (cell) => cell.highest },
      ],
    }),
    ...findingBlocks(findings),
  ]);
}

function heatMap(cells: readonly VolatilityCell[]): HeatMap {
  const maturities = unique(cells.map(({ maturity }) => maturity));
  const bands = MONEYNESS_BANDS.labels.filter((band) => cells.some(({ moneyness }) => moneyness === band));
  return {
    kind: 'heat-map',
    id: 'volatility-map',
    title: 'Median volatility',
    description:
      'The median implied volatility by strike over forward and days to expiry. The table below has the numbers.',
    width: 'full',
    height: maturities.length > 3 ? undefined : 'short',
    x: { title: 'Strike / forward', categories: bands },
    y: { title: 'Days to expiry', categories: maturities },
    value: { title: 'Volatility', format: 'percent' },
    cells: maturities.map((maturity) =>
      bands.map(
        (band) => cells.find((cell) => cell.maturity === maturity && cell.moneyness === band)?.median ?? null,
      ),
    ),
  };
}

function findingBlocks(findings: readonly DateFindings[]): Block[] {
  const flawed = findings.filter(({ errors, warnings }) => errors + warnings > 0);
  if (flawed.length === 0) return [note('No date has an error or a warning.')];
  const codes = unique(
    flawed.flatMap((row) => Object.keys(row.codes)),
  ).sort() as (keyof DateFindings['codes'])[];
  const table = tableOf(flawed, {
    id: 'findings-by-date',
    title: 'Findings by date',
    fields: [
      { title: 'Date', format: 'text', of: (row) => row.date },
      { title: 'Quotes', format: 'count', of: (row) => row.quotes },
      { title: 'Errors', format: 'count', of: (row) => row.errors },
      { title: 'Warnings', format: 'count', of: (row) => row.warnings },
      ...codes.map((code) => ({
        title: code,
        format: 'count' as const,
        of: (row: DateFindings) => row.codes[code] ?? 0,
      })),
    ],
    row: (row) => ({ action: openDate(row) }),
  });
  return [
    note(
      `There are errors or warnings on ${flawed.length} of ${plural(findings.length, 'date')}. The blamed quotes are left out of every study.`,
    ),
    details('Findings by date', [table]),
  ];
}
