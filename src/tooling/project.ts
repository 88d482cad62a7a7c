import { execFileSync } from 'node:child_process';
import path from 'node:path';

export const PROJECT_ROOT = path.resolve(__dirname, '../..');

export function projectPath(...parts: string[]): string {
  return path.join(PROJECT_ROOT, ...parts);
}

/** Runs a program that may be a batch file on Windows, as `npm` and `code` are. Throws if it fails. */
export function run(program: string, parameters: readonly string[], cwd = PROJECT_ROOT): void {
  const shell = process.platform === 'win32';
  const quote = (word: string): string => (shell && word.includes(' ') ? `"${word}"` : word);
  execFileSync(quote(program), parameters.map(quote), { cwd, shell, stdio: 'inherit' });
}

/** Runs a script's work, and reports a failure by its message alone. */
export function script(work: () => void | Promise<void>): void {
  Promise.resolve()
    .then(work)
    .catch((error: unknown) => {
      console.error(error instanceof Error ? error.message : error);
      process.exit(1);
    });
}
