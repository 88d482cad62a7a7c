import { expect, test } from 'vitest';
import { sample, screenshot, useWorkbench, workbench } from './support/harness';

useWorkbench();

test('the 1991 sample shows its arbitrage', async () => {
  await workbench.openFile('1991.csv', sample('spx-1991-10-21.csv'));
  await workbench.editor('1991.csv').locator('.squiggly-warning').first().waitFor();
  await expect.poll(() => workbench.page.locator('.statusbar').innerText()).toContain('24 quotes');
  await workbench.goTo(5, 36);
  await workbench.runCommand('Show or Focus Hover');
  await workbench.page.locator('.monaco-hover:not(.hidden)').getByText('Moneyness').waitFor();
  await screenshot('1991');
});
