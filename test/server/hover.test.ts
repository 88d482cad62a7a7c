import { expect, test } from 'vitest';
import { escapeMarkdown } from '../../src/server/markdown';
import { BUTTERFLY, CLEAN } from '../support/flat-chain';
import { client, hoverOn, open, useServer } from './support';

useServer();

const hover = async (text, part) => hoverOn((await open(text)).uri, text, part);
const numberAfter = (card, label) => Number(new RegExp(`${label}[ *]*(-?[\\d.]+)`).exec(card)![1]);
const volatilities = (card) =>
  /\| Volatility .*/
    .exec(card)![0]
    .match(/[\d.]+(?=%)/g)!
    .map(Number);

test("a row's hover gives the values of Black's formula", async () => {
  const card = await hover(CLEAN, '7.92');
  expect(card).toContain('**100 call** · expiring 2024-02-29, in 365 days · European');
  // At the money with σ√T = 0.2: d₁ = 0.1, d₂ = -0.1 and φ(d₁) = 0.39695.
  const [bid, mid, ask, fitted] = volatilities(card);
  expect(bid).toBeCloseTo(20 - 0.0456 / 0.39695, 1);
  expect(ask).toBeCloseTo(20 + 0.0544 / 0.39695, 1);
  expect(mid).toBeCloseTo(20, 1);
  expect(fitted).toBeGreaterThan(bid);
  expect(fitted).toBeLessThan(ask);
  expect(numberAfter(card, 'Delta')).toBeCloseTo(0.5398, 2);
  expect(numberAfter(card, 'gamma')).toBeCloseTo(0.01985, 3);
  expect(numberAfter(card, 'vega')).toBeCloseTo(0.39695, 2);
  expect(numberAfter(card, 'theta')).toBeCloseTo(-3.9695 / 365, 3);
  expect(numberAfter(card, 'expiring in the money')).toBeCloseTo(46.02, 0);
  expect(numberAfter(card, 'K/F')).toBe(1);
});

test('in a wide row, it is about the side under the pointer', async () => {
  expect(await hover(CLEAN, '21.24')).toMatch(/^\*\*80 call.*σ in the money/s);
  expect(await hover(CLEAN, '2.11')).toMatch(/^\*\*85 put.*σ out of the money/s);
});

test('it states the finding and its trade, except over the squiggle, where the editor does', async () => {
  expect(await hover(BUTTERFLY, '6.60')).toMatch(
    /\*\*butterfly\*\*: Bid 6.50 .*Sell 2 of these.* other quotes allow/,
  );
  const overSquiggle = await hover(BUTTERFLY, '6.50');
  expect(overSquiggle).not.toContain('Sell 2');
  // The true price is 5.91, and the two neighbours cost 6.18.
  const [low, high] = /allow ([\d.]+) to ([\d.]+)\./.exec(overSquiggle)!.slice(1).map(Number);
  expect([low, 5.91, high, 6.18].toSorted()).toEqual([low, 5.91, high, 6.18]);
});

test('a price that no volatility gives says so', async () => {
  expect(await hover(CLEAN.replace('21.14', '19.00'), '19.00')).toContain('price too low');
});

test('with no dates, volatility is σ√T and there is no vega or theta', async () => {
  const card = await hover(CLEAN.replace(/^[^,]*,[^,]*,/gm, ''), '7.92');
  expect(card).toContain('| σ√T |');
  expect(card).not.toMatch(/vega|theta|NaN/);
});

test('the fit follows the settings, and a wrong one is named', async () => {
  client.settingsFor = () => ({ fit: { method: 'shimko', tails: 'default', lambda: null } });
  expect(await hover(CLEAN, '7.92')).toContain('Fitted (shimko)');
  client.settingsFor = () => ({ fit: { method: 'magic' } });
  expect(await hover(CLEAN, '7.92')).toMatch(/No fit: The method must be .* not magic/);
});

test('text from the file stays text', async () => {
  const text = CLEAN.replace('5.86', '[a](command:x)');
  expect(await hover(text, '5.96')).not.toMatch(/(?<!\\)\]\(command:x/);
  expect(escapeMarkdown('![i](http://x) <b> $(bug) www.x.y a|b')).toBe(
    String.raw`\!\[i\]\(http\://x\) \<b\> \$\(bug\) www\.x.y a\|b`,
  );
});

test('a header says how its column was understood', async () => {
  const text = CLEAN.replace('style', '<i>Desk</i>').replaceAll('european', 'north');
  expect(await hover(text, 'put_ask')).toMatch(
    /^\*\*put\\_ask\*\* → `put_ask`\n\nAsk of the put.*command:smilescope.mapColumns/,
  );
  expect(await hover(text, '<i>')).toMatch(/^\*\*\\<i\\>Desk\\<\/i\\>\*\*\n\nNot read\./);
});
