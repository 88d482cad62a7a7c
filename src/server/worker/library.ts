import fs from 'node:fs';
import { URI } from 'vscode-uri';
import { Analysis } from '../../core/analysis/analysis';
import type { Assumptions } from '../../core/assumptions/types';
import { unique } from '../../core/common/collections';
import type { IsoDate } from '../../core/common/dates';
import { failure, type Progress, type Result } from '../../core/common/result';
import { readBatches } from '../../io/batches';
import { assumptionsFor, openChainFile } from '../../io/chain-file';
import { InputError, onFile } from '../../io/input-error';
import { Reading, type Snapshot } from '../reading';

/** As large as the documents that the editor hands over. */
const LARGEST_HELD_WHOLE = 50 * 1024 * 1024;
/** A chain and the one that it is compared with. */
const FILES_KEPT = 2;

/** The worker's own analyses: of the open documents, and of the last few files read from disk. */
export class Library {
  private readonly open = new Map<string, { snapshot: Snapshot; reading: Reading }>();
  private fromDisk: { key: string; analysis: Result<Analysis> }[] = [];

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
      return this.read(fsPath, await assumptionsFor(fsPath), date, progress);
    } catch (error) {
      if (error instanceof InputError) return failure(error.message);
      throw error;
    }
  }

  private read(
    file: string,
    assumptions: Assumptions,
    date: IsoDate | undefined,
    progress: Progress,
  ): Result<Analysis> {
    const { size, mtimeMs } = onFile(file, () => fs.statSync(file));
    const isWhole = size <= LARGEST_HELD_WHOLE;
    const key = JSON.stringify([file, size, mtimeMs, assumptions, isWhole ? null : date]);
    const known = this.fromDisk.find((entry) => entry.key === key);
    const analysis =
      known?.analysis ??
      (isWhole ? openChainFile(file, assumptions).analysis : partOf(file, assumptions, date, progress));
    this.fromDisk = [{ key, analysis }, ...this.fromDisk.filter((entry) => entry !== known)].slice(
      0,
      FILES_KEPT,
    );
    return analysis;
  }
}

function partOf(
  file: string,
  assumptions: Assumptions,
  date: IsoDate | undefined,
  progress: Progress,
): Result<Analysis> {
  for (const { chain, market, fileName } of readBatches(file, assumptions, progress)) {
    const dates = unique(market.slices.flatMap((slice) => slice.date ?? [])).sort();
    if (date !== undefined && !dates.includes(date)) continue;
    const span = unique([...dates.slice(0, 1), ...dates.slice(-1)]).join(' to ');
    const note = `The file is over 50 MB, so only ${span} is loaded. For another date, use Set Assumptions or Study History.`;
    const notes = dates.length > 0 ? [note, ...chain.notes] : chain.notes;
    return Analysis.of({ ...chain, notes }, fileName, assumptions, market);
  }
  return failure(`${file} has no quotes${date === undefined ? '' : ` of ${date}`}.`);
}
