import { describe, expect, it } from 'vitest';
import { addDays } from '../../../src/core/common/dates';
import { failure } from '../../../src/core/common/result';
import { METHOD_NAMES, TAIL_NAMES } from '../../../src/core/density/types';
import { evenGrid } from '../../../src/core/numeric/grid';
import { analyse, quotedRows } from '../../support/quoted-chain';
import { blockOf, columnOf, pageOf, textsOf } from '../../support/view-page';

const rowsOf = (fields) => quotedRows({ halfSpread: 0.01, style: 'european', ...fields });
const black = analyse(rowsOf({ strikes: evenGrid(55, 170, 24) }));
const namesIn = (chart) => chart.series.map(({ name }) => name);

describe('comparing methods', () => {
  const page = (state) => pageOf(black, { view: 'compare', ...state });

  it('scores and draws each method once, and marks the one in use', () => {
    const shown = page({ method: 'svi' });
    const race = blockOf(shown, 'race');
    expect(columnOf(race, 'Method')).toEqual(METHOD_NAMES);
    expect(race.rows.filter(({ emphasised }) => emphasised).map(({ cells }) => cells[0])).toEqual(['svi']);
    expect(namesIn(blockOf(shown, 'overlay-densities'))).toEqual(METHOD_NAMES);
    expect(
      blockOf(shown, 'race-lower-tail')
        .columns.map(({ title }) => title)
        .slice(-4),
    ).toEqual(['ME', 'MRE', 'RMSE', 'RMSRE']);
  });

  it('shows every tail on request, and a click on a row fits that way', () => {
    const shown = page({ raceTails: true, method: 'shimko' });
    expect(namesIn(blockOf(shown, 'overlay-densities'))).toEqual(TAIL_NAMES);
    const { action } = blockOf(shown, 'race').rows.find(
      ({ cells }) => cells[0] === 'svi' && cells[1] === 'gev',
    );
    const chosen = blockOf(page(action.patch), 'race').rows.filter(({ emphasised }) => emphasised);
    expect(chosen.map(({ cells }) => cells.slice(0, 2))).toEqual([['svi', 'gev']]);
  });

  it('says why a method failed', () => {
    const shown = pageOf(analyse(rowsOf({ strikes: [90, 100, 110, 120] })), { view: 'compare' });
    const { cells } = blockOf(shown, 'race-failures').rows.find((row) => row.cells[0] === 'svi');
    expect(cells.slice(2)).toEqual([1, expect.stringMatching(/SVI needs/)]);
  });
});

describe('comparing dates and files', () => {
  const page = (analysis, other, state) =>
    pageOf(analysis, { view: 'compare', comparison: 'chains', ...state }, other);
  const rowOf = (shown, label) =>
    blockOf(shown, 'standardised')
      .rows.find(({ cells }) => cells[0] === label)
      .cells.slice(1);

  it('finds two Black-Scholes worlds alike, whatever their level, volatility and maturity', () => {
    const other = analyse(
      rowsOf({ forward: 4000, days: 30, volatility: () => 0.6, strikes: evenGrid(2400, 6400, 21) }),
    );
    const shown = page(analyse(rowsOf({ halfSpread: 1e-4 })), other);
    expect(rowOf(shown, 'At-the-money volatility')).toEqual([expect.closeTo(0.2, 3), expect.closeTo(0.6, 3)]);
    for (const { y } of blockOf(shown, 'standardised-smiles').series) {
      expect(Math.max(...y.map((value) => Math.abs(value - 1)))).toBeLessThan(0.01);
    }
  });

  it('takes the date before at the same maturity, and passes over what cannot be fitted', () => {
    const on = (date, days, fields) => rowsOf({ date, days, expiry: addDays(date, days), ...fields });
    const rivalDays = (fields) => {
      const earlier = [...on('2024-02-28', 180), ...on('2024-02-29', 180, fields), ...on('2024-02-29', 360)];
      return rowOf(page(analyse([...earlier, ...on('2024-03-01', 182)])), 'Days to expiry')[1];
    };
    expect([rivalDays({}), rivalDays({ strikes: [100] })]).toEqual([
      expect.closeTo(180),
      expect.closeTo(360),
    ]);
  });

  it('tells a file apart from its own copy', () => {
    const copy = analyse(rowsOf({ strikes: evenGrid(55, 170, 24) }));
    expect(namesIn(blockOf(page(black, copy), 'standardised-smiles'))).toEqual(['This chain', 'The other']);
  });

  it('offers another file when this one has nothing else, or the other cannot be read', () => {
    expect(page(black).blocks[0].button.action).toMatchObject({ kind: 'choose-file', key: 'otherFile' });
    expect(textsOf(page(black, failure('That is no option chain.')), 'reason')).toEqual([
      'That is no option chain.',
    ]);
  });
});
