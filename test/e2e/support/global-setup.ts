import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { startEditor } from '../../../src/tooling/host/server';
import { ensureChromium } from '../../../src/tooling/programs';
import { VSIX_PATH } from '../../../src/tooling/vsix';

export default async function setUp(project) {
  ensureChromium();
  const profile = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'smilescope-')));
  // The space is deliberate: every test then runs on a path that needs escaping.
  const workspace = path.join(profile, 'option chains');
  fs.mkdirSync(workspace);
  const age = project.config.mode === 'recent' ? 'recent' : 'oldest';
  const editor = await startEditor({ profile, vsix: VSIX_PATH, age });
  project.provide('editor', { origin: editor.origin, profile, workspace, age });
  return () => {
    editor.stop();
    fs.rmSync(profile, { recursive: true, force: true, maxRetries: 3 });
  };
}
