import fs from 'node:fs';
import type { Assumptions } from '../core/assumptions/types';
import { detectEncoding, encodeText } from '../core/chain/decode';
import type { Progress } from '../core/common/result';
import { LARGEST_READ_WHOLE } from './batches';
import { InputError } from './input-error';
import { runTask } from './run-task';
import type { RepairedPart } from './tasks';
import { describeFile, readBytes, readLineChunks, type TextFile } from './text-file';
import { writeAtomically } from './write-atomically';

export interface RepairedFile extends Omit<RepairedPart, 'lines'> {
  readonly notes: readonly string[];
}

/** Repairs a file of any size into `output`, which may be the file itself. Every other byte stays as it was. */
export async function repairFile(
  file: string,
  output: string,
  assumptions: Assumptions,
  progress?: Progress,
): Promise<RepairedFile> {
  const parts: RepairedPart[] = [];
  const onPart = (part: RepairedPart): void => void parts.push(part);
  const notes = await runTask([{ file, assumptions }], { task: 'repair', input: null, onPart, progress });
  const inFileOrder = <T extends { line: number }>(items: T[]): T[] => items.sort((a, b) => a.line - b.line);
  writeAtomically(output, withLines(asItWasRead(file), inFileOrder(parts.flatMap((part) => part.lines))));
  return {
    changes: inFileOrder(parts.flatMap((part) => part.changes)),
    remaining: inFileOrder(parts.flatMap((part) => part.remaining)),
    notes,
  };
}

/** A file that is read whole has its encoding told from all of it, not only from its start. */
function asItWasRead(file: string): TextFile {
  if (!fs.statSync(file).isFile())
    throw new InputError(`${file}: Only a file on disk can be repaired, not a pipe.`);
  const text = describeFile(file);
  return text.size > LARGEST_READ_WHOLE
    ? text
    : { ...text, encoding: detectEncoding(readBytes(file, [[0, text.size]])) };
}

function* withLines(text: TextFile, edits: RepairedPart['lines']): Generator<Uint8Array> {
  const encode = (line: string): Buffer =>
    Buffer.from(encodeText(line, { ...text.encoding, byteOrderMark: false }));
  let next = 0;
  for (const { lines, firstLine, offsets } of readLineChunks(text)) {
    const bytes = readBytes(text.path, [[offsets[0], offsets[lines.length]]]);
    let copied = 0;
    for (; next < edits.length && edits[next].line < firstLine + lines.length; next++) {
      const { line, from, to } = edits[next];
      const old = encode(from);
      const [start, end] = [line - firstLine, line - firstLine + 1].map(
        (index) => offsets[index] - offsets[0],
      );
      // Searched for, since the first line may start with a byte-order mark.
      const within = bytes.subarray(start, end).indexOf(old);
      if (within < 0)
        throw new InputError(`${text.path}:${line}: The line has changed, or is not in the file's encoding.`);
      yield bytes.subarray(copied, start + within);
      yield encode(to);
      copied = start + within + old.length;
    }
    yield bytes.subarray(copied);
  }
}
