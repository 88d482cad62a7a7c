// Fitting every date is the slow part of a study, so its result is kept until a file or a fit option changes.
import fs from 'node:fs';
import { URI } from 'vscode-uri';
import type { Analysis } from '../../core/analysis/analysis';
import { unique } from '../../core/common/collections';
import { isFailure, type Result } from '../../core/common/result';
import { digest } from '../../core/studies/history/digest/digest';
import type { DateDigest } from '../../core/studies/history/digest/types';
import type { DigestOptions } from '../../core/studies/history/options';
import { assumptionsFor } from '../../io/chain-file';
import { chainFilesIn, digestFiles } from '../../io/history-files';
import { InputError, onFile } from '../../io/input-error';
import type { JobContext } from '../worker/context';
import { nameOf } from './request';

interface Digested {
  /** By the address of each file. */
  readonly digests: ReadonlyMap<string, readonly DateDigest[]>;
  readonly notes: readonly string[];
}

const ofDocuments = new WeakMap<Analysis, { key: string; digests: DateDigest[] }>();
let ofDisk: { key: string; digested: Digested } | undefined;

/** Files and folders, less `except`. An open document counts as it is in the editor, saved or not. */
export async function digestAll(
  places: readonly string[],
  except: string | undefined,
  options: DigestOptions,
  job: JobContext,
): Promise<Result<Digested>> {
  const uris = unique(places.flatMap((place) => (job.isOpen(place) ? place : addressesIn(place))));
  const documents = new Map<string, readonly DateDigest[]>();
  const notes: string[] = [];
  const closed: string[] = [];
  for (const uri of uris.filter((candidate) => candidate !== except || uris.length === 1)) {
    const isOnDisk = !job.isOpen(uri) && URI.parse(uri).scheme === 'file';
    const analysis = isOnDisk ? null : await job.analysisOf(uri);
    if (!analysis) closed.push(URI.parse(uri).fsPath);
    else if (!isFailure(analysis)) {
      documents.set(uri, digestDocument(analysis, options, job));
      notes.push(...analysis.notes);
    } else if (uris.length === 1) return analysis;
    else notes.push(`Left out ${nameOf(uri)}: ${analysis.reason}`);
  }
  if (closed.length === 0 && documents.size > 0) return { digests: documents, notes };
  const disk = await digestClosed(closed, options, job, documents.size > 0);
  return { digests: new Map([...disk.digests, ...documents]), notes: [...notes, ...disk.notes] };
}

function addressesIn(place: string): string[] {
  const { scheme, fsPath } = URI.parse(place);
  return scheme === 'file' ? chainFilesIn(fsPath).map((file) => URI.file(file).toString()) : [place];
}

function digestDocument(analysis: Analysis, options: DigestOptions, { progress }: JobContext): DateDigest[] {
  const key = JSON.stringify(options);
  const known = ofDocuments.get(analysis);
  const digests = known?.key === key ? known.digests : digest(analysis, options, progress);
  ofDocuments.set(analysis, { key, digests });
  return digests;
}

/** Files that hold no chain are an error only where there is nothing else to study. */
async function digestClosed(
  files: readonly string[],
  options: DigestOptions,
  { progress }: JobContext,
  hasOthers: boolean,
): Promise<Digested> {
  const versions = [];
  for (const file of files) {
    const { size, mtimeMs } = onFile(file, () => fs.statSync(file));
    versions.push([file, size, mtimeMs, await assumptionsFor(file)]);
  }
  const key = JSON.stringify([versions, options]);
  if (ofDisk?.key === key) return ofDisk.digested;
  try {
    const { digests, notes } = await digestFiles(files, options, {}, progress);
    const byAddress = new Map([...digests].map(([file, dates]) => [URI.file(file).toString(), dates]));
    ofDisk = { key, digested: { digests: byAddress, notes } };
    return ofDisk.digested;
  } catch (error) {
    if (hasOthers && error instanceof InputError)
      return { digests: new Map(), notes: [`Left out ${error.message}`] };
    throw error;
  }
}
