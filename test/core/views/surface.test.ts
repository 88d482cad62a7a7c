import { describe, expect, it } from 'vitest';
import { evenGrid } from '../../../src/core/numeric/grid';
import { normalQuantile } from '../../../src/core/numeric/normal';
import { analyse, quotedRows } from '../../support/quoted-chain';
import { blockOf, columnOf, pageOf, textsOf } from '../../support/view-page';

const EXPIRIES = [
  { days: 91, level: 0.3, strikes: evenGrid(90, 110, 11) },
  { days: 182, level: 0.27, strikes: evenGrid(50, 180, 27) },
  { days: 365, level: 0.25, strikes: evenGrid(50, 200, 31) },
];
const rowsOf = (fields) =>
  EXPIRIES.flatMap(({ days, level, strikes }) =>
    quotedRows({ days, strikes, volatility: () => level, halfSpread: 0.002, style: 'european', ...fields }),
  );
const analysis = analyse(rowsOf());
const page = pageOf(analysis, { view: 'surface' });
const known = (values) => values.filter((value) => value !== null);

describe('the Surface page', () => {
  it('colours each expiry with its volatility, and leaves blank what is not quoted', () => {
    const { cells, y } = blockOf(page, 'volatility-surface');
    EXPIRIES.forEach(({ level }, column) => {
      for (const cell of known(cells.map((row) => row[column]))) expect(cell).toBeCloseTo(level, 2);
    });
    const filled = y.categories.filter((_, row) => cells[row][0] !== null).map(Number);
    expect(Math.min(...filled)).toBeGreaterThanOrEqual(0.9);
    expect(Math.max(...filled)).toBeLessThanOrEqual(1.1);
    expect(filled.length).toBeGreaterThan(5);
  });

  it('ends a smile at its quotes, and dashes the density beyond them', () => {
    const [smile] = blockOf(page, 'smiles').series;
    expect([smile.x[0], smile.x.at(-1)]).toEqual([90, 110]);
    const [solid, ...beyond] = blockOf(page, 'densities').series.filter(({ name }) => name === smile.name);
    expect([solid.x[0], solid.x.at(-1), solid.dashed]).toEqual([90, 110, undefined]);
    expect(beyond.map(({ dashed }) => dashed)).toEqual([true, true]);
  });

  it('draws the lognormal percentiles, and rings those beyond the quotes', () => {
    const { series } = blockOf(page, 'percentile-fan');
    expect(series[0].low[2]).toBeCloseTo(100 * Math.exp(0.25 * normalQuantile(0.05) - 0.25 ** 2 / 2), 1);
    expect(new Set(series.at(-1).x.map(Math.round))).toEqual(new Set([91]));
  });

  it('draws every term structure, hollow where the moments rest on extrapolation', () => {
    const valuesOf = (id) => blockOf(page, id).series[0].y;
    expect(valuesOf('term-at-the-money-volatility')).toEqual(
      EXPIRIES.map(({ level }) => expect.closeTo(level, 3)),
    );
    expect(valuesOf('term-forward')).toEqual(EXPIRIES.map(() => expect.closeTo(100, 2)));
    expect(valuesOf('term-implied-rate')).toEqual(EXPIRIES.map(() => expect.closeTo(0.04, 3)));
    for (const id of ['term-skewness', 'term-kurtosis']) {
      const hollow = blockOf(page, id).series.find((series) => series.hollow);
      expect(hollow.y.map((value) => value !== null)).toEqual([true, false, false]);
    }
  });

  it('opens an expiry from a click on any chart or row', () => {
    const opens = analysis.market.slices.map(({ id }) => ({
      kind: 'set',
      patch: { view: 'expiry', slice: id },
    }));
    expect(blockOf(page, 'volatility-surface').columnActions).toEqual(opens);
    expect(blockOf(page, 'smiles').series.map(({ action }) => action)).toEqual(opens);
    expect(blockOf(page, 'percentile-fan').series[3].actions).toEqual(opens);
    expect(blockOf(page, 'term-forward').series[0].actions).toEqual(opens);
    expect(blockOf(page, 'term-structure').rows.map(({ action }) => action)).toEqual(opens);
  });

  it('shows σ√T by expiry where there is no date', () => {
    const undated = pageOf(analyse(rowsOf({ date: undefined })), { view: 'surface' });
    const { x, y, series } = blockOf(undated, 'term-at-the-money-volatility');
    expect([x.categories.length, y.title]).toEqual([3, 'Total volatility σ√T']);
    expect(series[0].y[0]).toBeCloseTo(0.3 * Math.sqrt(91 / 365), 3);
  });

  it('lists an expiry that cannot be fitted, and says why one expiry is no surface', () => {
    const thin = quotedRows({ days: 500, strikes: [100], style: 'european' });
    const leftOut = blockOf(
      pageOf(analyse([...rowsOf(), ...thin]), { view: 'surface' }),
      'expiries-left-out',
    );
    expect(columnOf(leftOut, 'Expiry')).toEqual([expect.stringContaining('500 d')]);
    expect(textsOf(pageOf(analyse(quotedRows()), { view: 'surface' }), 'reason')).toEqual([
      'A surface needs two expiries or more, and this file has one.',
    ]);
  });
});
