import { afterAll, beforeAll, beforeEach } from 'vitest';
import { URI } from 'vscode-uri';
import { scratchFolder } from '../support/cli';
import { LanguageClient } from '../support/language-client';

/** The server that the tests of a file share. */
export let client: LanguageClient;

export function useServer() {
  beforeAll(async () => {
    client = await LanguageClient.start();
  });
  beforeEach(() => {
    client.settingsFor = () => ({});
  });
  afterAll(() => client.stop());
}

/** Opens `text` as chain.csv in a new folder that holds `files`. */
export async function open(text, files = {}) {
  const pathOf = scratchFolder(files);
  const uri = URI.file(pathOf('chain.csv')).toString();
  return { uri, pathOf, ...(await client.open(uri, text)) };
}

export const assumptionsFile = (entry) => ({
  '.smilescope.json': JSON.stringify({ version: 1, files: { 'chain.csv': entry } }),
});

/** Where `part` first stands in `text`. */
export function rangeOf(text, part) {
  const before = text.slice(0, text.indexOf(part)).split('\n');
  const start = { line: before.length - 1, character: before.at(-1).length };
  return { start, end: { ...start, character: start.character + part.length } };
}

export const textAt = (text, { start, end }) =>
  text.split('\n')[start.line].slice(start.character, end.character);

export const actionsAt = (uri, range) =>
  client.ask('codeAction', uri, { range, context: { diagnostics: [] } });

export function hoverOn(uri, text, part) {
  const { line, character } = rangeOf(text, part).start;
  return client.hover(uri, line, character + 1);
}
