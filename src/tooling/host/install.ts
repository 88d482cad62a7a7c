import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { run } from '../project';

// code-server ships the real workbench and extension host inside an npm package, so npm is all it takes.

const VERSIONS_FOLDER = path.join(__dirname, 'versions');
const VERSIONS = { oldest: '1.100', recent: '1.139' };
const VSCODE_FOLDER = 'node_modules/code-server/lib/vscode';
// The scripts download binaries or compile C++ that the editor runs without.
const NPM_FLAGS = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];

/** The oldest VS Code that the extension supports, or a recent one. */
export type HostAge = keyof typeof VERSIONS;

/** An installed VS Code. */
export interface Host {
  readonly node: string;
  readonly entry: string;
}

/** Installs the host on first use, into a per-user cache that all checkouts share. */
export function ensureHost(age: HostAge): Host {
  const version = VERSIONS[age];
  const recipe = path.join(VERSIONS_FOLDER, version);
  const lockHash = createHash('sha256').update(fs.readFileSync(path.join(recipe, 'package-lock.json')));
  const folder = path.join(cacheFolder(), `vscode-${version}-${lockHash.digest('hex').slice(0, 8)}`);
  if (!fs.existsSync(folder)) {
    console.error(`Installing VS Code ${version} into ${folder}. This happens once.`);
    installAtomically(recipe, folder);
  }
  const ownNode = path.join(folder, 'node_modules/node/bin/node');
  return {
    node: fs.existsSync(ownNode) ? ownNode : process.execPath,
    entry: path.join(folder, 'node_modules/code-server/out/node/entry.js'),
  };
}

export function cacheFolder(): string {
  const base = process.env.XDG_CACHE_HOME ?? process.env.LOCALAPPDATA ?? path.join(os.homedir(), '.cache');
  return path.join(base, 'smilescope');
}

function installAtomically(recipe: string, folder: string): void {
  fs.mkdirSync(path.dirname(folder), { recursive: true });
  const draft = fs.mkdtempSync(`${folder}.partial-`);
  try {
    install(recipe, draft);
    // Another run may have finished the same installation meanwhile.
    if (!fs.existsSync(folder)) fs.renameSync(draft, folder);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

function install(recipe: string, folder: string): void {
  fs.cpSync(recipe, folder, { recursive: true });
  run('npm', ['ci', ...NPM_FLAGS], folder);
  if (fs.existsSync(path.join(folder, 'node_modules/node'))) {
    run('npm', ['rebuild', 'node', '--loglevel=error'], folder);
  }
  const vscode = path.join(folder, VSCODE_FOLDER);
  for (const part of [vscode, path.join(vscode, 'extensions')]) {
    run('npm', ['install', '--omit=dev', ...NPM_FLAGS], part);
  }
  const modulesAlias = path.join(vscode, 'node_modules.asar');
  if (!fs.existsSync(modulesAlias)) fs.symlinkSync('node_modules', modulesAlias, 'dir');
  supplyRipgrep(folder, vscode);
}

/** Older hosts download ripgrep in a script, and cannot find files without it. Newer ones ship it. */
function supplyRipgrep(folder: string, vscode: string): void {
  const shipped = path.join(folder, `node_modules/@vscode/ripgrep-${process.platform}-${process.arch}/bin`);
  if (!fs.existsSync(shipped)) return;
  fs.cpSync(shipped, path.join(vscode, 'node_modules/@vscode/ripgrep/bin'), { recursive: true });
}
