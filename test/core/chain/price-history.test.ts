import { expect, it } from 'vitest';
import { readPriceHistory } from '../../../src/core/chain/price-history';

it.each([
  ['Yahoo', 'Date,Open,Adj Close,Close,Volume\n2024-03-14,1,2,5150.5,9\n2024-03-15,1,2,5117,9'],
  ['yfinance', 'Price,Close,High\nTicker,^GSPC,^GSPC\nDate,,\n2024-03-14,5150.5,6000\n2024-03-15,5117,6000'],
  ['Nasdaq.com, newest first', 'Date,Close/Last,Volume\n03/15/2024,"$5,117.00",9\n03/14/2024,"$5,150.50",9'],
  ['FRED, with a holiday', 'observation_date,SP500\n2024-03-13,.\n2024-03-14,5150.5\n2024-03-15,5117'],
  ['German', '\uFEFFKurse\r\nDatum;Erster;Schlusskurs\r\n14.03.2024;1;5.150,50\r\n15.03.2024;1;5.117,00'],
  ['no header', '20240314\t5150.5\n20240315\t5117'],
  [
    'bars within the day',
    'time,close\n2024-03-14 16:00,5150.5\n2024-03-14 10:00,5000\n2024-03-15 16:00,5117',
  ],
])('reads %s', (_, text) => {
  expect(readPriceHistory(text)).toMatchObject({
    dates: ['2024-03-14', '2024-03-15'],
    closes: [5150.5, 5117],
    rates: null,
  });
});

it('reads a riskless rate in percent', () => {
  expect(readPriceHistory('date,close,DTB3\n2024-03-14,100,5.25\n2024-03-15,101,').rates).toEqual([
    0.0525,
    null,
  ]);
});

it('takes a column map', () => {
  expect(readPriceHistory('day,u,v\n2024-03-14,1.5,2.5', { columns: { close: 'v' } }).closes).toEqual([2.5]);
});

it('notes the rows that it leaves out', () => {
  const { closes, notes } = readPriceHistory('date,close\n2024-03-13,99\n2024-03-14,-100\n2024-03-15,101');
  expect([closes, notes[1]]).toEqual([[99, 101], expect.stringMatching(/1 row .* line 3/)]);
});

it.each([
  ['date,ticker,close\n2024-03-14,A,1.5\n2024-03-14,B,2.5', /Lines 2 and 3 give different prices/],
  ['date,close\n03/04/2024,1.5', /could be 2024-04-03/],
  ['date,u,v\n2024-03-14,1.5,2.5', /No table with/],
  ['date,strike,price\n2024-03-14,100,2.5', /No table with/],
])('refuses what it cannot be sure of (%#)', (text, reason) =>
  expect(readPriceHistory(text).reason).toMatch(reason),
);
