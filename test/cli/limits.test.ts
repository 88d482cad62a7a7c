import { expect, it } from 'vitest';
import { scratchFolder, smilescope } from '../support/cli';
import { quotedRows, toCsv } from '../support/quoted-chain';

const HEADER = 'type,strike,bid,ask\n';
const underMemoryCap = (command, content) =>
  smilescope([command, scratchFolder({ 'a.csv': content })('a.csv'), '--format', 'json'], {
    env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=160' },
  });

it.each([
  ['an empty file', () => '', /a\.csv/],
  [
    'a binary file',
    () => Buffer.from(Array.from({ length: 1e5 }, (_, index) => (index * 7919) % 251)),
    /binary/,
  ],
  ['a 100 MB line', () => Buffer.alloc(1e8, '1,'), /a\.csv:1: The line is over/],
  [
    'too many strikes',
    () => HEADER + Array.from({ length: 100_001 }, (_, n) => `call,${n + 1},1,2\n`).join(''),
    /over 100,000 quotes/,
  ],
])('refuses %s', (_, content, cause) => {
  const { status, stderr } = underMemoryCap('check', content());
  expect([status, stderr]).toEqual([2, expect.stringMatching(cause)]);
});

it('finds each impossible cell, and fits the rest', () => {
  const faults = [{ ask: '1e308' }, { bid: 'NaN' }, { strike: -75 }, { bid: '"1.5' }];
  const text = toCsv(quotedRows().map((row, index) => ({ ...row, ...faults[index - 4] })));
  const { status, json } = underMemoryCap('check', text);
  expect(status).toBe(1);
  expect(json.findings.map(({ code, line }) => [code, line])).toEqual(
    [6, 7, 8, 9].map((line) => ['bad-cell', line]),
  );
  expect(underMemoryCap('fit', text).json.slices[0].atmVol).toBeCloseTo(0.2, 2);
});
