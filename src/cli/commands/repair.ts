import { placeOf } from '../../core/analysis/finding-record';
import { applyEdits } from '../../core/arbitrage/edits';
import { repairChain } from '../../core/arbitrage/repair';
import { encodeText } from '../../core/chain/decode';
import { plural } from '../../core/common/format';
import { assumptionsFor, openChainFile } from '../../io/chain-file';
import { loadSolver } from '../../io/highs';
import { InputError } from '../../io/input-error';
import { isSameFile, writeAtomically } from '../../io/write-atomically';
import { assumptionsFrom, type Flags } from '../options';
import { ListPrinter, type Listing } from '../output';
import { progressOf, tell } from '../terminal';

interface RepairFlags extends Flags {
  readonly output?: string;
  readonly inPlace?: boolean;
}

const COLUMNS = ['line', 'column', 'from', 'to'] as const;
type ChangeRecord = Record<(typeof COLUMNS)[number], number>;

export async function run([file]: readonly string[], flags: RepairFlags): Promise<void> {
  const output = destination(file, flags);
  const assumptions = await assumptionsFor(file, await assumptionsFrom(flags));
  const { analysis, text, encoding } = openChainFile(file, assumptions);
  const { chain } = analysis;
  const { changes, remaining } = repairChain(chain, assumptions, await loadSolver(), progressOf(file));
  writeAtomically(output, encodeText(applyEdits(text, chain, changes), encoding));

  const printer = new ListPrinter(flags.format, listingFor(file));
  await printer.add(
    changes.map((change) => ({
      line: change.line,
      column: placeOf(chain, change).column,
      from: change.from,
      to: change.to,
    })),
  );
  const unrepaired = remaining.map(
    ({ line, message }) => `No change of price mends line ${line}: ${message}`,
  );
  await printer.finish([...analysis.notes, ...unrepaired]);
  if (flags.format !== 'json') tell(`${output}: written with ${plural(changes.length, 'cell')} changed`);
}

function destination(file: string, { output, inPlace }: RepairFlags): string {
  if (output === undefined && !inPlace) throw new InputError('Say where to write: -o OUT, or --in-place.');
  if (output !== undefined && !inPlace && isSameFile(file, output)) {
    throw new InputError(`${output} is the input. Choose another name, or add --in-place to overwrite it.`);
  }
  return output ?? file;
}

function listingFor(file: string): Listing<ChangeRecord> {
  return {
    key: 'changes',
    columns: COLUMNS,
    cells: (change) => COLUMNS.map((column) => change[column]),
    text: (changes) =>
      changes.map(({ line, column, from, to }) => `${file}:${line}:${column}: ${from} -> ${to}`),
  };
}
