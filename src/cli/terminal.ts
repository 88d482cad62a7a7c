// Results go to stdout; notes, progress and errors go to stderr.
import { once } from 'node:events';
import type { Progress } from '../core/common/result';

/** Work that ends sooner than this shows no progress. */
const PATIENCE_MILLISECONDS = 2000;
const UPDATE_MILLISECONDS = { terminal: 200, log: 5000 };
const CLEAR_LINE = '\r\u001b[K';
/** All but the tab and the line feed. A file's text must not be able to steer the terminal. */
const CONTROL_CHARACTERS = /[^\P{Cc}\t\n]/gu;

let progressIsShowing = false;

/** Waits while the reader is behind, so that a slow pipe does not fill the memory. */
export async function print(text: string): Promise<void> {
  clearProgress();
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export function printLines(lines: readonly string[]): Promise<void> {
  return print(lines.map((line) => `${plain(line)}\n`).join(''));
}

export function tell(message: string): void {
  clearProgress();
  process.stderr.write(`${plain(message)}\n`);
}

export function progressOf(label: string): Progress {
  const interval = process.stderr.isTTY ? UPDATE_MILLISECONDS.terminal : UPDATE_MILLISECONDS.log;
  let due = Date.now() + PATIENCE_MILLISECONDS;
  return (done, total) => {
    if (Date.now() < due) return;
    due = Date.now() + interval;
    const message = `${plain(label)}: ${Math.floor((100 * done) / total)}%`;
    progressIsShowing = process.stderr.isTTY;
    process.stderr.write(progressIsShowing ? CLEAR_LINE + message : `${message}\n`);
  };
}

function clearProgress(): void {
  if (progressIsShowing) process.stderr.write(CLEAR_LINE);
  progressIsShowing = false;
}

function plain(text: string): string {
  return text.replace(CONTROL_CHARACTERS, '\uFFFD');
}
