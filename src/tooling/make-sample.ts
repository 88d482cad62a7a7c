import fs from 'node:fs';
import { projectPath, script } from './project';
import { sampleChain } from './sample-chain';

script(() => fs.writeFileSync(projectPath('media/samples/synthetic-index.csv'), sampleChain()));
