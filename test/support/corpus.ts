import { existsSync } from 'node:fs';
import path from 'node:path';

/** Other people's data lives beside the checkout, never in it. */
const corpusRoot = path.resolve(process.env.SMILESCOPE_CORPUS ?? path.join(__dirname, '../../../shared'));

export const hasCorpus = existsSync(path.join(corpusRoot, 'chains/manifest.json'));

export const corpusPath = (relative) => path.join(corpusRoot, relative);
