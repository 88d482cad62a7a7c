// A fit that is exactly the distribution its quotes were priced from, so that a study is tested by itself.
import { lognormal } from '../../src/core/density/lognormal';
import { selectSide } from '../../src/core/density/selection/side';
import { evenGrid } from '../../src/core/numeric/grid';
import { analyse, quotedRows, succeed } from './quoted-chain';

export const RATE = 0.04;

export function exactFit(distribution = lognormal(100, 0.2), { days = 365, ...options } = {}) {
  const discount = Math.exp((-RATE * days) / 365);
  const rows = quotedRows({
    days,
    strikes: evenGrid(50, 180, 27),
    halfSpread: 0.01,
    style: 'european',
    price: (type, strike) => discount * distribution[type](strike),
    ...options,
  });
  const analysis = analyse(rows, { forward: distribution.call(0), rate: RATE });
  const priced = succeed(analysis.priced(analysis.market.slices[0]));
  const used = selectSide(priced);
  return {
    priced,
    method: 'smooth',
    tails: 'own',
    distribution,
    parameters: {},
    used,
    dropped: [],
    notes: [],
  };
}

/** A midpoint sum over fine steps of log price, which uses nothing but the density. */
export function bruteMean({ density }, valueAt, [low, high] = [1, 2000], steps = 40_000) {
  const step = Math.log(high / low) / steps;
  let total = 0;
  for (let index = 0; index < steps; index++) {
    const price = low * Math.exp((index + 0.5) * step);
    total += step * price * density(price) * valueAt(price);
  }
  return total;
}
