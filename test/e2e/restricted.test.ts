import fs from 'node:fs';
import path from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { startEditor } from '../../src/tooling/host/server';
import { Workbench } from '../../src/tooling/host/workbench';
import { VSIX_PATH } from '../../src/tooling/vsix';
import { BUTTERFLY } from '../support/flat-chain';

test('in Restricted Mode, each folder of a multi-root workspace is checked under its own settings', async () => {
  const { age, profile: shared } = inject('editor');
  const profile = path.join(shared, 'r');
  const files = {
    'desk.code-workspace': JSON.stringify({ folders: [{ path: 'strict' }, { path: 'lenient' }] }),
    'strict/a.csv': BUTTERFLY,
    'lenient/b.csv': BUTTERFLY,
    'lenient/.vscode/settings.json': JSON.stringify({ 'smilescope.rules.butterfly': 'warning' }),
  };
  const inDesk = (name) => path.join(profile, 'desk', name);
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(inDesk(name)), { recursive: true });
    fs.writeFileSync(inDesk(name), text);
  }

  const editor = await startEditor({ profile, vsix: VSIX_PATH, age, restricted: true });
  onTestFinished(() => editor.stop());
  const workbench = await Workbench.open({
    origin: editor.origin,
    profile,
    workspace: inDesk('desk.code-workspace'),
  });
  onTestFinished(() => workbench.close());

  await workbench.openFile(inDesk('strict/a.csv'));
  await workbench.editor('a.csv').locator('.squiggly-error').waitFor();
  await workbench.openFile(inDesk('lenient/b.csv'));
  await workbench.editor('b.csv').locator('.squiggly-warning').waitFor();
  expect(await workbench.page.locator('.statusbar').innerText()).toContain('Restricted Mode');
});
