import { describe, expect, it } from 'vitest';
import { checkText } from '../../support/arbitrage';
import { changing, plus, soundRows, summaryOf, table, textOf } from './chains';

const STRIKES = [70, 80, 90, 100, 110, 120, 130];
const blamedIn = (rows) => checkText(textOf(rows)).findings.map(({ quote }) => quote.strike);

// Removing a wing can clear such a butterfly too, and with one type there is no parity to choose by.
describe.each(['call', 'put'])('a small fault among %ss alone', (type) => {
  const rows = soundRows({ strikes: STRIKES, types: [type] });

  it.each([1, 2, 3, 4, 5])('is blamed on quote %i when that is too high', (at) => {
    const excess = (rows[at - 1].ask + rows[at + 1].ask) / 2 - rows[at].bid + 0.1;
    expect(blamedIn(changing(rows, type, STRIKES[at], plus(excess)))).toEqual([STRIKES[at]]);
  });

  it.each([2, 3, 4])('is blamed on quote %i when that is too low', (at) => {
    const floor = Math.max(...[-1, 1].map((step) => 2 * rows[at + step].bid - rows[at + 2 * step].ask));
    expect(blamedIn(changing(rows, type, STRIKES[at], plus(floor - rows[at].ask - 0.1)))).toEqual([
      STRIKES[at],
    ]);
  });
});

it.each([
  [['call 95 8.50 8.70', 'call 100 6.60 6.80', 'call 105 3.50 3.70']],
  [['call 90 12.00 12.20', 'call 95 8.50 8.70', 'call 100 6.60 6.80', 'call 105 3.50 3.70']],
])('blames the middle of a butterfly where too few strikes tell: %j', (calls) => {
  expect(summaryOf(checkText(table(...calls)))).toEqual(['error butterfly 100 call']);
});
