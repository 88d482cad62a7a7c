import fs from 'node:fs';
import path from 'node:path';
import { onFile } from './input-error';

/**
 * The file is either as it was or wholly new, whatever interrupts. Writing is synchronous, so a signal
 * that has a handler cannot fall between the temporary file and its renaming.
 */
export function writeAtomically(file: string, content: string | Uint8Array | Iterable<Uint8Array>): void {
  onFile(file, () => {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
    // A device or a pipe must be written to, not replaced.
    if (existing && !existing.isFile()) return writeChunks(fs.openSync(file, 'w'), chunks, false);

    const target = existing ? fs.realpathSync(file) : file;
    const temporary = path.join(path.dirname(target), `.${path.basename(target)}.${process.pid}.tmp`);
    try {
      writeChunks(fs.openSync(temporary, 'w', existing?.mode), chunks, true);
      fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  });
}

function writeChunks(descriptor: number, chunks: Iterable<string | Uint8Array>, flush: boolean): void {
  try {
    for (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
    if (flush) fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Whether two paths lead to one file, through links or letter case too. */
export function isSameFile(left: string, right: string): boolean {
  const [a, b] = [left, right].map((file) =>
    onFile(file, () => fs.statSync(file, { throwIfNoEntry: false, bigint: true })),
  );
  return a !== undefined && b !== undefined && a.dev === b.dev && a.ino === b.ino;
}
