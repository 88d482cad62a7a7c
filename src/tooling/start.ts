import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { cacheFolder } from './host/install';
import { addressOf, startEditor } from './host/server';
import { findOnPath } from './programs';
import { projectPath, run, script } from './project';
import { VSIX_PATH } from './vsix';

const FIRST_SAMPLE = 'synthetic-index.csv';

script(async () => {
  // Copies, so that trying things out leaves the checkout as it was. Earlier edits to them are kept.
  const samples = path.join(cacheFolder(), 'samples');
  fs.cpSync(projectPath('media/samples'), samples, { recursive: true, force: false });
  const sample = path.join(samples, FIRST_SAMPLE);

  const desktop = findOnPath('code');
  if (desktop) {
    run(desktop, ['--install-extension', VSIX_PATH, '--force']);
    run(desktop, ['--new-window', samples, sample]);
  } else {
    await serve(samples, sample);
  }
});

async function serve(folder: string, file: string): Promise<void> {
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'smilescope-'));
  const password = randomBytes(12).toString('hex');
  const editor = await startEditor({ profile, vsix: VSIX_PATH, password });
  console.log(`\nSmilescope is running in VS Code. Press Ctrl+C to stop it.\n`);
  console.log(`  Address:  ${addressOf(editor.origin, folder, file)}`);
  console.log(`  Password: ${password}\n`);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => editor.stop());
  await once(editor.process, 'exit');
  fs.rmSync(profile, { recursive: true, force: true, maxRetries: 3 });
}
