import type { Unreadable } from '../core/chain/types';

/** Something that the user can put right. The message names the file and the cause. */
export class InputError extends Error {
  constructor(
    message: string,
    /** Set where the reader gave up, so that a front end can say which of its options would help. */
    readonly unreadable?: Unreadable,
  ) {
    super(message);
  }

  static unreadable(file: string, cause: Unreadable): InputError {
    return new InputError(`${file}${cause.line === null ? '' : `:${cause.line}`}: ${cause.reason}`, cause);
  }
}

const SYSTEM_CAUSES: Readonly<Partial<Record<string, string>>> = {
  ENOENT: 'There is no such file or folder.',
  ENOTDIR: 'Part of the path is not a folder.',
  EISDIR: 'It is a folder, not a file.',
  EACCES: 'Permission is denied.',
  EPERM: 'Permission is denied.',
  EROFS: 'The disk is read-only.',
  ENOSPC: 'The disk is full.',
  EBUSY: 'Another program has it open.',
};

/** Runs file-system work, and turns its failures into words. */
export function onFile<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (code === undefined || syscall === undefined) throw error;
    throw new InputError(`${file}: ${SYSTEM_CAUSES[code] ?? message}`);
  }
}
