import iconv from 'iconv-lite';
import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { decodeText, detectEncoding, encodeText } from '../../../src/core/chain/decode';
import { quotesOf, refusalOf, SAMPLES } from './support';

const rowsOf = (text) => Papa.parse(text, { delimiter: ',' }).data;
const saved = (rows, config = {}) => Papa.unparse(rows, { newline: '\n', ...config });
const headerAt = (rows) => rows.findIndex((row) => row.some((cell) => /^strike$/i.test(cell)));
const inTable = (change) => (text) => {
  const rows = rowsOf(text);
  return saved([...rows.slice(0, headerAt(rows)), ...change(rows.slice(headerAt(rows)))]);
};
const cells = (change, config) => (text) =>
  saved(
    rowsOf(text).map((row) => row.map(change)),
    config,
  );
const decimals = (change, config) =>
  cells((cell) => (/^-?\d+(\.\d+)?$/.test(cell) ? change(cell) : cell), config);
const dates = (write) =>
  cells((cell) =>
    /^2024-|^Fri Apr/.test(cell)
      ? write(...new Date(`${cell} UTC`).toISOString().slice(0, 10).split('-'))
      : cell,
  );
const localised = (locale, config) => decimals((cell) => Number(cell).toLocaleString(locale), config);

const RESAVINGS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'Windows line ends': (text) => text.replaceAll('\n', '\r\n'),
  'old Mac line ends': (text) => text.replaceAll('\n', '\r'),
  'mixed line ends': (text) =>
    text
      .split('\n')
      .map((line, at) => line + ['\n', '\r\n', '\r\r\n'][at % 3])
      .join(''),
  semicolons: cells((cell) => cell, { delimiter: ';' }),
  tabs: cells((cell) => cell, { delimiter: '\t' }),
  bars: cells((cell) => cell, { delimiter: '|' }),
  "Excel's separator line": (text) => `sep=;\n${saved(rowsOf(text), { delimiter: ';' })}`,
  'every cell quoted': cells((cell) => cell, { quotes: true }),
  'cells kept as text by a formula': (text) => text.replace(/(?<=,)(\d+\.\d+)(?=,)/g, '="$1"'),
  'blanks around delimiters': (text) => text.replace(/,(?! )/g, ' , '),
  'no-break spaces': decimals((cell) => `${cell}\u00A0`),
  capitals: (text) => text.toUpperCase(),
  'the case of every letter swapped': (text) =>
    text.replace(/[a-z]/gi, (letter) => (letter < 'a' ? letter.toLowerCase() : letter.toUpperCase())),
  'decimal commas and semicolons': decimals((cell) => cell.replace('.', ','), { delimiter: ';' }),
  'decimal commas in quotes': decimals((cell) => cell.replace('.', ',')),
  'American grouping': localised('en-US'),
  'German grouping': localised('de-DE', { delimiter: ';' }),
  'French grouping': localised('fr-FR', { delimiter: ';' }),
  'Swiss grouping': localised('de-CH', { delimiter: ';' }),
  'dollar signs': decimals((cell) => (Number(cell) > 0.25 ? `$${cell}` : cell)),
  exponents: decimals((cell) => Number(cell).toExponential().toUpperCase()),
  'full-width digits': decimals((cell) => cell.replace(/\d/g, (digit) => '０１２３４５６７８９'[digit])),
  'American dates': dates((y, m, d) => `${+m}/${+d}/${y}`),
  'British dates': dates((y, m, d) => `${d}/${m}/${y.slice(2)}`),
  'German dates': dates((y, m, d) => `${d}.${m}.${y}`),
  'midnight timestamps': dates((y, m, d) => `${y}-${m}-${d} 00:00:00`),
  'serial numbers': dates((y, m, d) => String(Date.UTC(y, m - 1, d) / 86_400_000 + 25_569)),
  'rows padded to one width': (text) =>
    saved(rowsOf(text).map((row) => Array.from({ length: 25 }, (_, at) => row[at] ?? ''))),
  'a title and a footer': (text) => `My chain\n\n${text}\n\nSource: broker, page 1 of 1\n,,,\n`,
  'a code fence': (text) => `\`\`\`csv\n${text}\n\`\`\``,
  'a row of totals': inTable((rows) => [...rows, rows[1].map((_, at) => (at === 0 ? 'Total' : '6150'))]),
  'a row of units': inTable(([header, ...rows]) => [header, header.map(() => 'USD'), ...rows]),
  'a repeated header and blank lines': inTable((rows) => [
    ...rows.slice(0, 3),
    [''],
    rows[0],
    ...rows.slice(3),
  ]),
  'columns in reverse': inTable((rows) => rows.map((row) => row.toReversed())),
  'an index column': inTable((rows) => rows.map((row, at) => [at === 0 ? '' : at - 1, ...row])),
  'a remark over two lines': inTable((rows) =>
    rows.map((row, at) => [...row, ['note', 'see\nbelow'][at] ?? '']),
  ),
};

const contents = (text) =>
  quotesOf(text)
    .map((quote) => ({ ...quote, line: 0, fields: null }))
    .sort((left, right) => left.strike - right.strike || left.type.localeCompare(right.type));

describe.each(Object.entries(SAMPLES))('the %s sample', (_, clean) => {
  it.each(Object.entries(RESAVINGS))('is the same with %s', (_, resave) => {
    expect(resave(clean)).not.toBe(clean);
    expect(contents(resave(clean))).toEqual(contents(clean));
  });
});

describe('the decimal mark', () => {
  const grouped = 'type;strike;price\ncall;1.000;125\ncall;1.100;75';

  it('is asked for where no value shows it', () => {
    expect(refusalOf(grouped)).toEqual({
      kind: 'ambiguous',
      reason: expect.stringContaining('column "strike", a number such as "1.000" could be 1000 or 1.000'),
      line: 2,
      settledBy: { option: 'decimalMark', choices: ['.', ','] },
    });
    expect(quotesOf(grouped, { decimalMark: ',' })[0].strike).toBe(1000);
  });

  it('is shown by another column, however far down', () => {
    expect(quotesOf(`${grouped}${'\ncall;1.200;50'.repeat(2500)}\ncall;1.300;2,5`)[0].strike).toBe(1000);
  });

  it('is asked about where unquoted commas split the cells', () => {
    expect(refusalOf('type,strike,bid,ask\ncall,95,6,1,6,3\ncall,100,2,5,2,7').reason).toMatch(
      /header has 4 cells but rows have 6/,
    );
  });
});

describe('encodings', () => {
  it.each([
    ['utf-8', true, 'Échéance,strike'],
    ['utf-8', false, 'Échéance,strike'],
    ['utf-16le', true, 'Échéance,strike'],
    ['utf-16be', true, 'Échéance,strike'],
    ['utf-16le', false, 'Échéance,strike'],
    ['windows-1252', false, `strike${'\n1'.repeat(5000)}\nÉchéance`],
    ['windows-1251', false, 'Страйк,цена'],
    ['big5', false, '履約價,結算價'],
    ['gbk', false, '行权价,结算价'],
    ['shift_jis', false, '権利行使価格,終値'],
    ['euc-kr', false, '행사가,종가'],
  ])('%s, marked: %s, is read and written back byte for byte', (name, byteOrderMark, text) => {
    const bytes = new Uint8Array(iconv.encode(text, name, { addBOM: byteOrderMark }));
    expect(decodeText(bytes)).toEqual({ text, encoding: { name, byteOrderMark } });
    expect(encodeText(text, { name, byteOrderMark })).toEqual(bytes);
  });

  it('loses no byte of an unknown code page', () => {
    const bytes = Uint8Array.from({ length: 224 }, (_, at) => 32 + at);
    const { text, encoding } = decodeText(bytes);
    expect(encodeText(text, encoding)).toEqual(bytes);
  });

  it('knows UTF-8 from a head that ends inside a character', () => {
    expect(detectEncoding(new TextEncoder().encode('strike €').slice(0, -1)).name).toBe('utf-8');
  });
});
