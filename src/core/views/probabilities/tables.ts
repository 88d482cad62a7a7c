import { formatPercent } from '../../common/format';
import { PERCENTILES, percentilesOf, placedQuantile } from '../../density/summary/quantile';
import type { Fit } from '../../density/types';
import { expectedMove, tailRisk } from '../../studies/probabilities/risk';
import { isQuoted } from '../../studies/quoted';
import { decimalsFor } from '../fit-parts';
import { formatValue } from '../format-value';
import type { Figures, Table } from '../page';
import { CENTRAL_CHANCE } from './range';

const CONFIDENCES = [0.95, 0.975, 0.99];
const EXTRAPOLATED = '* Beyond the quoted strikes, so extrapolated.';

export function moveFigures({ distribution, priced }: Fit): Figures {
  const forward = priced.forward.value;
  const move = expectedMove(distribution, forward);
  const central = [-1, 1].map((side) => placedQuantile(distribution, (1 + side * CENTRAL_CHANCE) / 2));
  const changes = central.map((price) => formatValue(price && price / forward - 1, { format: 'change' }));
  return {
    kind: 'figures',
    figures: [
      { label: 'Forward', value: forward, format: 'price', detail: 'moves are from here' },
      {
        label: 'Expected move',
        value: move === null ? null : `±${formatValue(move)}`,
        detail: move === null ? 'the tail has no mean' : `±${formatPercent(move / forward)}`,
        hint: 'The mean distance from the forward at expiry: the straddle, undiscounted',
      },
      {
        label: `Central ${formatPercent(CENTRAL_CHANCE, 0)}`,
        value: central.map((price) => formatValue(price)).join(' to '),
        detail: changes.join(' to '),
        hint: 'From the 16th to the 84th percentile: one standard deviation each way, were it normal',
      },
    ],
  };
}

export function percentileTable(fit: Fit): Table {
  const percentiles = percentilesOf(fit.distribution);
  const rows = PERCENTILES.map((percent) => {
    const price = percentiles[percent];
    const change = price === null ? null : price / fit.priced.forward.value - 1;
    return { cells: [`${percent}%${starFor(fit, price)}`, price, change], emphasised: percent === 50 };
  });
  return {
    kind: 'table',
    id: 'percentiles',
    title: 'Risk-neutral percentiles',
    width: 'half',
    caption: footnoteOf(rows),
    columns: [
      { title: 'Below' },
      { title: 'Price', ...decimalsFor(fit.priced.forward.value) },
      { title: 'Move', format: 'change' },
    ],
    rows,
  };
}

export function riskTable(fit: Fit): Table {
  const forward = fit.priced.forward.value;
  const rows = (['long', 'short'] as const).flatMap((holding) =>
    CONFIDENCES.map((confidence) => {
      const risk = tailRisk(fit.distribution, forward, holding, confidence);
      const label = `${holding === 'long' ? 'Long' : 'Short'} ${100 * confidence}%`;
      const losses = [risk?.valueAtRisk ?? null, risk?.expectedShortfall ?? null];
      return {
        cells: [label + starFor(fit, risk?.level ?? null), ...losses.map((loss) => loss && loss / forward)],
      };
    }),
  );
  return {
    kind: 'table',
    id: 'value-at-risk',
    title: 'Risk-neutral loss to expiry',
    width: 'half',
    caption:
      `As a share of the forward. Shortfall is the mean loss beyond the value at risk. ${footnoteOf(rows) ?? ''}`.trim(),
    columns: [
      { title: 'Position' },
      { title: 'Value at risk', format: 'percent' },
      { title: 'Shortfall', format: 'percent', hint: 'Expected shortfall' },
    ],
    rows,
  };
}

function starFor(fit: Fit, price: number | null): string {
  return price === null || isQuoted(fit, price) ? '' : ' *';
}

function footnoteOf(rows: Table['rows']): string | undefined {
  return rows.some(({ cells: [label] }) => String(label).endsWith('*')) ? EXTRAPOLATED : undefined;
}
