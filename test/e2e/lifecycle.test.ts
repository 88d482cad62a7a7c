import fs from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { addDays } from '../../src/core/common/dates';
import { BUTTERFLY, CLEAN } from '../support/flat-chain';
import {
  hoverAt,
  notification,
  overtype,
  problemCountsAre,
  problemRow,
  serverIds,
  squiggles,
  statusItem,
  statusSays,
} from './support/editing';
import { screenshot, useWorkbench, workbench } from './support/harness';

useWorkbench();
beforeEach(() => workbench.reset());

test('a table that is no chain starts no server and shows nothing, until it becomes one', async () => {
  await workbench.reload();
  await expect.poll(serverIds).toEqual([]);
  await workbench.openFile(
    'prices.csv',
    'date,open,high,low,close\n2024-03-01,10,12,9,11\n2024-03-04,11,13,10,12\n',
  );
  await workbench.runCommand('Developer: Show Running Extensions');
  await workbench.page
    .locator('.runtime-extensions-editor .monaco-list-row', { hasText: /Smilescope.*Activation/s })
    .waitFor();
  await workbench.openFile('prices.csv');
  expect([serverIds(), await statusItem().count()]).toEqual([[], 0]);

  await workbench.runCommand('Select All');
  await workbench.page.keyboard.insertText(BUTTERFLY);
  await squiggles('prices.csv').waitFor();
  expect(serverIds()).toHaveLength(1);
});

test('a killed server comes back, with the findings of the edited text', async () => {
  await workbench.openFile('killed.csv', CLEAN);
  await statusSays('no errors');
  await overtype(2, 35, 1, '3');
  await problemCountsAre(1);
  const [killed] = serverIds();
  process.kill(killed, 'SIGKILL');
  await expect.poll(() => serverIds().filter((id) => id !== killed)).toHaveLength(1);
  await overtype(7, 36, 1, '6');
  await problemCountsAre(2);
  await hoverAt(6, 37, '100 call');
});

test('two chains side by side keep their own findings, and closing one clears its own', async () => {
  await workbench.openFile('left.csv', BUTTERFLY);
  await workbench.runCommand('View: New Editor Group to the Right');
  await workbench.openFile('right (1).txt', BUTTERFLY.replace('2.11,2.21', '2.31,2.21'));
  await problemCountsAre(3);
  await statusSays('2 errors');
  await workbench.runCommand('View: Close Editor');
  await problemCountsAre(1);
  await statusSays('1 error');
});

test('a chain survives a change of language, as Rainbow CSV makes', async () => {
  await workbench.openFile('coloured.csv', BUTTERFLY);
  await problemCountsAre(1);
  await workbench.runCommand('Change Language Mode');
  await workbench.quickInput.getByText('Auto Detect').waitFor();
  await workbench.quickInput.locator('.quick-input-box input').fill('Ini');
  await workbench.pick('Ini');
  await workbench.page.locator('#status\\.editor\\.mode', { hasText: 'Ini' }).waitFor();
  await overtype(3, 47, 1, '3');
  await problemCountsAre(2);
  await hoverAt(6, 37, '100 call');
});

test('above 50 MB, the status item says why there are no squiggles and checks the file from disk', async () => {
  const [header, ...rows] = CLEAN.trimEnd().split('\n');
  const remark = 'x'.repeat(20_000);
  const dates = Array.from({ length: 300 }, (_, day) => addDays('2023-03-01', day));
  const lines = dates.flatMap((date) => rows.map((row) => `${row.replace('2023-03-01', date)},${remark}`));
  lines[lines.length - 1] = lines[lines.length - 1].replace('2.10,2.20', '2.30,2.20');
  await workbench.openFile('history.csv', [`${header},remark`, ...lines].join('\n'));
  await statusSays('over 50 MB');
  await statusItem().click();
  await notification('1 error and 0 warnings in 5,400 quotes').waitFor();
  expect(await (await problemRow('crossed')).getAttribute('aria-label')).toContain('line 2701');
  await screenshot('large-file');
  await workbench.reset();
  await problemCountsAre(0);
  fs.rmSync(workbench.pathOf('history.csv'));
});

test('the walkthrough opens with its pages', async () => {
  await workbench.runCommand('Welcome: Open Walkthrough...');
  await workbench.pick('Get Started with Smilescope');
  await workbench.webview.getByText('Open the file as it is').waitFor();
  await screenshot('walkthrough');
});
