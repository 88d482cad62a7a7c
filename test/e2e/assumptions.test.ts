import fs from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { BUTTERFLY, CLEAN } from '../support/flat-chain';
import {
  assumptionsIn,
  hoverAt,
  notification,
  paste,
  problemCountsAre,
  problemRow,
  quickFix,
  squiggles,
  statusItem,
  statusSays,
} from './support/editing';
import { screenshot, useWorkbench, workbench } from './support/harness';

const UNDATED = CLEAN.replace(/^[^,]*,/gm, '');
/** Its headers say nothing, and its strikes are not in order. */
const CRYPTIC =
  'alpha,beta,gamma\n7.92,8.02,100\n21.14,21.24,80\n2.10,2.20,120\n4.44,4.34,110\n13.54,13.64,90\n';

useWorkbench();
beforeEach(() => workbench.reset());

test('a missing date is asked for by a quick fix, and kept', async () => {
  await workbench.openFile('undated/chain.csv', UNDATED);
  await squiggles('chain.csv', 'info').waitFor();
  await quickFix(1, 1, 'Set the valuation date');
  await workbench.answer('Valuation date', '2023-02-30');
  await workbench.quickInput.getByText('must be a real date').waitFor();
  await workbench.answer('Valuation date', '2023-03-01');
  await squiggles('chain.csv', 'info').waitFor({ state: 'detached' });
  expect(assumptionsIn('undated')).toEqual({ 'chain.csv': { date: '2023-03-01' } });
  await hoverAt(6, 26, 'in 365 days');
});

test('a broken .smilescope.json is named, and never written over', async () => {
  const broken = '{ "version": 1, "files": { oops } }';
  workbench.writeFile('broken/.smilescope.json', broken);
  await workbench.openFile('broken/chain.csv', CLEAN);
  await statusSays('not read');
  await workbench.runCommand('Smilescope: Treat as Option Chain');
  await notification('Nothing was changed. It is not valid JSON').waitFor();
  expect(fs.readFileSync(workbench.pathOf('broken/.smilescope.json'), 'utf8')).toBe(broken);
});

test('.smilescope.json is checked against its schema', async () => {
  await workbench.openFile(
    'schema/.smilescope.json',
    '{ "version": 1, "files": { "a.csv": { "style": "asian" } } }',
  );
  await problemRow(/european.*american/);
});

test('Treat as Option Chain, then Map Columns, reads a table that said nothing of itself', async () => {
  await workbench.openFile('cryptic/table.csv', CRYPTIC);
  await workbench.runCommand('Smilescope: Treat as Option Chain');
  await statusItem().waitFor();
  await workbench.runCommand('Smilescope: Map Columns');
  for (const [header, role] of Object.entries({ gamma: 'strike', alpha: 'call_bid', beta: 'call_ask' })) {
    await workbench.pick(header);
    await workbench.quickInput.getByText(`The role of ${header}`).waitFor();
    await workbench.quickInput.locator('.quick-input-box input').fill(role);
    await workbench.pick(role);
  }
  await workbench.quickInput.getByText('The first quote is the 100 call, bid 7.92, ask 8.02.').waitFor();
  await screenshot('map-columns');
  await workbench.pick(/Save/);
  await squiggles('table.csv').waitFor();
  expect(assumptionsIn('cryptic')['table.csv'].columns).toEqual({
    strike: 'gamma',
    call_bid: 'alpha',
    call_ask: 'beta',
  });
});

test('a pasted chain works untitled, and its assumptions follow it through Save As and Rename', async () => {
  await workbench.runCommand('File: New Untitled Text File');
  await workbench.editor('Untitled-1').locator('.view-lines').click();
  await paste(BUTTERFLY);
  await problemCountsAre(1);
  await workbench.runCommand('Smilescope: Set Assumptions');
  await workbench.quickInput.getByText('Dividend yield').waitFor();
  await screenshot('set-assumptions');
  await workbench.pick('Root');
  await workbench.answer('Such as SPXW', 'ABC');
  await workbench
    .editor('Untitled-1')
    .locator('.codelens-decoration')
    .getByText(/^ABC 2024/)
    .waitFor();

  fs.mkdirSync(workbench.pathOf('saved'));
  await workbench.runCommand('File: Save As...');
  await workbench.chooseFile('Save As', 'saved/first.csv');
  await workbench
    .editor('first.csv')
    .locator('.codelens-decoration')
    .getByText(/^ABC 2024/)
    .waitFor();
  await problemCountsAre(1);

  await workbench.runCommand('File: Reveal Active File in Explorer View');
  await workbench.page
    .locator('.explorer-folders-view .monaco-list-row.focused', { hasText: 'first.csv' })
    .waitFor();
  await workbench.page.keyboard.press(process.platform === 'darwin' ? 'Enter' : 'F2');
  await workbench.page.locator('.explorer-folders-view input').fill('second.csv');
  await workbench.page.keyboard.press('Enter');
  await workbench
    .editor('second.csv')
    .locator('.codelens-decoration')
    .getByText(/^ABC 2024/)
    .waitFor();
  await problemCountsAre(1);
  expect(assumptionsIn('saved')['second.csv']).toEqual({ root: 'ABC' });
  expect(assumptionsIn('saved')['first.csv']?.root).toBeUndefined();
});
