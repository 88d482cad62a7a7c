import fs from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { PanelDriver } from '../../src/tooling/host/panel-driver';
import { mixture, worstGap } from '../support/mixture-chain';
import { toCsv } from '../support/quoted-chain';
import { sample, screenshot, useWorkbench, workbench } from './support/harness';

useWorkbench();

const [near, far] = [mixture(91), mixture(273)];
const rows = [...near.rows(), ...far.rows()];
const rowOf = (expiry, type, strike) =>
  rows.find((row) => row.expiry === expiry && row.type === type && row.strike === strike);
const lineOf = (row) => rows.indexOf(row) + 2;
const [NEAR, FAR] = [rows[0].expiry, rows.at(-1).expiry];

let panel: PanelDriver;
beforeAll(() => {
  panel = new PanelDriver(workbench.page, workbench.webview);
});

async function series(chart, label) {
  const { data = [] } = (await panel.drawn(chart)).datasets.find((dataset) => dataset.label === label) ?? {};
  return { data, xs: data.map(({ x }) => x), ys: data.map(({ y }) => y) };
}
const shownExpiry = () => panel.root.getByRole('combobox', { name: 'Expiry' }).inputValue();
const figures = () => panel.root.locator('.figures').first().innerText();

async function saveAs(name) {
  await workbench.chooseFile('Save as', name);
  await expect.poll(() => fs.existsSync(workbench.pathOf(name))).toBe(true);
  return fs.readFileSync(workbench.pathOf(name));
}

test('Show Distribution opens beside the file on the expiry nearest 30 days', async () => {
  await workbench.openFile('mixture.csv', toCsv(rows));
  await workbench.runCommand('Smilescope: Show Distribution');
  await expect.poll(shownExpiry).toBe(`${NEAR} · 91 d`);
  expect(await workbench.editor('mixture.csv').isVisible()).toBe(true);
  await screenshot('panel-expiry');
});

test('the smile draws each quote at its volatility, with its bid and ask', async () => {
  for (const [label, type, strike] of [
    ['Puts', 'put', 88],
    ['Calls', 'call', 112],
  ]) {
    const point = (await series('smile', label)).data.find(({ x }) => x === strike);
    const { bid, ask } = rowOf(NEAR, type, strike);
    expect(point.y).toBeCloseTo(near.volatility(strike), 4);
    expect(point.low).toBeCloseTo(near.volatility(strike, type, bid), 4);
    expect(point.high).toBeCloseTo(near.volatility(strike, type, ask), 4);
  }
  const { xs, ys } = await series('smile', 'Smooth');
  expect(worstGap(xs, ys, near.volatility, 85, 115)).toBeLessThan(0.002);
});

test('the density and the CDF are the true ones, beside the lognormal of equal variance', async () => {
  for (const [chart, label, truth, tolerance] of [
    ['density', 'Smooth', near.density, 0.001],
    ['density', 'Lognormal', near.lognormalDensity, 0.0003],
    ['cdf', 'Smooth', near.cdf, 0.003],
    ['cdf', 'Lognormal', near.lognormalCdf, 0.002],
  ]) {
    const { xs, ys } = await series(chart, label);
    expect(worstGap(xs, ys, truth, 70, 130), `${chart} ${label}`).toBeLessThan(tolerance);
  }
});

test('the P-P plot sets the true CDF against that lognormal', async () => {
  const { xs, ys } = await series('pp', 'Smooth');
  const prices = Array.from({ length: 8000 }, (_, index) => 60 + index / 100);
  const truth = (chance) => near.cdf(prices.find((price) => near.lognormalCdf(price) >= chance));
  expect(worstGap(xs, ys, truth, 0.02, 0.98)).toBeLessThan(0.005);
  expect(worstGap(xs, ys, (chance) => chance, 0.02, 0.98)).toBeGreaterThan(0.02);
});

test("the cursor's row picks the expiry and lights its point", async () => {
  await workbench.editor('mixture.csv').click();
  await workbench.goTo(lineOf(rowOf(FAR, 'put', 80)));
  await expect.poll(shownExpiry).toContain(FAR);
  const ring = panel.card('smile').locator('.ring.lit');
  await expect.poll(() => ring.getAttribute('data-label')).toContain('80 put');
  const place = await panel.positionOf('smile', 80, far.volatility(80));
  expect(await ring.evaluate((node) => parseFloat(node.style.left))).toBeCloseTo(place.x, 0);
  expect(await ring.evaluate((node) => parseFloat(node.style.top))).toBeCloseTo(place.y, 0);
});

test('clicking a point selects its cell', async () => {
  const row = rowOf(FAR, 'call', 120);
  await panel.click('smile', 120, far.volatility(120));
  await expect
    .poll(() => workbench.page.locator('.statusbar').innerText())
    .toMatch(new RegExp(`Ln ${lineOf(row)}, Col \\d+ \\(${String(row.bid).length} selected\\)`));
});

test('an edit is redrawn without losing the zoom', async () => {
  await panel.drag('density', 104, 132);
  await expect.poll(async () => Math.round((await panel.drawn('smile')).x[0])).toBe(104);
  const { x: zoom } = await panel.drawn('smile');

  await panel.click('smile', 120, far.volatility(120));
  await workbench.editor('mixture.csv').and(workbench.page.locator('.focused')).waitFor();
  await workbench.page.keyboard.type('9.5');
  await expect.poll(async () => (await series('smile', 'Flagged')).xs).toEqual([120]);
  expect((await series('smile', 'Calls')).xs).not.toContain(120);
  expect((await panel.drawn('cdf')).x).toEqual(zoom);
  await screenshot('panel-edited');
  await workbench.runCommand('File: Revert File');
  await expect.poll(async () => (await series('smile', 'Flagged')).xs).toEqual([]);
});

test('it follows the settings and the theme', async () => {
  workbench.configure({ 'smilescope.fit.method': 'svi' });
  await expect.poll(async () => (await series('density', 'SVI')).xs.length).toBeGreaterThan(0);
  workbench.configure({ 'smilescope.fit.method': undefined });
  await expect.poll(async () => (await series('density', 'Smooth')).xs.length).toBeGreaterThan(0);

  const lineColour = () =>
    panel
      .card('density')
      .locator('.plot > canvas')
      .evaluate((canvas) => window.Chart.getChart(canvas).data.datasets.at(-1).borderColor);
  await workbench.setTheme('light');
  await expect.poll(lineColour).toBe('#0066a8');
  await workbench.setTheme('contrast');
  await expect.poll(lineColour).toBe('#56b4e9');
  await screenshot('panel-contrast');
  await workbench.setTheme('dark');
});

test('Probabilities answers a typed range and a dragged one', async () => {
  await workbench.runCommand('Smilescope: Probability of a Range');
  await workbench.answer('One level or two', '-10% 110');
  const between = async () => Number(/Between [^\n]+\n([\d.]+)%/.exec(await figures())?.[1]) / 100;
  await expect.poll(figures).toContain('Between 90 and 110');
  expect(await between()).toBeCloseTo(far.cdf(110) - far.cdf(90), 2);
  await workbench.page.locator('.notification-toast').getByText('The risk-neutral chance').waitFor();
  await workbench.runCommand('Notifications: Clear All Notifications');

  const chart = await panel.root.locator('[data-chart]').first().getAttribute('data-chart');
  await panel.drag(chart, 100, 125);
  await expect.poll(async () => Math.round(await (await panel.control('To')).inputValue())).toBe(125);
  expect(Math.abs((await between()) - (far.cdf(125) - far.cdf(100)))).toBeLessThan(0.015);
  await screenshot('panel-probabilities');
});

test('Surface opens the expiry that is clicked', async () => {
  await panel.openTab('Surface');
  await screenshot('panel-surface');
  await panel.click('volatility-surface', 0);
  await expect.poll(shownExpiry).toContain(NEAR);
  await panel.card('pp').waitFor();
});

test('Compare races the methods, and sets another file against this one', async () => {
  await workbench.runCommand('Smilescope: Compare Methods');
  await expect.poll(() => panel.root.locator('table').first().innerText()).toMatch(/shimko[^]*svi/i);
  await screenshot('panel-compare');

  workbench.writeFile('other.csv', sample('spx-2012-01-31.csv'));
  await panel.root.locator('.of-view select').first().selectOption('chains');
  await panel.root.getByRole('button', { name: /file/i }).first().click();
  await workbench.chooseFile(/compare/i, 'other.csv');
  await expect.poll(() => panel.root.locator('main').innerText()).toContain('2012-01-31');
  await screenshot('panel-compare-files');
});

test('View redraws for a new belief', async () => {
  await panel.openTab('View');
  const before = await panel.root.locator('main').innerText();
  await panel.enter('Risk aversion', '7');
  await expect.poll(() => panel.root.locator('main').innerText()).not.toBe(before);
  await screenshot('panel-view');
});

test('it exports a chart, the grid and the whole panel', async () => {
  await panel.openTab('Expiry');
  await panel.root.getByRole('button', { name: 'Save Smile as PNG' }).click();
  expect((await saveAs('smile.png')).subarray(1, 4).toString()).toBe('PNG');

  await panel.root.getByRole('button', { name: 'Export' }).click();
  await workbench.pick('Fitted grid as JSON');
  const { grid } = JSON.parse((await saveAs('grid.json')).toString()).slices[0];
  expect(worstGap(grid.strike, grid.cdf, near.cdf, 70, 130)).toBeLessThan(0.003);

  await panel.root.getByRole('button', { name: 'Export' }).click();
  await workbench.pick('Report as HTML');
  expect((await saveAs('report.html')).toString()).toContain('<title>mixture.csv</title>');
});

test('it keeps its place when hidden, and across a reload', async () => {
  await panel.enter('Expiry', FAR);
  await expect.poll(shownExpiry).toContain(FAR);
  await panel.select('Axis', 'Return');
  const axis = async () => (await panel.drawn('density')).xTitle;
  await expect.poll(axis).toContain('Return');

  await workbench.openFile('notes.txt', 'Nothing to do with options.');
  await workbench.page.getByRole('tab', { name: /Smilescope: mixture/ }).click();
  await expect.poll(axis).toContain('Return');

  await workbench.reload();
  await expect.poll(axis).toContain('Return');
  expect(await shownExpiry()).toContain(FAR);
});

test('it follows a rename', async () => {
  await workbench.runCommand('View: Show Explorer');
  await workbench.page.getByRole('treeitem', { name: 'mixture.csv' }).click();
  await workbench.page.keyboard.press('F2');
  await workbench.page.keyboard.type('renamed');
  await workbench.page.keyboard.press('Enter');
  await workbench.page.getByRole('tab', { name: /Smilescope: renamed/ }).click();
  await expect.poll(() => panel.root.locator('h1').textContent()).toContain('renamed.csv');
  expect(await shownExpiry()).toContain(FAR);
});
