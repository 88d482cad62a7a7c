import fc from 'fast-check';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { BUTTERFLY, CLEAN } from '../support/flat-chain';
import { assumptionsFile, client, open, rangeOf, textAt, useServer } from './support';

const [ERROR, WARNING, INFORMATION, HINT] = [1, 2, 3, 4];

useServer();

test('a sound chain has no diagnostics, and its counts are reported', async () => {
  const { diagnostics, summary } = await open(CLEAN);
  expect(diagnostics).toEqual([]);
  expect(summary).toMatchObject({ quotes: 18, expiries: 1, findings: { error: 0, warning: 0 } });
});

test('a finding underlines its cell, lists its other legs and links its code to the manual', async () => {
  const { diagnostics } = await open(BUTTERFLY);
  expect(diagnostics).toMatchObject([
    { code: 'butterfly', severity: ERROR, range: rangeOf(BUTTERFLY, '6.50') },
  ]);
  const [{ relatedInformation, codeDescription }] = diagnostics;
  expect(
    relatedInformation.map(({ location, message }) => [textAt(BUTTERFLY, location.range), message]),
  ).toEqual([
    ['8.02', 'Buy 1 of the 100 call at 8.02'],
    ['4.34', 'Buy 1 of the 110 call at 4.34'],
  ]);
  expect(decodeURIComponent(codeDescription.href)).toBe(
    'command:smilescope.openManual?["findings","butterfly"]',
  );
});

test('ranges count UTF-16 units and skip quotes, with Windows line ends', async () => {
  const text = BUTTERFLY.replace('6.50', '"6.50"')
    .replace(/^date/, 'note,date')
    .replace(/^2023/gm, '📈,2023');
  const { diagnostics } = await open(text.replaceAll('\n', '\r\n'));
  expect(diagnostics.map(({ range }) => textAt(text, range))).toEqual(['6.50']);
});

test('findings come and go with edits, and go when the file closes', async () => {
  const { uri } = await open(CLEAN);
  const range = rangeOf(CLEAN, '5.86');
  expect((await client.edit(uri, { range, newText: '6.86' })).diagnostics).toMatchObject([
    { code: 'crossed' },
  ]);
  expect((await client.edit(uri, { range, newText: '5.86' })).diagnostics).toEqual([]);
  expect((await client.edit(uri, { range, newText: '5.8x' })).diagnostics).toMatchObject([
    { code: 'bad-cell', range },
  ]);
  expect(await client.close(uri)).toEqual({ diagnostics: [], summary: null });
  expect(await client.hover(uri, 3, 35)).toBeNull();
});

test('after any edits, the report is that of the same text opened afresh', async () => {
  const lines = CLEAN.trimEnd().split('\n');
  const edit = fc.record({
    line: fc.nat(lines.length - 1),
    character: fc.nat(54),
    removed: fc.nat(2),
    newText: fc.constantFrom('', '1', '9', '.', ',', 'x', '\n', `\n${lines[3]}`),
  });
  const [edited, fresh] = ['untitled:edited', 'untitled:fresh'];
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 4 }), async (edits) => {
    let text = CLEAN;
    let report = await client.open(edited, text);
    for (const { line, character, removed, newText } of edits) {
      const rows = text.split('\n');
      const [from, to] = [character, character + removed].map((at) => Math.min(at, rows[line].length));
      text = rows.with(line, rows[line].slice(0, from) + newText + rows[line].slice(to)).join('\n');
      report = await client.edit(edited, {
        range: { start: { line, character: from }, end: { line, character: to } },
        newText,
      });
    }
    const expected = await client.open(fresh, text);
    await client.close(edited);
    await client.close(fresh);
    expect(JSON.parse(JSON.stringify(report).replaceAll(edited, fresh))).toEqual(expected);
  });
  await fc.assert(property, { numRuns: 60 });
});

test('a table that is no chain gets nothing', async () => {
  const text = 'date,open,high,low,close\n2024-03-01,10,12,9,11\n2024-03-04,11,13,10,12\n';
  const { uri, diagnostics, summary } = await open(text);
  expect([diagnostics, summary, await client.ask('documentSymbol', uri)]).toEqual([[], null, null]);
});

test('all that is missing is one information diagnostic, and the rest is still checked', async () => {
  const { diagnostics } = await open(BUTTERFLY.replace(/^[^,]*,[^,]*,/gm, ''));
  expect(diagnostics).toMatchObject([
    { severity: INFORMATION, range: { start: { line: 0 } } },
    { code: 'butterfly' },
  ]);
  expect(diagnostics[0].message).toMatch(/no valuation date.*expiry/);
});

test('past the cap, the worst are shown and the rest are counted', async () => {
  client.settingsFor = () => ({ maxFindings: 1 });
  const text = CLEAN.replace('1.14,1.24', '1.25,1.24')
    .replace('4.24,4.34', '4.94,4.34')
    .replace('2.10,2.20', '2.22,2.20');
  const { diagnostics, summary } = await open(text);
  expect(diagnostics).toMatchObject([
    { message: expect.stringContaining('2 more') },
    { range: rangeOf(text, '4.94') },
  ]);
  expect(summary.findings.error).toBe(3);
});

test('a rule takes its severity from the settings of its own folder, and follows them', async () => {
  const first = await open(BUTTERFLY);
  client.settingsFor = (uri) => ({ rules: { butterfly: uri === first.uri ? 'warning' : 'default' } });
  const second = await open(BUTTERFLY);
  const { diagnostics } = await client.notify(first.uri, 'workspace/didChangeConfiguration', {
    settings: null,
  });
  expect([diagnostics[0].severity, second.diagnostics[0].severity]).toEqual([WARNING, ERROR]);
});

test('hints are counted, and listed only when asked for', async () => {
  const text = CLEAN.replace('5.86,5.96', '5.90,6.50');
  expect(await open(text)).toMatchObject({ diagnostics: [], summary: { hiddenHints: 1 } });
  client.settingsFor = () => ({ hints: true });
  expect(await open(text)).toMatchObject({ diagnostics: [{ severity: HINT }], summary: { hiddenHints: 0 } });
});

test('.smilescope.json overrides the settings, and is read again when it changes', async () => {
  client.settingsFor = () => ({ rules: { butterfly: 'hint' } });
  const { uri, pathOf, diagnostics } = await open(
    BUTTERFLY,
    assumptionsFile({ rules: { butterfly: 'warning' } }),
  );
  expect(diagnostics).toMatchObject([{ severity: WARNING }]);
  fs.rmSync(pathOf('.smilescope.json'));
  const after = await client.notify(uri, 'workspace/didChangeWatchedFiles', { changes: [] });
  expect(after.diagnostics).toMatchObject([{ severity: HINT }]);
});

test('a broken .smilescope.json is named, with its fault, in place of the findings', async () => {
  const { diagnostics, summary } = await open(BUTTERFLY, assumptionsFile({ rate: 5 }));
  expect(diagnostics).toMatchObject([{ severity: WARNING }]);
  expect(diagnostics[0].message).toMatch(/\.smilescope\.json:1:\d+: "rate" must be an annual fraction/);
  expect(summary).toHaveProperty('reason');
});

test('an untitled document is told its assumptions, and forgets them when it closes', async () => {
  const uri = 'untitled:Untitled-1';
  await client.open(uri, BUTTERFLY);
  const assumptions = { ignore: [{ type: 'call', strike: 105 }] };
  expect((await client.notify(uri, 'smilescope/assumptions', { uri, assumptions })).diagnostics).toEqual([]);
  await client.close(uri);
  expect((await client.open(uri, BUTTERFLY)).diagnostics).toHaveLength(1);
});

test('a path with a drive letter and spaces keeps its URI', async () => {
  const uri = 'file:///c%3A/My%20Chains/spx%20(1).csv';
  const { diagnostics } = await client.open(uri, BUTTERFLY);
  expect(diagnostics[0].relatedInformation[0].location.uri).toBe(uri);
});
