import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CLI } from '../support/built';
import { scratchFolder, smilescope } from '../support/cli';
import { quotedRows, toCsv } from '../support/quoted-chain';

const SHIMKO = 'media/samples/spx-1991-10-21.csv';
const ZIMBELMAN = 'media/samples/spx-2012-01-31.csv';
const JSON_FORMAT = ['--format', 'json'];
const CHAIN =
  'strike;type;bid;ask\r\n90;call;11,00;11,20\r\n100;call;7,50;7,70\r\n110;call;1,00;1,20\r\n120;call;0,20;0,30\r\n';

describe('quotes', () => {
  it('lists every contract as typed', () => {
    const { status, json } = smilescope(['quotes', SHIMKO, '--root', 'SPX', ...JSON_FORMAT]);
    expect([status, json.schema, json.quotes.length, typeof json.layout]).toEqual([0, 1, 24, 'string']);
    expect(json.quotes[1]).toMatchObject({
      line: 2,
      root: 'SPX',
      date: '1991-10-21',
      expiry: '1991-12-20',
      type: 'put',
      strike: 325,
      bid: null,
      ask: null,
      price: 0.3125,
    });
  });

  it('keeps notes out of CSV', () => {
    const { stdout, stderr } = smilescope(['quotes', SHIMKO, '--format', 'csv']);
    expect(stdout.trimEnd().split('\n')).toHaveLength(25);
    expect(stderr).toMatch(/^note: /);
  });

  it('ends quietly when its reader goes away', async () => {
    const strikes = Array.from({ length: 5000 }, (_, index) => 50 + index / 50);
    const file = scratchFolder({ 'chain.csv': toCsv(quotedRows({ strikes })) })('chain.csv');
    const child = spawn(process.execPath, [CLI, 'quotes', file, ...JSON_FORMAT]);
    const errors = child.stderr.toArray();
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await once(child, 'close')).toEqual([0, null]);
    expect(await errors).toEqual([]);
  });
});

describe('check', () => {
  it('exits 0 on a sound chain, and counts its hints', () => {
    const { status, json } = smilescope(['check', ZIMBELMAN, ...JSON_FORMAT]);
    expect([status, json.findings, json.files[0].hints]).toEqual([0, [], 49]);
  });

  it('exits 1 and points at the cell, with a trade whose gain follows from its legs', () => {
    const file = scratchFolder({ 'chain.csv': CHAIN })('chain.csv');
    const { status, json } = smilescope(['check', file, ...JSON_FORMAT]);
    const [{ legs, edge, ...finding }] = json.findings;
    expect([status, json.findings.length]).toEqual([1, 1]);
    expect(finding).toMatchObject({ file, code: 'butterfly', severity: 'error' });
    expect(edge).toBeCloseTo(2 * 7.5 - 11.2 - 1.2, 10);
    expect(-legs.reduce((cost, leg) => cost + leg.quantity * leg.price, 0)).toBeCloseTo(edge, 10);
    expect(smilescope(['check', file]).stdout).toContain(
      `${file}:${finding.line}:${finding.column}: error: `,
    );
    expect(CHAIN.split('\r\n')[finding.line - 1].slice(finding.column - 1)).toMatch(/^(11,20|7,50|1,20)/);
  });

  it('goes on past a file that it cannot use, and exits 2', () => {
    const { status, stdout, stderr } = smilescope(['check', 'absent.csv', SHIMKO]);
    expect(status).toBe(2);
    expect(stderr).toContain('absent.csv: There is no such file');
    expect(stdout).toContain(`${SHIMKO}:`);
  });
});

describe('fit', () => {
  it("reproduces Shimko's example", () => {
    const terms = '--method shimko --side calls --forward 391.2497 --rate 0.0510336 --at 390'.split(' ');
    const [slice] = smilescope(['fit', SHIMKO, ...terms, ...JSON_FORMAT]).json.slices;
    expect(slice.tails).toBe('lognormal');
    expect(slice.at[0]).toMatchObject({
      density: expect.closeTo(0.018932, 6),
      cdf: expect.closeTo(0.43418, 5),
    });
    expect(slice.moments).toEqual({
      area: expect.closeTo(1, 3),
      mean: expect.closeTo(391.48, 2),
      variance: expect.closeTo(518.8, 1),
      skewness: expect.closeTo(-0.702, 3),
      kurtosis: expect.closeTo(4.62, 2),
    });
  });

  it('lists what it skips, with the reason', () => {
    const rows = [...quotedRows({ days: 90 }), ...quotedRows({ days: 90, expiry: '2024-02-16' })];
    const { status, json } = smilescope([
      'fit',
      scratchFolder({ 'a.csv': toCsv(rows) })('a.csv'),
      ...JSON_FORMAT,
    ]);
    expect([status, json.slices.length]).toEqual([0, 1]);
    expect(json.slices[0].atmVol).toBeCloseTo(0.2, 2);
    expect(json.skipped).toMatchObject([{ expiry: '2024-02-16', reason: expect.stringMatching(/expired/) }]);
  });
});

describe('repair', () => {
  it('changes only the cell, and keeps the encoding and the line ends', () => {
    const inFolder = scratchFolder({ 'in.csv': Buffer.from(`\uFEFF${CHAIN}`, 'utf16le') });
    const { status, json } = smilescope([
      'repair',
      inFolder('in.csv'),
      '-o',
      inFolder('out.csv'),
      ...JSON_FORMAT,
    ]);
    expect([status, json.changes]).toEqual([0, [{ line: 3, column: 10, from: 7.5, to: 6.2 }]]);
    expect(fs.readFileSync(inFolder('out.csv'), 'utf16le')).toBe(`\uFEFF${CHAIN.replace('7,50', '6,20')}`);
    expect(fs.readdirSync(inFolder())).toEqual(['in.csv', 'out.csv']);
  });

  it('writes over its input only when told to', () => {
    const file = scratchFolder({ 'in.csv': CHAIN })('in.csv');
    expect(smilescope(['repair', file, '-o', file]).status).toBe(2);
    expect(fs.readFileSync(file, 'utf8')).toBe(CHAIN);
    expect(smilescope(['repair', file, '--in-place']).status).toBe(0);
    expect(smilescope(['check', file]).status).toBe(0);
  });
});

describe('compare and report', () => {
  it('races every tail of a method', () => {
    const { rows } = smilescope(['compare', ZIMBELMAN, '--method', 'figlewski', ...JSON_FORMAT]).json;
    expect(rows.map(({ tails }) => tails).sort()).toEqual([
      'extend',
      'flat-vol',
      'gev',
      'linear-vol',
      'lognormal',
      'truncated',
    ]);
  });

  it('writes one page that loads nothing', () => {
    const page = scratchFolder()('page.html');
    expect(smilescope(['report', SHIMKO, '-o', page]).status).toBe(0);
    expect(fs.readFileSync(page, 'utf8')).toContain("default-src 'none'");
  });
});

describe('.smilescope.json', () => {
  const undated = toCsv(quotedRows({ days: 73, date: undefined }));
  const withFile = (json) =>
    scratchFolder({ 'data/chain.csv': undated, '.smilescope.json': json })('data/chain.csv');

  it('supplies what the file lacks, and gives way to a flag', () => {
    const file = withFile('{"version": 1, "files": {"data/*.csv": {"date": "2024-03-01"}}}');
    const yearsWith = (...flags) => smilescope(['fit', file, ...flags, ...JSON_FORMAT]).json.slices[0].years;
    expect([yearsWith(), yearsWith('--date', '2024-05-03')]).toEqual([73 / 365, 10 / 365]);
  });

  it('stops the command when it is broken, and says where', () => {
    const { status, stderr } = smilescope(['check', withFile('{"version": 1,\n "files": [}')]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/\.smilescope\.json:2:\d+: /)]);
  });
});

it.each([
  [[], /Usage/],
  [['plot', SHIMKO], /unknown command/],
  [['fit', SHIMKO, '--method', 'magic'], /smooth, shimko/],
  [['fit', SHIMKO, '--rate', '5'], /0\.05 for 5%/],
  [['fit', SHIMKO, '--date', '21/10/1991'], /--date/],
  [['fit', SHIMKO, '--expiry', '1992-01-17'], /There are quotes for 1991-12-20/],
  [['fit', SHIMKO, '--at', '390,x'], /must be a number/],
  [['quotes', SHIMKO, '--columns', 'colour=3'], /colour/],
  [['quotes', 'media'], /is a folder/],
  [['quotes', 'media/icon.png'], /binary/],
  [['quotes', 'LICENSE'], /--columns/],
  [['repair', SHIMKO], /-o OUT/],
])('exits 2 on %j, with the cause', (args, cause) => {
  const { status, stdout, stderr } = smilescope(args);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(cause)]);
});
