import { describe, expect, it } from 'vitest';
import { normalCdf } from '../../../src/core/numeric/normal';
import { describeRange } from '../../../src/core/views/probabilities/range';
import { exactFit } from '../../support/exact-fit';
import { analyse, quotedRows } from '../../support/quoted-chain';
import { blockOf, columnOf, figuresOf, pageOf, textsOf } from '../../support/view-page';

const black = analyse(quotedRows({ halfSpread: 0.01, style: 'european' }));
const page = (state, analysis = black) => pageOf(analysis, { view: 'probabilities', ...state });
const upTo = (strike) => normalCdf(Math.log(strike / 100) / 0.2 + 0.1);
const chanceLabels = (state) => Object.keys(figuresOf(page(state))).slice(0, -3);

describe('the Probabilities page', () => {
  it("gives Black's chances, each with its bounds, and calls them risk-neutral", () => {
    const shown = page({ low: 90, high: 120 });
    expect(figuresOf(shown)).toMatchObject({
      'Below 90': {
        value: expect.closeTo(upTo(90), 2),
        detail: expect.stringMatching(/^bounds .*% to .*%$/),
      },
      'Between 90 and 120': { value: expect.closeTo(upTo(120) - upTo(90), 2) },
      'Above 120': { value: expect.closeTo(1 - upTo(120), 2) },
    });
    expect(textsOf(shown, 'note').join()).toMatch(/risk-neutral/);
  });

  it('shades exactly the range, and stores a dragged one as prices', () => {
    const { series, drag, x } = blockOf(page({ low: 91.5, high: 120, axis: 'deviations' }), 'range');
    expect([series[0].x[0], series[0].x.at(-1)]).toEqual([91.5, 120]);
    expect([drag, x.format]).toEqual([{ low: 'low', high: 'high' }, 'price']);
  });

  it('opens on round levels a standard deviation either side', () => {
    expect(chanceLabels({})).toEqual(['Below 80', 'Between 80 and 120', 'Above 120']);
  });

  it('takes levels in either order, and one that passes the other end as a single level', () => {
    expect(chanceLabels({ low: 120, high: 90 })).toEqual(['Below 90', 'Between 90 and 120', 'Above 120']);
    expect(chanceLabels({ low: 130 })).toEqual(['Below 130', 'Above 130']);
  });

  it('refuses a negative level, and keeps the boxes to mend it in', () => {
    const shown = page({ low: -5 });
    expect([textsOf(shown, 'reason').length, shown.controls[0].value]).toEqual([1, -5]);
  });

  it('marks what lies beyond the quotes', () => {
    const shown = page({ high: 150 });
    expect(figuresOf(shown)['Above 150'].detail).toMatch(/^extrapolated/);
    const starred = columnOf(blockOf(shown, 'percentiles'), 'Below').filter((label) => label.endsWith('*'));
    expect(starred).toEqual(['98% *', '99% *']);
  });

  it('says why single prices have no bounds', () => {
    const rows = quotedRows({ halfSpread: 0 }).map(({ bid, ...row }) => ({
      ...row,
      ask: undefined,
      last: bid,
    }));
    const shown = page({ low: 90 }, analyse(rows));
    expect(figuresOf(shown)['Below 90'].detail).toBeUndefined();
    expect(textsOf(shown, 'note').join()).toMatch(/need bids and asks/);
  });

  it('warns when a method gives a chance that the quotes rule out', () => {
    const volatility = (strike) => 0.2 + 0.05 * Math.tanh((100 - strike) / 15);
    const strikes = Array.from({ length: 81 }, (_, index) => 60 + index);
    const curved = analyse(quotedRows({ volatility, strikes, halfSpread: 0.001, style: 'european' }));
    const warnings = (method) => textsOf(page({ method, low: 100, high: 100 }, curved), 'warning').join();
    expect(warnings('shimko')).toMatch(/below 100 and above 100 is outside what the bids and asks allow/);
    expect(warnings('smooth')).toBe('');
  });
});

describe('a range in words', () => {
  it('is one sentence, for two levels or for one', () => {
    const words = (...levels) => describeRange(exactFit(), ...levels).replace(/ \(bounds [^)]*\)/g, '');
    expect(words(120, 90)).toBe(
      'The risk-neutral chance at expiry is 33.5% below 90, 50.9% between 90 and 120 and 15.6% above 120.',
    );
    expect(words(90)).toBe('The risk-neutral chance at expiry is 33.5% below 90 and 66.5% above 90.');
  });
});
