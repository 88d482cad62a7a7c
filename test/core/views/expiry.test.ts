import { describe, expect, test } from 'vitest';
import { METHOD_NAMES, TAIL_NAMES } from '../../../src/core/density/types';
import { trapezoid } from '../../../src/core/numeric/quadrature';
import { AXIS_NAMES } from '../../../src/core/views/price-axis';
import { mixture, RATE, worstGap } from '../../support/mixture-chain';
import { analyse, quotedRows } from '../../support/quoted-chain';
import { blockOf, figuresOf, flawsOf, pageOf, textsOf } from '../../support/view-page';

const truth = mixture(182);
const analysis = analyse(truth.rows({ spot: 99 }));
const seriesOf = (page, id, name) => blockOf(page, id).series.find((series) => series.name === name);
const rowOf = (page, id, name) => blockOf(page, id).rows.find(({ cells }) => cells[0] === name).cells;
const withRow = (type, strike, fields) =>
  truth.rows().map((row) => (row.type === type && row.strike === strike ? { ...row, ...fields } : row));

describe('on a chain from a known distribution', () => {
  const page = pageOf(analysis, {});

  test('the table holds its forward, rate, yield and variance', () => {
    expect(rowOf(page, 'moments', 'Forward')[1]).toBeCloseTo(100, 3);
    expect(rowOf(page, 'moments', 'Rate')[1]).toBeCloseTo(RATE, 4);
    expect(rowOf(page, 'moments', 'Yield')[1]).toBeCloseTo(RATE - Math.log(100 / 99) / (182 / 365), 4);
    const [, own, lognormal] = rowOf(page, 'moments', 'Variance');
    expect(own / truth.variance).toBeCloseTo(1, 2);
    expect(lognormal).toBeCloseTo(own, 8);
  });

  test('each percentile is where the true CDF reaches it', () => {
    for (const { cells } of blockOf(page, 'percentiles').rows) {
      expect(truth.cdf(cells[1])).toBeCloseTo(cells[0], 2);
      expect(truth.lognormalCdf(cells[3])).toBeCloseTo(cells[0], 2);
    }
  });

  test('the bounds hold the true CDF', () => {
    const { x, low, high } = seriesOf(page, 'cdf', 'Bounds');
    expect(x.filter((at, i) => truth.cdf(at) < low[i] - 1e-5 || truth.cdf(at) > high[i] + 1e-5)).toEqual([]);
    // A put spread on the next two strikes caps the CDF, give or take its two half-spreads of 0.01.
    const inner = x.flatMap((at, i) => (at > 70 && at < 130 ? [high[i] - truth.cdf(at + 4)] : []));
    expect(Math.max(...inner)).toBeLessThan(0.011);
  });

  test('puts are drawn below the forward and calls above, and each reveals its own bid', () => {
    const [puts, calls] = ['Puts', 'Calls'].map((name) => seriesOf(page, 'smile', name));
    expect(Math.max(...puts.x)).toBeLessThan(Math.min(...calls.x));
    const { line, field } = calls.actions[calls.x.indexOf(110)];
    const cells = analysis.chain.lines[line - 1].split(',');
    expect([cells[2], cells[3], field]).toEqual(['call', '110', 4]);
  });

  test('the default range shows the body and not the far tails', () => {
    const [low, high] = blockOf(page, 'density').x.range;
    expect(truth.cdf(high) - truth.cdf(low)).toBeGreaterThan(0.99);
    expect(truth.cdf(low)).toBeGreaterThan(1e-5);
  });

  test.each(AXIS_NAMES)('the density has area 1 along the %s axis', (axis) => {
    const { x, y } = seriesOf(pageOf(analysis, { axis }), 'density', 'Smooth');
    expect(trapezoid(x, y)).toBeCloseTo(1, 2);
  });

  test('the normal benchmark has the same variance and no skew', () => {
    const normal = pageOf(analysis, { benchmark: 'normal' });
    const { x, y } = seriesOf(normal, 'density', 'Normal');
    const bell = (at) =>
      Math.exp(-((at - 100) ** 2) / (2 * truth.variance)) / Math.sqrt(2 * Math.PI * truth.variance);
    expect(worstGap(x, y, bell, 60, 140)).toBeLessThan(2e-4);
    expect(blockOf(normal, 'pp').x.title).toBe('Normal CDF');
  });

  test.each(METHOD_NAMES)('%s draws, laid over or under another method', (method) => {
    const overlaid = pageOf(analysis, { method, overlay: 'shimko', overlayTails: 'gev', logDensity: true });
    expect(flawsOf(overlaid)).toEqual([]);
    expect(blockOf(overlaid, 'density').series.filter(({ role }) => role === 'second')).toHaveLength(1);
  });

  test.each(TAIL_NAMES)('%s tails draw', (tails) => {
    expect(flawsOf(pageOf(analysis, { method: 'figlewski', tails, axis: 'deviations' }))).toEqual([]);
  });
});

test('a residual is the mid less the fit, in half-spreads', () => {
  const rows = quotedRows({ strikes: Array.from({ length: 41 }, (_, index) => 80 + index), halfSpread: 0.1 });
  const raised = rows.map((row) =>
    row.strike === 105 && row.type === 'call' ? { ...row, bid: row.bid + 0.08, ask: row.ask + 0.08 } : row,
  );
  const { x, y } = seriesOf(pageOf(analyse(raised), { method: 'shimko' }), 'residuals', 'Calls');
  expect(y[x.indexOf(105)]).toBeCloseTo(0.8, 1);
});

test('a mistyped quote is marked and listed, and stays out of the fit', () => {
  const page = pageOf(analyse(withRow('call', 110, { bid: 9, ask: 9.02 })), {});
  const flagged = seriesOf(page, 'smile', 'Flagged');
  expect(flagged.x).toEqual([110]);
  expect(flagged.y[0]).toBeCloseTo(truth.volatility(110, 'call', 9.01), 3);
  expect(blockOf(page, 'flagged').rows[0].cells[0]).toBe('110 call');
  const { x, y } = seriesOf(page, 'smile', 'Smooth');
  expect(worstGap(x, y, truth.volatility, 100, 120)).toBeLessThan(0.002);
});

test('a flagged price with no volatility is marked by its strike', () => {
  const { marks } = blockOf(pageOf(analyse(withRow('call', 80, { bid: 2, ask: 2.02 })), {}), 'smile');
  expect(marks.filter(({ role }) => role === 'flagged').map(({ at }) => at)).toEqual([80]);
});

test('a filter shows what it left out', () => {
  const page = pageOf(analysis, { minBid: 0.5 });
  const cheap = truth
    .rows()
    .filter(({ type, strike, bid }) => bid < 0.5 && (type === 'put') === strike < 100);
  expect(seriesOf(page, 'smile', 'Left out').x).toEqual(cheap.map(({ strike }) => strike));
});

test('a negative density is drawn below zero, shaded and said', () => {
  // Sound among its strikes, but a parabola this steep cannot be continued far.
  const steep = quotedRows({
    volatility: (strike) => 0.2 + 1.5e-3 * (strike - 100) ** 2,
    strikes: [94, 97, 100, 103, 106],
    days: 91,
  });
  const page = pageOf(analyse(steep), { method: 'shimko', tails: 'extend' });
  expect(Math.min(...seriesOf(page, 'density', 'Shimko').y)).toBeLessThan(0);
  const { marks, x } = blockOf(page, 'density');
  expect(marks.find(({ label }) => label === 'negative').to).toBeGreaterThan(x.range[0]);
  expect(textsOf(page, 'warning').join()).toContain('negative');
});

test('with no date, volatility is σ√T and says so', () => {
  const page = pageOf(analyse(quotedRows({ days: 91, date: undefined, expiry: undefined })), {});
  expect(blockOf(page, 'smile').y.title).toContain('σ√T');
  expect(figuresOf(page)['ATM σ√T'].value).toBeCloseTo(0.2 * Math.sqrt(91 / 365), 3);
});

test('too few quotes give the reason, and are still drawn', () => {
  const page = pageOf(analyse(quotedRows({ strikes: [95, 100, 105] })), { method: 'svi' });
  expect(textsOf(page, 'reason')).toHaveLength(1);
  expect(blockOf(page, 'smile').series.some(({ kind }) => kind === 'points')).toBe(true);
  expect(blockOf(page, 'density')).toBeUndefined();
});
