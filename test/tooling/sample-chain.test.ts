import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Analysis } from '../../src/core/analysis/analysis';
import { projectPath } from '../../src/tooling/project';
import { sampleChain } from '../../src/tooling/sample-chain';

const shipped = (name) => fs.readFileSync(projectPath('media/samples', name), 'utf8');
const findingsIn = (text) => Analysis.open(text).check().findings;

describe('the synthetic sample', () => {
  it('ships as the script writes it', () => {
    expect(shipped('synthetic-index.csv')).toBe(sampleChain());
  });

  it('is clean before the faults are planted', () => {
    expect(findingsIn(sampleChain([]))).toEqual([]);
  });

  it('has one finding on each spoiled quote and on no other', () => {
    const sound = sampleChain([]).split('\n');
    const typeAt = (field) => (sound[0].split(',')[field].startsWith('call') ? 'call' : 'put');
    const spoiled = sampleChain()
      .split('\n')
      .flatMap((row, index) => {
        const field = row.split(',').findIndex((cell, at) => cell !== sound[index].split(',')[at]);
        return field < 0 ? [] : [[index + 1, typeAt(field)]];
      });
    expect(spoiled).toHaveLength(6);
    expect(findingsIn(sampleChain()).map(({ line, field }) => [line, typeAt(field)])).toEqual(spoiled);
  });

  it('gives the findings that its README lists', () => {
    const listed = [...shipped('README.md').matchAll(/^\| (\d+) .*`([a-z-]+)` +\|$/gm)];
    expect(findingsIn(sampleChain()).map(({ line, code }) => [line, code])).toEqual(
      listed.map(([, line, code]) => [Number(line), code]),
    );
  });
});
