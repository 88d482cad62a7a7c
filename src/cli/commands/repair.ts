import { plural } from '../../core/common/format';
import { assumptionsFor } from '../../io/chain-file';
import { InputError } from '../../io/input-error';
import { repairFile } from '../../io/repair-file';
import { assumptionsFrom, type Flags } from '../options';
import { ListPrinter, refuseToOverwrite, type Listing } from '../output';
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
  const { changes, remaining, notes } = await repairFile(file, output, assumptions, progressOf(file));
  const printer = new ListPrinter(flags.format, listingFor(file));
  await printer.add(changes);
  await printer.finish([
    ...notes,
    ...remaining.map(({ line, message }) => `No change of price mends line ${line}: ${message}`),
  ]);
  if (flags.format !== 'json') tell(`${output}: written with ${plural(changes.length, 'cell')} changed`);
}

function destination(file: string, { output, inPlace }: RepairFlags): string {
  if (output === undefined && !inPlace) throw new InputError('Say where to write: -o OUT, or --in-place.');
  if (output !== undefined && !inPlace)
    refuseToOverwrite([file], output, ', or add --in-place to overwrite it');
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
