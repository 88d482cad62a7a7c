import * as vscode from 'vscode';
import type { JobOptions } from './server-connection';

/** Shows a job's progress in a notification that can cancel it. */
export async function withJobProgress<T>(
  title: string,
  run: (options: JobOptions) => Promise<T>,
): Promise<T> {
  const location = vscode.ProgressLocation.Notification;
  return vscode.window.withProgress({ title, location, cancellable: true }, (bar, token) => {
    let shown = 0;
    const onProgress = (done: number, total: number): void => {
      const percent = Math.max(shown, (100 * done) / total);
      bar.report({ increment: percent - shown });
      shown = percent;
    };
    return run({ token, onProgress });
  });
}
