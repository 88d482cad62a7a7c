// What a user sees of the text editor, and does in it.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect } from 'vitest';
import { workbench } from './harness';

export const squiggles = (fileName, severity = 'error') =>
  workbench.editor(fileName).locator(`.squiggly-${severity}`);

export const statusItem = () => workbench.page.locator('.statusbar-item[id*="smilescope.status"]');

export const notification = (text) => workbench.page.locator('.notification-toast').filter({ hasText: text });

export const visibleText = async (fileName) =>
  (await workbench.editor(fileName).locator('.view-lines').first().innerText()).replaceAll('\u00a0', ' ');

/** Waits for the status item to say this. */
export const statusSays = (text) => statusItem().filter({ hasText: text }).waitFor();

export const assumptionsIn = (folder) =>
  JSON.parse(fs.readFileSync(workbench.pathOf(`${folder}/.smilescope.json`), 'utf8')).files;

/** Waits for the counts of errors and warnings in all files. */
export async function problemCountsAre(errors, warnings = 0) {
  const counts = async () =>
    (await workbench.page.locator('#status\\.problems').innerText()).match(/\d+/g)!.map(Number);
  await expect.poll(async () => (await counts()).slice(0, 2)).toEqual([errors, warnings]);
}

export async function problemRow(text) {
  await workbench.runCommand('Problems: Focus on Problems View');
  const row = workbench.page.locator('.markers-panel .monaco-list-row').filter({ hasText: text }).first();
  await row.waitFor();
  return row;
}

/** Opens the hover at a place, and gives it once it holds `text`. */
export async function hoverAt(line, column, text) {
  await workbench.goTo(line, column);
  await workbench.runCommand('Show or Focus Hover');
  const hover = workbench.page.locator('.monaco-editor .monaco-hover:not(.hidden)').filter({ hasText: text });
  await hover.waitFor();
  return hover;
}

/** Types over `length` characters. */
export async function overtype(line, column, length, text) {
  await workbench.goTo(line, column);
  for (let count = 0; count < length; count++) await workbench.page.keyboard.press('Shift+ArrowRight');
  await workbench.page.keyboard.insertText(text);
}

export async function quickFix(line, column, title) {
  await workbench.goTo(line, column);
  await workbench.runCommand('Quick Fix...');
  const row = workbench.page.locator('.action-widget .monaco-list-row.action').filter({ hasText: title });
  const { x, y } = (await row.boundingBox())!;
  // The menu ignores the pointer until it has moved.
  await workbench.page.mouse.move(x + 40, y + 10, { steps: 5 });
  await row.click();
}

export async function paste(text) {
  await workbench.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await workbench.page.keyboard.press('ControlOrMeta+V');
}

/** The language servers of this editor, known by the profile that they were installed in. */
export function serverIds() {
  const processes = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,args='], { encoding: 'utf8' }).split('\n');
  const isOurs = (line) =>
    line.includes(`${workbench.location.profile}/extensions/`) && line.includes('dist/server.js');
  return processes.filter(isOurs).map((line) => parseInt(line));
}
