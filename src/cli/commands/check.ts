import { findingRecords, type FindingRecord } from '../../core/analysis/finding-record';
import type { Severity } from '../../core/arbitrage/types';
import { worstFindings } from '../../core/arbitrage/worst';
import type { Assumptions } from '../../core/assumptions/types';
import { plural } from '../../core/common/format';
import { sumBy } from '../../core/numeric/averages';
import { readBatches } from '../../io/batches';
import { assumptionsFor } from '../../io/chain-file';
import { InputError } from '../../io/input-error';
import { EXIT, reportFailure } from '../exit';
import { assumptionsFrom, type Flags } from '../options';
import { ListPrinter, type Listing } from '../output';
import { progressOf, tell } from '../terminal';

interface CheckFlags extends Flags {
  readonly all?: boolean;
  readonly hints?: boolean;
}

type FileFinding = FindingRecord & { readonly file: string };

interface Checked {
  readonly findings: readonly FileFinding[];
  readonly notes: readonly string[];
  readonly contracts: number;
  readonly hints: number;
}

const COLUMNS = ['file', 'line', 'column', 'severity', 'code', 'edge', 'message'] as const;

const LISTING: Listing<FileFinding> = {
  key: 'findings',
  columns: COLUMNS,
  cells: (finding) => COLUMNS.map((column) => finding[column]),
  text: (findings) =>
    findings.map((f) => `${f.file}:${f.line}:${f.column}: ${f.severity}: ${f.message} [${f.code}]`),
};

export async function run(files: readonly string[], flags: CheckFlags): Promise<void> {
  const overrides = { ...(await assumptionsFrom(flags)), ...(flags.hints && { hints: true }) };
  const printer = new ListPrinter(flags.format, LISTING);
  const notes: string[] = [];
  const summaries: ({ file: string } & ReturnType<typeof countsOf>)[] = [];
  for (const file of files) {
    try {
      const checked = await checkFile(file, overrides);
      // People read text; a program gets every finding.
      const { shown, note } = worstFindings(
        checked.findings,
        flags.format === 'text' && !flags.all ? undefined : Infinity,
      );
      const counts = countsOf(checked);
      if (counts.errors + counts.warnings > 0) process.exitCode ??= EXIT.found;
      await printer.add(shown);
      const said = note === null ? checked.notes : [...checked.notes, `${note} Add --all to list them.`];
      notes.push(...said.map((text) => (files.length > 1 ? `${file}: ${text}` : text)));
      summaries.push({ file, ...counts });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      reportFailure(error);
    }
  }
  if (summaries.length === 0) return;
  await printer.finish(notes, { files: summaries });
  if (flags.format === 'json') return;
  for (const { file, contracts, errors, warnings, hints } of summaries) {
    const counts = [plural(errors, 'error'), plural(warnings, 'warning'), plural(hints, 'hint')];
    tell(`${file}: ${plural(contracts, 'contract')}, ${counts.join(', ')}`);
  }
}

async function checkFile(file: string, overrides: Assumptions): Promise<Checked> {
  const parts = [];
  for (const analysis of readBatches(file, await assumptionsFor(file, overrides), progressOf(file))) {
    const contracts = sumBy(analysis.market.slices, (slice) => slice.quotes.length);
    parts.push({
      findings: findingRecords(analysis),
      notes: analysis.notes,
      contracts,
      hints: analysis.check().hintCount,
    });
  }
  return {
    findings: parts
      .flatMap((part) => part.findings.map((finding) => ({ file, ...finding })))
      .sort((a, b) => a.line - b.line || a.column - b.column),
    notes: parts.flatMap((part) => part.notes),
    contracts: sumBy(parts, (part) => part.contracts),
    hints: sumBy(parts, (part) => part.hints),
  };
}

function countsOf({
  findings,
  contracts,
  hints,
}: Checked): Record<'contracts' | 'errors' | 'warnings' | 'hints', number> {
  const count = (severity: Severity): number =>
    findings.filter((finding) => finding.severity === severity).length;
  return { contracts, errors: count('error'), warnings: count('warning'), hints };
}
