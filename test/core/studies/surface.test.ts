import { describe, expect, it } from 'vitest';
import { lognormal } from '../../../src/core/density/lognormal';
import { normalCdf } from '../../../src/core/numeric/normal';
import { evenGrid } from '../../../src/core/numeric/grid';
import { minBy } from '../../../src/core/common/collections';
import { quotedTotalVol } from '../../../src/core/studies/quoted';
import { forwardVolatility, termOf } from '../../../src/core/studies/surface/term';
import { exactFit } from '../../support/exact-fit';

const flat = (days, volatility, options) =>
  termOf(exactFit(lognormal(100, volatility * Math.sqrt(days / 365)), { days, ...options }));

describe('a point on the term structure', () => {
  it('has one volatility and no risk reversal where the smile is flat', () => {
    const term = flat(365, 0.2);
    expect(term.atmTotalVol).toBeCloseTo(0.2, 10);
    expect(term.singleTotalVol).toBeCloseTo(0.2, 10);
    expect(term.riskReversal).toBeCloseTo(0, 8);
  });

  it('finds the risk reversal that a scan of every strike finds', () => {
    const smile = (strike) => 0.2 - 0.001 * (strike - 100);
    const delta = (strike) => normalCdf(Math.log(100 / strike) / smile(strike) + smile(strike) / 2);
    const at = (wanted) => minBy(evenGrid(60, 150, 90_001), (strike) => Math.abs(delta(strike) - wanted));
    const { riskReversal } = termOf(exactFit({ ...lognormal(100, 0.2), drawnTotalVol: smile }));
    expect(riskReversal).toBeCloseTo(smile(at(0.25)) - smile(at(0.75)), 5);
  });

  it('reads nothing from beyond the quotes', () => {
    const term = flat(365, 0.2, { strikes: [95, 100, 105] });
    expect(term.riskReversal).toBeNull();
    expect(term.quotedShare).toBeCloseTo(
      normalCdf(Math.log(1.05) / 0.2 + 0.1) - normalCdf(Math.log(0.95) / 0.2 + 0.1),
      10,
    );
    expect([94, 95, 106].map((strike) => quotedTotalVol(term.fit, strike))).toEqual([
      null,
      expect.closeTo(0.2, 10),
      null,
    ]);
  });
});

describe('forward volatility', () => {
  it('is what the later expiry adds in total variance', () => {
    expect(forwardVolatility(flat(365, 0.2), flat(730, 0.25))).toBeCloseTo(
      Math.sqrt(2 * 0.25 ** 2 - 0.04),
      9,
    );
  });

  it('is unknown where total variance falls, or the underlyings differ', () => {
    expect(forwardVolatility(flat(365, 0.3), flat(730, 0.2))).toBeNull();
    expect(forwardVolatility(flat(365, 0.2, { root: 'VIX' }), flat(730, 0.25, { root: 'VIX' }))).toBeNull();
  });
});
