import fs from 'node:fs';
import path from 'node:path';
import { ASSUMPTIONS_FILE_NAME } from '../core/assumptions/types';

/** The nearest `.smilescope.json` at or above a chain's folder. Finding none loads no parser. */
export function findAssumptionsFile(chainPath: string): string | null {
  for (let folder = path.dirname(path.resolve(chainPath)); ; folder = path.dirname(folder)) {
    const candidate = path.join(folder, ASSUMPTIONS_FILE_NAME);
    if (fs.existsSync(candidate)) return candidate;
    if (folder === path.dirname(folder)) return null;
  }
}
