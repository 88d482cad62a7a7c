import { isFailure } from '../../common/result';
import type { Calibration, Forecast } from '../../studies/history/calibration';
import { uniformBandReach } from '../../studies/history/statistics/kolmogorov-smirnov';
import type { HistoryStudy } from '../../studies/history/study';
import { note, reason } from '../blocks';
import type { Block, Chart, PointSeries, Role, Section } from '../page';
import { CHOOSE_PRICES } from './controls';
import {
  details,
  diagonal,
  intervalFigure,
  openDate,
  P_VALUE,
  studySection,
  tableOf,
  tableWithReasons,
} from './parts';

const TITLE = 'Were the odds right?';

export function calibrationSection({ calibration }: HistoryStudy): Section {
  const section = studySection(TITLE, calibration, 'outcome', blocksOf);
  return isFailure(calibration)
    ? { ...section, blocks: [reason(calibration.reason, CHOOSE_PRICES)] }
    : section;
}

function blocksOf(result: Calibration): Block[] {
  const { forecasts, riskNeutral, realWorld, riskAversion, source } = result;
  const tests = [
    { name: 'Risk-neutral', ...riskNeutral },
    { name: 'Power utility', ...realWorld },
  ];
  return [
    ppChart(forecasts),
    ...tableWithReasons(tests, ({ name }) => name.toLowerCase(), {
      id: 'calibration',
      title: 'Tests of the odds',
      caption: 'Risk-neutral odds carry a risk premium, so they can be rejected without any mispricing.',
      fields: [
        { title: 'Odds', format: 'text', of: (row) => row.name },
        { title: 'Rejected', format: 'text', hint: "At 5%, by Berkowitz's test", of: (row) => row.rejected },
        { title: 'Berkowitz', format: 'fixed', of: (row) => row.berkowitz.statistic },
        { title: 'p of Berkowitz', ...P_VALUE, of: (row) => row.berkowitz.pValue },
        { title: 'K-S', format: 'fixed', digits: 3, of: (row) => row.kolmogorovSmirnov.statistic },
        { title: 'p of K-S', ...P_VALUE, of: (row) => row.kolmogorovSmirnov.pValue },
      ],
    }),
    ...(isFailure(riskAversion)
      ? []
      : [
          {
            kind: 'figures',
            figures: [intervalFigure('Risk aversion that best explains the outcomes', riskAversion)],
          } as const,
        ]),
    ...(source === 'spots'
      ? [
          note(
            "With no price file, the outcomes are the chains' own spots, or their forwards just before an expiry.",
          ),
        ]
      : []),
    details('Outcomes by date', [
      tableOf(forecasts, {
        id: 'outcomes',
        title: 'The chance that each date gave to ending at or below its outcome',
        fields: [
          { title: 'Date', format: 'text', of: (row) => row.date },
          { title: 'Outcome date', format: 'text', of: (row) => row.outcomeDate },
          { title: 'Forward', format: 'price', of: (row) => row.forward },
          { title: 'Outcome', format: 'price', of: (row) => row.outcome },
          { title: 'Risk-neutral', format: 'probability', of: (row) => row.probability },
          { title: 'Power utility', format: 'probability', of: (row) => row.realWorldProbability },
        ],
        row: (row) => ({ action: openDate(row) }),
      }),
    ]),
  ];
}

function ppChart(forecasts: readonly Forecast[]): Chart {
  const points = (
    name: string,
    role: Role,
    probabilityOf: (forecast: Forecast) => number | null,
  ): PointSeries => {
    const sorted = forecasts
      .filter((forecast) => probabilityOf(forecast) !== null)
      .sort((left, right) => (probabilityOf(left) ?? 0) - (probabilityOf(right) ?? 0));
    return {
      kind: 'points',
      name,
      role,
      hollow: role !== 'main',
      x: sorted.map((forecast) => probabilityOf(forecast) ?? 0),
      y: sorted.map((_, rank) => (rank + 0.5) / sorted.length),
      labels: sorted.map(({ date }) => date),
      actions: sorted.map(openDate),
    };
  };
  // The points sit in the middle of the CDF's steps, half a step nearer than where the distance is measured.
  const reach = uniformBandReach(forecasts.length) - 0.5 / forecasts.length;
  const x = [0, reach, 1 - reach, 1].sort((left, right) => left - right);
  const chance = { format: 'percent', digits: 0, range: [0, 1] } as const;
  return {
    kind: 'chart',
    id: 'calibration-pp',
    title: 'P-P plot of the outcomes',
    description:
      'The share of outcomes at or below each level of their own distribution, against that level.',
    width: 'full',
    x: { title: 'Chance given to ending lower', ...chance },
    y: { title: 'Share of outcomes', ...chance },
    series: [
      {
        kind: 'band',
        name: '95% band',
        role: 'muted',
        x,
        low: x.map((at) => Math.max(at - reach, 0)),
        high: x.map((at) => Math.min(at + reach, 1)),
      },
      diagonal('Right odds', [0, 1]),
      points('Power utility', 'second', (forecast) => forecast.realWorldProbability),
      points('Risk-neutral', 'main', (forecast) => forecast.probability),
    ],
  };
}
