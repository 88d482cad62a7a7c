import { expect, test } from 'vitest';
import { BUTTERFLY, CLEAN } from '../support/flat-chain';
import { actionsAt, assumptionsFile, client, open, rangeOf, useServer } from './support';

useServer();

async function actionsOn(text, part, files = {}) {
  const { uri } = await open(text, files);
  return { uri, actions: await actionsAt(uri, rangeOf(text, part)) };
}

test.each([
  ['the nearest allowed price', BUTTERFLY, '6.50', /^Move to the nearest allowed price/, false],
  ['a swap of bid and ask', CLEAN.replace('5.86,5.96', '5.96,5.86'), '5.96', /^Swap bid and ask/, true],
  [
    'a slipped decimal point',
    CLEAN.replace('5.86,5.96', '58.60,59.60'),
    '58.60',
    /^Move the decimal point/,
    true,
  ],
])('%s clears the finding', async (_, text, cell, title, isPreferred) => {
  const { uri, actions } = await actionsOn(text, cell);
  expect(actions[0]).toMatchObject({ title: expect.stringMatching(title), isPreferred, kind: 'quickfix' });
  expect((await client.edit(uri, ...actions[0].edit.changes[uri])).diagnostics).toEqual([]);
});

test('ignoring the quote, or turning the rule off, gives assumptions that silence it', async () => {
  const { actions } = await actionsOn(BUTTERFLY, '6.50');
  const commands = actions.filter(({ command }) => command);
  expect(commands.map(({ title }) => title)).toEqual([
    'Ignore this quote (the 105 call)',
    'Turn off the butterfly rule for this file',
  ]);
  for (const { command } of commands) {
    const { diagnostics } = await open(BUTTERFLY, assumptionsFile(command.arguments[1]));
    expect(diagnostics.map(({ code }) => code)).not.toContain('butterfly');
  }
});

test('they are offered anywhere on the line, and on no other', async () => {
  expect((await actionsOn(BUTTERFLY, '10.96')).actions).toHaveLength(3);
  expect((await actionsOn(BUTTERFLY, '4.24')).actions).toEqual([]);
});

test('what is missing has a quick fix that asks for it', async () => {
  const { uri, actions } = await actionsOn(CLEAN.replace(/^[^,]*,/gm, ''), 'expiry');
  expect(actions).toMatchObject([
    { command: { command: 'smilescope.setAssumptions', arguments: [uri, 'date'] } },
  ]);
});

test('a table declared to be a chain, but not understood, offers to map its columns', async () => {
  const { actions } = await actionsOn(
    'who,what\nAnn,tea\nBob,milk\n',
    'who',
    assumptionsFile({ treatAsChain: true }),
  );
  expect(actions).toMatchObject([{ command: { command: 'smilescope.mapColumns' } }]);
});
