import { describe, expect, it } from 'vitest';
import { fitSlice } from '../../../src/core/density/fit';
import { selectSide } from '../../../src/core/density/selection/side';
import { fitted, pricedSlice, quotedSlice, range, zimbelmanSlice } from './slices';

const names = (observations) => observations.map(({ type, strike }) => `${strike} ${type}`);
const droppedStrikes = (fit) => fit.dropped.map(({ quote }) => quote.strike);

describe('the side', () => {
  const strikes = [90, 100, 110];

  it('is out of the money by default', () => {
    expect(names(selectSide(quotedSlice({ strikes })))).toEqual(['90 put', '100 call', '110 call']);
  });

  it('lets an in-the-money quote stand in where a strike has no other', () => {
    const callsOnly = quotedSlice({ strikes, types: ['call'] });
    expect(names(selectSide(callsOnly))).toEqual(['90 call', '100 call', '110 call']);
    expect(fitSlice(callsOnly, { side: 'puts' })).toEqual({ reason: 'This expiry has no usable puts.' });
  });

  it('gives a published method no quote without a bid', () => {
    const rows = ['80,20,20.4,0,0.1', '90,10.5,10.9,0.6,0.8', '100,3.9,4.1,3.9,4.1', '110,0.9,1,10.8,11.2'];
    const priced = pricedSlice(['strike,call_bid,call_ask,put_bid,put_ask', ...rows].join('\n'));
    const fit = fitted(priced, { method: 'shimko' });
    expect(fit.used.map(({ strike }) => strike)).toEqual([90, 100, 110]);
    expect(fit.dropped).toMatchObject([{ quote: { strike: 80 }, why: expect.stringContaining('no bid') }]);
  });
});

describe('the filters', () => {
  const method = 'shimko';

  it('drop low bids, and say so', () => {
    const fit = fitted(quotedSlice({ strikes: range(70, 130, 5) }), { method, minBid: 0.02 });
    expect(droppedStrikes(fit)).toEqual([70, 75, 130]);
    expect(fit.notes).toEqual(['Left out 3 quotes: bid below 0.02.']);
  });

  it('drop all that lies beyond a wide gap', () => {
    const priced = quotedSlice({ strikes: [70, 72, 90, 95, 100, 105, 110, 120] });
    expect(droppedStrikes(fitted(priced, { method, maxStrikeGap: 5 }))).toEqual([70, 72, 120]);
  });

  it('drop quotes with no volume or no open interest', () => {
    const priced = quotedSlice({
      activity: (_type, strike) => ({ 80: '0,5', 82: ',5', 120: '5,0' })[strike] ?? '5,5',
    });
    expect(droppedStrikes(fitted(priced, { method, dropZeroVolume: true }))).toEqual([80, 82]);
    expect(droppedStrikes(fitted(priced, { method, dropZeroOpenInterest: true }))).toEqual([120]);
  });

  it('step aside when a whole column is zero', () => {
    const fit = fitted(quotedSlice({ activity: () => '3,0' }), { method, dropZeroOpenInterest: true });
    expect([fit.dropped, fit.notes]).toEqual([[], [expect.stringContaining('that filter was not applied')]]);
  });

  it('are named when they leave too little', () => {
    expect(fitSlice(quotedSlice(), { method, minBid: 50 }).reason).toContain(
      'Left out 31 quotes: bid below 50.',
    );
  });

  it("are the paper's for figlewski at its own price level, unless turned off", () => {
    const priced = quotedSlice({ forward: 1300, strikes: [1000, ...range(1030, 1800, 5)] });
    const { dropped, used } = fitted(priced, { method: 'figlewski' });
    expect(new Set(dropped.map(({ why }) => why))).toEqual(
      new Set(['bid below 0.05', 'beyond a gap of more than 25 between strikes']),
    );
    expect(used[0].strike).toBe(1030);
    expect(fitted(priced, { method: 'figlewski', minBid: 0, maxStrikeGap: 0 }).dropped).toEqual([]);
  });
});

describe('the crossing forward', () => {
  const options = { method: 'shimko', crossingForward: true };

  it('gives way to a forward that the user gave', () => {
    const { priced } = fitted(zimbelmanSlice({ forward: 1310 }), options);
    expect([priced.forward.value, priced.notes.at(-1)]).toEqual([1310, expect.stringContaining('outranks')]);
  });

  it('says when there is none', () => {
    const callsOnly = quotedSlice({ types: ['call'] });
    const { priced } = fitted({ ...callsOnly, forward: { ...callsOnly.forward, source: 'carry' } }, options);
    expect(priced.notes.at(-1)).toContain('There is no crossing forward');
  });
});
