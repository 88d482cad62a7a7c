// Runs `check` once, so that the saved bytecode holds the functions that it needs.
import { runBundle } from '../cli/code-cache';
import { projectPath } from './project';

process.argv.splice(2, Infinity, 'check', projectPath('media/samples/spx-2012-01-31.csv'));
process.on('exit', runBundle(projectPath('dist')).saveCache);
