import { describe, expect, it } from 'vitest';
import { sumBy } from '../../../src/core/numeric/averages';
import { blackPrice } from '../../../src/core/pricing/black';
import { analyse, quotedRows } from '../../support/quoted-chain';
import { blockOf, columnOf, figuresOf, pageOf, textsOf } from '../../support/view-page';

const rows = quotedRows({ halfSpread: 0.01, style: 'european' });
const black = analyse(rows);
const page = (state, analysis = black) => pageOf(analysis, { view: 'belief', ...state });
const callGain = (shown) => columnOf(blockOf(shown, 'strategies'), 'Buy: belief')[0];
const carriedAsk = blackPrice('call', 100, 100, 0.2) + 0.01 * Math.exp(0.04);

describe('the View page', () => {
  it('opens on an example, and says that it is one', () => {
    expect(textsOf(page({}), 'note')[0]).toMatch(/only an example/);
    expect(textsOf(page({ beliefReturn: 0.02 }), 'note')).toEqual([]);
  });

  it('values a call under the stated mean and volatility', () => {
    const shown = page({ beliefReturn: 0.05, beliefVolatility: 0.3 });
    expect(callGain(shown)).toBeCloseTo(blackPrice('call', 105, 100, 0.3) - carriedAsk, 1);
  });

  it('values it under two scenarios', () => {
    const first = { firstChance: 0.3, firstReturn: -0.2, firstVolatility: 0.15 };
    const shown = page({ belief: 'scenarios', ...first, secondReturn: 0.1, secondVolatility: 0.1 });
    const worth = 0.3 * blackPrice('call', 80, 100, 0.15) + 0.7 * blackPrice('call', 110, 100, 0.1);
    expect(callGain(shown)).toBeCloseTo(worth - carriedAsk, 2);
  });

  it("prices each leg at the file's own bid or ask, and a click goes to that cell", () => {
    const table = blockOf(page({ beliefReturn: -0.05, contractSize: 100, capital: 1e6 }), 'closest-options');
    const legs = table.rows.slice(0, -1);
    expect(legs.length).toBeGreaterThan(1);
    for (const { cells, action } of legs) {
      const [trade, contracts, bid, ask, cost] = cells;
      const row = rows[action.line - 2];
      const isBought = trade.startsWith('Buy');
      expect([trade.replace(/^\w+ /, ''), bid, ask]).toEqual([`${row.strike} ${row.type}`, row.bid, row.ask]);
      expect(Object.keys(row)[action.field]).toBe(isBought ? 'ask' : 'bid');
      expect(cost).toBeCloseTo(100 * contracts * (isBought ? ask : -bid), 4);
    }
    expect(table.rows.at(-1).cells.at(-1)).toBeCloseTo(
      sumBy(legs, ({ cells }) => cells.at(-1)),
      4,
    );
  });

  it('expects a gain under the belief and a loss under the market', () => {
    const figures = figuresOf(page({ beliefVolatility: 0.15 }));
    expect(figures['Gain, your belief'].value).toBeGreaterThan(0);
    expect(figures['Gain, market'].value).toBeLessThan(0);
  });

  it("has nothing to trade when the market's own numbers are typed", () => {
    const shown = page({ beliefReturn: 0, beliefVolatility: 0.2 });
    expect(textsOf(shown, 'note').join()).toMatch(/nothing to trade/);
    expect(blockOf(shown, 'closest-options')).toBeUndefined();
  });

  it('warns when much of the belief lies where the payoff is guarded', () => {
    expect(textsOf(page({ beliefReturn: 0.5 }), 'warning').join()).toMatch(/understates your view/);
  });

  it.each([
    [{ riskAversion: 0 }, 'Risk aversion must be between 0.1 and 1000.'],
    [{ beliefReturn: -1.2 }, 'Return must be between -99% and 1000%.'],
    [{ belief: 'scenarios', firstChance: 1.5 }, 'Chance of A must be between 0% and 100%.'],
  ])('names the box that is out of range: %o', (state, reason) => {
    const shown = page(state);
    expect(textsOf(shown, 'reason')).toEqual([reason]);
    expect(shown.controls.length).toBeGreaterThan(0);
  });
});
