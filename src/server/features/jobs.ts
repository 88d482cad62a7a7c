import { ProgressType, type CancellationToken } from 'vscode-languageserver';
import type { JobProgress, JobRequest } from '../protocol';
import type { Server } from '../server';
import { JobRunner } from '../worker/runner';

export function registerJobs({ connection, documents }: Server): void {
  const runner = new JobRunner();
  documents.onDidClose((uri) => runner.forget(uri));
  connection.onRequest('smilescope/job', async (request: JobRequest, token: CancellationToken) => {
    const snapshots = new Map((await documents.all()).map(({ uri, snapshot }) => [uri, snapshot]));
    return runner.run(request, snapshots, token, (progress) => {
      if (request.progressToken === undefined) return;
      void connection.sendProgress(new ProgressType<JobProgress>(), request.progressToken, progress);
    });
  });
}
