import { expect, test } from 'vitest';
import { Analysis } from '../../../src/core/analysis/analysis';
import { addDays } from '../../../src/core/common/dates';
import { blocksOfKind } from '../../../src/core/views/blocks';
import { exportData } from '../../../src/core/views/exports';
import { fitOptionsOf } from '../../../src/core/views/fit-controls';
import { chainScreen, contextOf, unreadablePage } from '../../../src/core/views/frame';
import { reportScreens } from '../../../src/core/views/report';
import { patched } from '../../../src/core/views/state';
import { analyse, quotedRows, VALUATION_DATE } from '../../support/quoted-chain';
import { textsOf } from '../../support/view-page';

const strikes = Array.from({ length: 21 }, (_, index) => 90 + index);
const expiring = (days, fields = {}) => quotedRows({ days, strikes, halfSpread: 0.01, ...fields });
const screenOf = (rows, state = {}) => chainScreen({ analysis: analyse(rows) }, state);
const control = (screen, name) => screen.controls.find(({ label }) => label === name);

test('it opens on the expiry nearest 30 days', () => {
  expect(screenOf([7, 35, 90].flatMap((days) => expiring(days))).title).toContain('35 d');
});

test('a liquid expiry beats a nearer one with a few quotes', () => {
  expect(screenOf([...expiring(30, { strikes: [98, 100, 102] }), ...expiring(45)]).title).toContain('45 d');
});

test('it opens on the latest date that can be fitted', () => {
  const on = (day, fields) => expiring(30, { date: addDays(VALUATION_DATE, day), ...fields });
  const screen = screenOf([...on(0), ...on(1), ...on(2, { bid: 0 })]);
  expect(screen.title).toContain(`quoted ${addDays(VALUATION_DATE, 1)}`);
  expect(control(screen, 'Date').choices).toHaveLength(3);
});

test('a last date with many expiries and no bids does not hide the date before', () => {
  const date = addDays(VALUATION_DATE, 1);
  const shut = Array.from({ length: 30 }, (_, week) => expiring(7 * week + 7, { date, bid: 0 }));
  expect(screenOf([...expiring(30), ...shut.flat()]).title).toContain(`quoted ${VALUATION_DATE}`);
});

test('changing the root keeps the expiry', () => {
  const rows = ['AAA', 'BBB'].flatMap((root) => [30, 90].flatMap((days) => expiring(days, { root })));
  const first = screenOf(rows, { root: 'AAA', expiry: addDays(VALUATION_DATE, 90) });
  const { value } = control(first, 'Root').choices.find(({ label }) => label === 'BBB');
  expect(screenOf(rows, { slice: value }).title).toMatch(/BBB .* 90 d/);
});

test('a file of expired options says so', () => {
  expect(textsOf(screenOf(expiring(30, { expiry: '2020-01-17' })), 'reason')[0]).toContain('expired');
});

test('a table that is no chain gets the reason and a way on', () => {
  const [{ text, button }] = unreadablePage(Analysis.open('item,count\napples,3\n')).blocks;
  expect([text, button.action.command]).toEqual([expect.stringContaining('strike'), 'treatAsChain']);
});

test('each assumption has its origin and a way to change it', () => {
  const [{ assumptions }] = blocksOfKind(screenOf(expiring(30)).blocks, 'assumptions');
  expect(assumptions.map(({ change }) => change.key)).toEqual(['days', 'forward', 'rate', 'spot', 'style']);
  expect(assumptions[1].origin).toContain('parity');
  expect(assumptions[3]).toMatchObject({ value: null, origin: expect.stringContaining('not in the file') });
});

test("the panel's choices outrank the settings, and can undo them", () => {
  const settings = { method: 'svi', tails: 'gev', dropZeroVolume: true };
  expect(fitOptionsOf({}, settings)).toEqual(settings);
  expect(fitOptionsOf({ tails: 'usual', dropZeroVolume: false, lognormals: '3' }, settings)).toEqual({
    method: 'svi',
    dropZeroVolume: false,
    lognormals: 3,
  });
});

test('null restores a default, and a new date lets go of the slice', () => {
  expect(patched({ axis: 'return', slice: 'a' }, { axis: null })).toEqual({ slice: 'a' });
  expect(patched({ slice: 'a' }, { date: '2024-03-01' })).toEqual({ date: '2024-03-01' });
});

test('a report opens where the panel is, and has each expiry', () => {
  const analysis = analyse([30, 90].flatMap((days) => expiring(days)));
  const saved = [
    ...reportScreens({ analysis }, { view: 'probabilities', expiry: addDays(VALUATION_DATE, 90) }),
  ];
  expect(saved[0].screen).toMatchObject({ view: 'probabilities', title: expect.stringContaining('90 d') });
  const count = (view) => saved.filter(({ screen }) => screen.view === view).length;
  expect(['expiry', 'surface', 'compare'].map(count)).toEqual([2, 1, 1]);
});

test('an export holds each expiry that has a fit, and names the others', () => {
  const rows = [...expiring(30), ...expiring(60, { bid: 0 }), ...expiring(90)].map((row) => ({
    ...row,
    root: '=A1',
  }));
  const context = contextOf({ analysis: analyse(rows) }, {});
  const { text, skipped } = exportData(context, [], { content: 'quotes', format: 'csv', allExpiries: true });
  const [header, ...lines] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const column = (name) => lines.map((cells) => cells[header.indexOf(name)]);
  expect(lines).toHaveLength(2 * 2 * strikes.length);
  expect(new Set(column('root'))).toEqual(new Set(["'=A1"]));
  for (const volatility of column('iv')) expect(Number(volatility)).toBeCloseTo(0.2, 3);
  expect(skipped).toEqual([expect.stringContaining(addDays(VALUATION_DATE, 60))]);
});
