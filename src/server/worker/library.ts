import fs from 'node:fs';
import { URI } from 'vscode-uri';
import { Analysis } from '../../core/analysis/analysis';
import type { Assumptions } from '../../core/assumptions/types';
import { unique } from '../../core/common/collections';
import type { IsoDate } from '../../core/common/dates';
import { plural } from '../../core/common/format';
import { failure, isFailure, type Progress, type Result } from '../../core/common/result';
import { assumptionsFor, openChainFile } from '../../io/chain-file';
import { indexDates, readBatch, type Batch } from '../../io/date-index';
import { InputError, onFile } from '../../io/input-error';
import { Reading, type Snapshot } from '../reading';

/** As large as the documents that the editor hands over. */
const LARGEST_HELD_WHOLE = 50 * 1024 * 1024;
/** A chain and the one that it is compared with. */
const FILES_KEPT = 2;

/** Gives the analysis that holds a date. */
type DiskFile = (date: IsoDate | undefined) => Result<Analysis>;

/** The worker's own analyses: of the open documents, and of the last few files read from disk. */
export class Library {
  private readonly open = new Map<string, { snapshot: Snapshot; reading: Reading }>();
  private recent: { key: string; read: DiskFile }[] = [];

  update(uri: string, snapshot: Snapshot | null): void {
    if (snapshot) this.open.set(uri, { snapshot, reading: this.open.get(uri)?.reading ?? new Reading() });
    else this.open.delete(uri);
  }

  isOpen(uri: string): boolean {
    return this.open.has(uri);
  }

  async analysisOf(uri: string, date: IsoDate | undefined, progress: Progress): Promise<Result<Analysis>> {
    const document = this.open.get(uri);
    if (document) return document.reading.of(document.snapshot);
    const { scheme, fsPath } = URI.parse(uri);
    if (scheme !== 'file') return failure('This document is closed, or holds no option chain.');
    try {
      return this.diskFile(fsPath, await assumptionsFor(fsPath), progress)(date);
    } catch (error) {
      if (error instanceof InputError) return failure(error.message);
      throw error;
    }
  }

  private diskFile(file: string, assumptions: Assumptions, progress: Progress): DiskFile {
    const { size, mtimeMs } = onFile(file, () => fs.statSync(file));
    const key = JSON.stringify([file, size, mtimeMs, assumptions]);
    const entry = this.recent.find((each) => each.key === key) ?? {
      key,
      read: size <= LARGEST_HELD_WHOLE ? whole(file, assumptions) : inParts(file, assumptions, progress),
    };
    this.recent = unique([entry, ...this.recent]).slice(0, FILES_KEPT);
    return entry.read;
  }
}

function whole(file: string, assumptions: Assumptions): DiskFile {
  const { analysis } = openChainFile(file, assumptions);
  return () => analysis;
}

function inParts(file: string, assumptions: Assumptions, progress: Progress): DiskFile {
  const batches = indexDates(file, assumptions, progress);
  const dates = batches.flatMap((batch) => batch.dates);
  let held: { batch: Batch; analysis: Result<Analysis> } | undefined;
  return (date) => {
    const batch =
      batches.find((each) => date !== undefined && each.dates.includes(date)) ?? batches[batches.length - 1];
    if (held?.batch !== batch)
      held = { batch, analysis: withExtent(readBatch(file, batch, assumptions), batch.dates, dates) };
    return held.analysis;
  };
}

/** Says that this is only a part of the file, and how to reach the rest. */
function withExtent(
  part: Result<Analysis>,
  loaded: readonly IsoDate[],
  all: readonly IsoDate[],
): Result<Analysis> {
  if (isFailure(part) || loaded.length === all.length) return part;
  const span = (dates: readonly IsoDate[]): string =>
    unique([dates[0], dates[dates.length - 1]]).join(' to ');
  const note =
    `The file is over 50 MB, so only ${span(loaded)} is loaded of its ${plural(all.length, 'date')} (${span(all)}). ` +
    'To open another, set the valuation date or click it in History.';
  const { chain, fileName, assumptions, market } = part;
  return Analysis.of({ ...chain, notes: [note, ...chain.notes] }, fileName, assumptions, market);
}
