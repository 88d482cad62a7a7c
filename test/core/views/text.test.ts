import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { writeCsv } from '../../../src/core/views/csv';
import { formatValue } from '../../../src/core/views/format-value';
import { parseLevels } from '../../../src/core/views/typed-levels';

test.each([
  [null, {}, '–'],
  [NaN, { format: 'percent' }, '–'],
  [3908.4912, { format: 'price' }, '3908.49'],
  [0.00001234, {}, '1.23e-5'],
  [-0.001, { format: 'fixed' }, '0.00'],
  [0.052, { format: 'change' }, '+5.2%'],
  [0.0001, { format: 'change' }, '0.0%'],
  [0.000123, { format: 'probability' }, '0.012%'],
  [0.9997, { format: 'probability' }, '99.970%'],
  [1e-9, { format: 'probability' }, '<0.0001%'],
  [19_783, { format: 'date' }, '2024-03-01'],
])('%s in %j reads %s', (value, format, text) => {
  expect(formatValue(value, format)).toBe(text);
});

test('CSV keeps numbers whole and disarms formulas', () => {
  expect(writeCsv(['a'], [[-1 / 3, null, '=1+1', ' @x', '-5', 'a;=b']])).toBe(
    `a\n-0.3333333333333333,,'=1+1,' @x,'-5,"a;=b"\n`,
  );
});

test('any text comes back from CSV as one cell that is no formula', () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@ \t\r\n",;a1') });
  fc.assert(
    fc.property(text, (cell) => {
      const [, row] = Papa.parse(writeCsv(['a', 'b'], [[cell, 1]]), { delimiter: ',', newline: '\n' }).data;
      expect([cell, `'${cell}`]).toContain(row[0]);
      expect(row[0]).not.toMatch(/^\s*[=+\-@]/);
      expect(row[1]).toBe('1');
    }),
  );
});

test.each([
  ['95 to 105', [95, 105]],
  ['105 95', [95, 105]],
  ['95-105', [95, 105]],
  ['95 - 105.5', [95, 105.5]],
  ['95, 105', [95, 105]],
  ['-5% +5%', [190, 210]],
  ['-10% -5%', [180, 190]],
  ['-10% 210', [180, 210]],
  ['< 90', [90, 90]],
  ['5%', [210, 210]],
])('"%s" is the range %j', (text, range) => {
  expect(parseLevels(text, 200)).toEqual(range);
});

test.each([
  ['3,800', 'no grouping'],
  ['-5 to 5%', 'below zero'],
  ['', 'one level or two'],
  ['1 2 3', 'one level or two'],
])('"%s" is refused', (text, cause) => {
  expect(parseLevels(text, 200).reason).toContain(cause);
});
