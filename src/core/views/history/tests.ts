import type { PairsRow } from '../../studies/history/matched-pairs/matched-pairs';
import type { ComparisonRow, RegressionRow } from '../../studies/history/smile-tests';
import type { HistoryStudy } from '../../studies/history/study';
import { MIN_DATES } from '../../studies/history/timeline/periods';
import type { Block, Section } from '../page';
import { P_VALUE, studySection, tableWithReasons } from './parts';

const BY_DATE = {
  title: 'p by date',
  hint: `Allows for quotes of one date being alike. It needs ${MIN_DATES} dates.`,
  ...P_VALUE,
};
const REJECTED = { title: 'Rejected', format: 'text', hint: 'At 5%' } as const;

export function matchedPairsSection({ matchedPairs }: HistoryStudy): Section {
  return studySection('Matched pairs', matchedPairs, 'pair', ({ byStrike, byExpiry }) => [
    ...pairsTable(byStrike, 'pairs-by-strike', 'Two strikes of one expiry', 'lower strike'),
    ...pairsTable(byExpiry, 'pairs-by-expiry', 'Two expiries of one strike', 'shorter expiry'),
  ]);
}

function pairsTable(rows: readonly PairsRow[], id: string, title: string, first: string): Block[] {
  return tableWithReasons(rows, ({ type, period }) => `${type}s (${period})`, {
    id,
    title,
    caption: `Higher and Lower count the pairs in which the ${first} has the higher or the lower volatility.`,
    fields: [
      { title: 'Period', format: 'text', of: (row) => row.period },
      { title: 'Type', format: 'text', of: (row) => row.type },
      { ...REJECTED, of: (row) => row.rejected },
      { title: 'Median error', format: 'percent', of: (row) => row.medianError },
      { title: 'Higher', format: 'count', of: (row) => row.higher },
      { title: 'Lower', format: 'count', of: (row) => row.lower },
      { title: 'Ties', format: 'count', hint: 'Within the rounding of the prices', of: (row) => row.ties },
      { title: 'z', format: 'fixed', of: (row) => row.z },
      { title: 'p', ...P_VALUE, hint: 'Takes each pair as one observation', of: (row) => row.pValue },
      { ...BY_DATE, of: (row) => row.pValueByDate },
    ],
  });
}

export function smileTestsSection({ smileTests }: HistoryStudy): Section {
  return studySection('Smile tests', smileTests, 'quote', ({ regressions, periods, callsAgainstPuts }) => [
    ...regressionTable(regressions),
    ...comparisonTable(periods, 'smile-tests-periods', 'One smile in both periods'),
    ...comparisonTable(callsAgainstPuts, 'smile-tests-types', 'One smile in calls and puts'),
  ]);
}

function regressionTable(rows: readonly RegressionRow[]): Block[] {
  const terms = ['Constant', 'ξ', 'ξ²', 'ξ³'];
  return tableWithReasons(rows, ({ period }) => period, {
    id: 'smile-regressions',
    title: 'A flat smile',
    caption: 'Relative volatility as a cubic in ξ.',
    fields: [
      { title: 'Period', format: 'text', of: (row) => row.period },
      { ...REJECTED, of: (row) => row.rejected },
      { ...BY_DATE, of: (row) => row.byDate?.pValue },
      ...terms.map((title, power) => ({
        title,
        format: 'fixed' as const,
        digits: 4,
        of: (row: { coefficients: readonly number[] }) => row.coefficients[power],
      })),
      { title: 'Quotes', format: 'count', of: (row) => row.sampleSize },
      { title: 'Dates', format: 'count', of: (row) => row.dates },
    ],
  });
}

function comparisonTable(rows: readonly ComparisonRow[], id: string, title: string): Block[] {
  return tableWithReasons(rows, ({ period }) => period, {
    id,
    title,
    caption:
      "χ² and F are Ring's. They take every quote as an independent error of one size, so the verdict is by date.",
    fields: [
      { title: 'Period', format: 'text', of: (row) => row.period },
      { title: 'Against', format: 'text', of: (row) => row.base },
      { ...REJECTED, of: (row) => row.rejected },
      { ...BY_DATE, of: (row) => row.byDate?.pValue },
      { title: 'χ²', of: (row) => row.chiSquare?.statistic },
      { title: 'p of χ²', ...P_VALUE, of: (row) => row.chiSquare?.pValue },
      { title: 'F', of: (row) => row.f?.statistic },
      { title: 'p of F', ...P_VALUE, of: (row) => row.f?.pValue },
      { title: 'Quotes', format: 'count', of: (row) => row.sampleSize },
      { title: 'Base quotes', format: 'count', of: (row) => row.baseSize },
    ],
  });
}
