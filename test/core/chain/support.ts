import { expect } from 'vitest';
import { readChain } from '../../../src/core/chain/read';

/** A document written indented inside a test. */
export const doc = (text) =>
  text.replace(/^\n {2,}/, '').replace(/\n {2,}/g, text.startsWith('\n  ') ? '\n' : '$&');

export function chainOf(text, options = {}) {
  const chain = readChain(doc(text), options);
  expect(chain.reason).toBeUndefined();
  return chain;
}

/** The quotes of a document that has no bad cell. */
export function quotesOf(text, options = {}) {
  const { quotes, badCells } = chainOf(text, options);
  expect(badCells).toEqual([]);
  return quotes;
}

export const refusalOf = (text, options = {}) => readChain(doc(text), options);

/** "call 95 6.1/6.3", or "call 95 6.2" with one price. */
export const brief = ({ type, strike, bid, ask, price }) =>
  `${type} ${strike} ${bid === null && ask === null ? price : `${bid}/${ask}`}`;

/** Strike, call bid and ask, put bid and ask: a small chain around 1,000 that satisfies parity. */
export const ROWS = [
  [900, 102.1, 103.3, 2.25, 2.55],
  [950, 59.4, 60.4, 9.5, 9.9],
  [1000, 27.6, 28.2, 27.5, 28.1],
  [1050, 9.3, 9.7, 59.2, 60.2],
  [1100, 2.15, 2.45, 101.9, 103.1],
  [1150, 0.3, 0.45, 149.8, 151.2],
];

export const BOTH_SIDES = ROWS.flatMap(([strike, callBid, callAsk, putBid, putAsk]) => [
  `call ${strike} ${callBid}/${callAsk}`,
  `put ${strike} ${putBid}/${putAsk}`,
]);

export const occ = (type, strike, root = 'XYZ') =>
  `${root}240419${type[0].toUpperCase()}${String(1000 * strike).padStart(8, '0')}`;

/** A header, then a line for each strike. */
export const wide = (header, lineOf) =>
  [header, ...ROWS.map(([k, cb, ca, pb, pa], index) => lineOf({ k, cb, ca, pb, pa, index }))].join('\n');

/** A header, then a line for each contract. */
export const long = (header, lineOf) =>
  wide(header, ({ k, cb, ca, pb, pa, index }) =>
    [
      lineOf({ type: 'call', letter: 'C', k, bid: cb, ask: ca, index: 2 * index }),
      lineOf({ type: 'put', letter: 'P', k, bid: pb, ask: pa, index: 2 * index + 1 }),
    ].join('\n'),
  );

export const SAMPLES = {
  long: long(
    'date,expiry,type,strike,bid,ask',
    ({ type, k, bid, ask }) => `2024-03-05,2024-04-19,${type},${k},${bid},${ask}`,
  ),
  wide: wide(
    'date,expiry,spot,strike,call_bid,call_ask,put_bid,put_ask',
    ({ k, cb, ca, pb, pa }) => `2024-03-05,2024-04-19,1000.25,${k},${cb},${ca},${pb},${pa}`,
  ),
  cboe: wide(
    '\nXYZ Corp,Last: 1000.25,Change:  1.5\n"Date: March 5, 2024 at 3:45 PM EST",Bid: 1000.2,Ask: 1000.3,Size: 1*1\n' +
      'Expiration Date,Calls,Last Sale,Net,Bid,Ask,Volume,IV,Open Interest,Strike,Puts,Last Sale,Net,Bid,Ask,Volume,IV,Open Interest',
    ({ k, cb, ca, pb, pa }) =>
      `Fri Apr 19 2024,${occ('call', k)},0,-0.5,${cb},${ca},3,0.21,1200,${k}.00,${occ('put', k)},${pb},0,${pb},${pa},0,0,7`,
  ),
};
