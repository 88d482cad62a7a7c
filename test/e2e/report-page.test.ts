// The offline page runs the panel's own drawing code, so what needs no editor is tried here.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { chainReport } from '../../src/io/report';
import { Analysis } from '../../src/core/analysis/analysis';
import { PanelDriver } from '../../src/tooling/host/panel-driver';
import { ensureChromium } from '../../src/tooling/programs';
import { projectPath } from '../../src/tooling/project';
import { mixture } from '../support/mixture-chain';
import { toCsv } from '../support/quoted-chain';

const MARKUP = '<IMG SRC=X ONERROR=ALERT(1)></SCRIPT>';
const DAYS = [30, 60, 91, 182, 273];

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'smilescope-'));
let browser, page, panel: PanelDriver;
const troubles = [];

beforeAll(async () => {
  const rows = DAYS.flatMap((days) => mixture(days).rows({ root: MARKUP }));
  const analysis = Analysis.open(toCsv(rows), `${MARKUP}.csv`);
  const [script, style] = ['js', 'css'].map((kind) =>
    fs.readFileSync(projectPath(`dist/webview.${kind}`), 'utf8'),
  );
  const file = path.join(folder, 'report.html');
  fs.writeFileSync(file, chainReport({ analysis }, {}, { script, style }));

  browser = await chromium.launch({ executablePath: ensureChromium() });
  page = await browser.newPage({ viewport: { width: 600, height: 900 }, offline: true });
  page.on('pageerror', (error) => troubles.push(error.message));
  page.on('console', (message) => troubles.push(message.text()));
  page.on('request', (request) => request.isNavigationRequest() || troubles.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  panel = new PanelDriver(page);
});
afterAll(async () => {
  await browser?.close();
  fs.rmSync(folder, { recursive: true });
});

const title = () => page.locator('h1').textContent();
const readout = (id) => panel.card(id).locator('.readout').innerText();
const spanOf = async (id) => (await panel.drawn(id)).x.reduce((low, high) => high - low);

test('markup in the file stays text', async () => {
  await expect.poll(title).toContain(`${MARKUP}.csv: ${MARKUP} `);
  expect(await page.title()).toBe(`${MARKUP}.csv`);
  expect(await page.locator('img').count()).toBe(0);
});

test('the expiry can be searched for and stepped through', async () => {
  await panel.enter('Expiry', '182');
  await expect.poll(title).toContain('182 d');
  await page.getByRole('button', { name: 'Previous expiry' }).press('Enter');
  await expect.poll(title).toContain('91 d');
  expect(await page.locator(':focus').getAttribute('aria-label')).toBe('Previous expiry');
});

test('one crosshair reads the smile, the density and the CDF', async () => {
  await panel.hover('density', 92);
  const [price, ...rest] = (await readout('cdf')).split('\n');
  expect(Number(price)).toBeCloseTo(92, 0);
  expect(parseFloat(rest.at(-1)) / 100).toBeCloseTo(mixture(91).cdf(Number(price)), 2);
  expect(await readout('smile')).toContain(price);
  expect(await panel.card('pp').locator('.readout').isVisible()).toBe(false);
});

test('wheel and drag zoom and pan the linked charts together, and Reset undoes it', async () => {
  const whole = await panel.drawn('smile');
  await panel.hover('smile', 100);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -100);
  await page.keyboard.up('Control');
  await expect.poll(() => spanOf('cdf')).toBeLessThan(0.95 * (whole.x[1] - whole.x[0]));

  const zoomed = await panel.drawn('smile');
  await page.keyboard.down('Shift');
  await panel.drag('smile', 105, 90);
  await page.keyboard.up('Shift');
  expect((await panel.drawn('density')).x[0]).toBeGreaterThan(zoomed.x[0] + 3);
  expect(await spanOf('density')).toBeCloseTo(zoomed.x[1] - zoomed.x[0], 3);

  await panel.card('cdf').getByRole('button', { name: 'Reset zoom' }).click();
  expect((await panel.drawn('smile')).x).toEqual(whole.x);
});

test('the keyboard visits points and zooms', async () => {
  const plot = panel.card('smile').getByRole('application', { name: /implied volatility of \d+ quotes/ });
  await plot.press('ArrowRight');
  const strike = parseFloat(await readout('smile'));
  await plot.press('ArrowRight');
  expect(await readout('smile')).toMatch(new RegExp(`^${strike + 2} (call|put)`));

  const before = await spanOf('density');
  await plot.press('+');
  expect(await spanOf('density')).toBeCloseTo(0.7 * before, 6);
  await plot.press('0');
  expect(await spanOf('density')).toBe(before);
});

test('the legend shows the quotes that the fit does not use', async () => {
  const labels = async () => (await panel.drawn('smile')).datasets.map(({ label }) => label);
  expect(await labels()).not.toContain('Unused');
  await page.getByRole('button', { name: 'Unused' }).click();
  expect(await labels()).toContain('Unused');
});

test('a chart saves as PNG and a table as CSV', async () => {
  const saved = async (name) => {
    const download = page.waitForEvent('download');
    await page.getByRole('button', { name }).click();
    return fs.readFileSync(await (await download).path());
  };
  const image = await saved('Save Risk-neutral density as PNG');
  expect([image.readUInt32BE(16), image.readUInt32BE(20)]).toEqual([1800, 1040]);
  expect((await saved('Save Percentiles as CSV')).toString()).toMatch(
    /^Below,Implied,Return,Lognormal\n0\.01,/,
  );
});

test('every view draws and fits a narrow window, with no error and no request', async () => {
  await page.setViewportSize({ width: 380, height: 800 });
  for (const view of ['Probabilities', 'Surface', 'Compare', 'View', 'Expiry']) {
    await panel.openTab(view);
    expect(await page.locator('.plot > canvas').count(), view).toBeGreaterThan(0);
    await expect
      .poll(() => page.evaluate(() => document.documentElement.scrollWidth))
      .toBeLessThanOrEqual(380);
  }
  expect(troubles).toEqual([]);
});
