import fs from 'node:fs';
import path from 'node:path';
import { run } from './project';

const CHROME_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome'];
const CHROME_ON_MACOS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
];
const INSTALL_CHROMIUM = ['install', '-y', '--no-install-recommends', 'chromium'];

export function findOnPath(name: string): string | undefined {
  const endings = process.platform === 'win32' ? ['.cmd', '.exe'] : [''];
  return (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((folder) => endings.map((ending) => path.join(folder, name + ending)))
    .find(isFile);
}

/** Finds Chrome or Chromium. With none, root gets Debian's, and anyone else the command to run. */
export function ensureChromium(): string {
  if (!findChromium() && process.getuid?.() === 0 && findOnPath('apt-get')) {
    run('apt-get', ['update']);
    run('apt-get', INSTALL_CHROMIUM);
  }
  const chromium = findChromium();
  if (chromium) return chromium;
  throw new Error(
    `The editor tests need Chrome or Chromium. Run "sudo apt-get ${INSTALL_CHROMIUM.join(' ')}", ` +
      'or set CHROMIUM to the path of the browser.',
  );
}

function findChromium(): string | undefined {
  return process.env.CHROMIUM ?? CHROME_NAMES.map(findOnPath).find(Boolean) ?? CHROME_ON_MACOS.find(isFile);
}

function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}
