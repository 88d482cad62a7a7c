import fs from 'node:fs';
import { URI } from 'vscode-uri';
import type { Analysis } from '../../core/analysis/analysis';
import type { Assumptions } from '../../core/assumptions/types';
import { unique } from '../../core/common/collections';
import type { IsoDate } from '../../core/common/dates';
import { failure, type Progress, type Result } from '../../core/common/result';
import { assumptionsFor, openChainFile } from '../../io/chain-file';
import { indexDates, readBatch, type Batch } from '../../io/date-index';
import { LARGEST_SHARED_BYTES } from '../../io/editor-settings';
import { InputError, onFile } from '../../io/input-error';
import { Reading, type Snapshot } from '../reading';

/** A chain and the one that it is compared with. */
const FILES_KEPT = 2;

/** A document or a file, held whole or in parts. */
interface Source {
  /** All its valuation dates, where it is held in parts. */
  readonly dates: readonly IsoDate[] | null;
  readonly analysisAt: (date?: IsoDate) => Result<Analysis>;
}

/** The worker's own analyses: of the open documents, and of the last few files read from disk. */
export class Library {
  private readonly open = new Map<string, { snapshot: Snapshot; reading: Reading }>();
  private recent: { key: string; source: Source }[] = [];

  update(uri: string, snapshot: Snapshot | null): void {
    if (snapshot) this.open.set(uri, { snapshot, reading: this.open.get(uri)?.reading ?? new Reading() });
    else this.open.delete(uri);
  }

  isOpen(uri: string): boolean {
    return this.open.has(uri);
  }

  async sourceOf(uri: string, progress: Progress): Promise<Source> {
    const document = this.open.get(uri);
    if (document) return whole(document.reading.of(document.snapshot));
    const { scheme, fsPath } = URI.parse(uri);
    if (scheme !== 'file') return whole(failure('This document is closed, or holds no option chain.'));
    try {
      return this.diskFile(fsPath, await assumptionsFor(fsPath), progress);
    } catch (error) {
      if (error instanceof InputError) return whole(error.unreadable ?? failure(error.message));
      throw error;
    }
  }

  private diskFile(file: string, assumptions: Assumptions, progress: Progress): Source {
    const { size, mtimeMs } = onFile(file, () => fs.statSync(file));
    const key = JSON.stringify([file, size, mtimeMs, assumptions]);
    const entry = this.recent.find((each) => each.key === key) ?? {
      key,
      source:
        size <= LARGEST_SHARED_BYTES
          ? whole(openChainFile(file, assumptions))
          : inParts(file, assumptions, progress),
    };
    this.recent = unique([entry, ...this.recent]).slice(0, FILES_KEPT);
    return entry.source;
  }
}

function whole(analysis: Result<Analysis>): Source {
  return { dates: null, analysisAt: () => analysis };
}

function inParts(file: string, assumptions: Assumptions, progress: Progress): Source {
  const batches = indexDates(file, assumptions, progress);
  let held: { batch: Batch; analysis: Result<Analysis> } | undefined;
  return {
    dates: batches.flatMap((batch) => batch.dates),
    analysisAt: (date) => {
      const batch =
        batches.find(({ dates }) => dates.some((each) => each === date)) ?? batches[batches.length - 1];
      if (held?.batch !== batch) held = { batch, analysis: readBatch(file, batch, assumptions) };
      return held.analysis;
    },
  };
}
