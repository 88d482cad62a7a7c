import path from 'node:path';

export const CLI = path.resolve(__dirname, '../../dist/cli.js');
