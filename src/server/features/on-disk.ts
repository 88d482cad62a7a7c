// Jobs for a file that the editor does not hand over. They stream it, as the command line does.
import { Range, type Diagnostic } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import type { FindingRecord } from '../../core/analysis/finding-record';
import { mergeAssumptions } from '../../core/assumptions/resolve';
import type { Assumptions } from '../../core/assumptions/types';
import { assumptionsFor } from '../../io/chain-file';
import { checkFile, type Counts } from '../../io/check-file';
import { repairFile } from '../../io/repair-file';
import { findingDiagnostic } from '../finding-diagnostic';
import { settingsFrom, type Settings } from '../settings';
import { describeOrder } from '../wording';
import type { JobContext } from '../worker/context';

interface OnDisk {
  readonly uri: string;
  /** The `smilescope` section. */
  readonly settings: unknown;
}

export async function checkOnDisk(
  { uri, settings: section }: OnDisk,
  { progress }: JobContext,
): Promise<{ diagnostics: Diagnostic[]; counts: Counts; more: number }> {
  const [file, settings] = [URI.parse(uri).fsPath, settingsFrom(section)];
  const { findings, counts, more } = await checkFile(
    file,
    await assumptionsOf(file, settings),
    settings.maxFindings,
    progress,
  );
  return { diagnostics: findings.map((finding) => diagnosticOf(uri, finding)), counts, more };
}

export async function repairOnDisk(
  { uri, settings, output }: OnDisk & { readonly output: string },
  { progress }: JobContext,
): Promise<{ changes: number; remaining: number }> {
  const file = URI.parse(uri).fsPath;
  const { changes, remaining } = await repairFile(
    file,
    output,
    await assumptionsOf(file, settingsFrom(settings)),
    progress,
  );
  return { changes: changes.length, remaining: remaining.length };
}

async function assumptionsOf(file: string, { defaults }: Settings): Promise<Assumptions> {
  return mergeAssumptions(defaults, await assumptionsFor(file));
}

function diagnosticOf(uri: string, finding: FindingRecord): Diagnostic {
  const { line, column, endColumn, legs, quote } = finding;
  return {
    ...findingDiagnostic(finding, Range.create(line - 1, column - 1, line - 1, endColumn - 1)),
    relatedInformation: legs.map((leg) => ({
      location: { uri, range: Range.create(leg.line - 1, 0, leg.line - 1, 0) },
      message: describeOrder(leg, quote),
    })),
  };
}
