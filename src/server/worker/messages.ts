import type { JobName, JobProgress } from '../protocol';
import type { Snapshot } from '../reading';

export type ToWorker =
  | { readonly kind: 'document'; readonly uri: string; readonly snapshot: Snapshot | null }
  | {
      readonly kind: 'job';
      readonly id: number;
      readonly name: JobName;
      readonly params: unknown;
      /** Shared memory, since a busy worker reads no messages. Non-zero once the job is cancelled. */
      readonly cancelled: Int32Array;
    };

export type FromWorker = { readonly id: number } & (
  | { readonly kind: 'progress'; readonly progress: JobProgress }
  | { readonly kind: 'done'; readonly result: unknown }
  | { readonly kind: 'failed'; readonly error: unknown }
);
