import { formatNumber, formatPercent } from '../../common/format';
import { momentsOf } from '../../density/summary/moments';
import type { Distribution, Fit } from '../../density/types';
import type { OptimalPayoff } from '../../studies/belief/optimal-payoff';
import { profitAt, type Leg } from '../../studies/belief/position';
import { extrapolationMarks } from '../fit-parts';
import { formatValue } from '../format-value';
import type { Axis, Chart, LineSeries, Mark } from '../page';
import { bodyRange, curvePrices, type PriceAxis } from '../price-axis';

export interface Scene {
  readonly fit: Fit;
  readonly belief: Distribution;
  readonly axis: PriceAxis;
}

export function densityChart(scene: Scene): Chart {
  const { fit, belief, axis } = scene;
  const density = (distribution: Distribution): Pick<LineSeries, 'kind' | 'x' | 'y'> =>
    lineThrough(scene, [], (price) => axis.density(price, distribution.density(price)));
  const [yours, markets] = [belief, fit.distribution].map((side) =>
    formatValue(momentsOf(side).mean, { digits: 5 }),
  );
  return {
    ...frameOf(scene, 'belief-densities'),
    title: "Your belief and the market's",
    description: `Two densities of the price at expiry. Your mean is ${yours}, and the market's ${markets}.`,
    y: { title: axis.densityTitle },
    series: [
      { name: 'Market, risk-neutral', role: 'main', filled: true, ...density(fit.distribution) },
      { name: 'Belief', role: 'second', ...density(belief) },
    ],
    marks: [forwardMark(scene), ...extrapolationMarks(fit, (price) => axis.position(price))],
  };
}

export function payoffChart(
  scene: Scene,
  payoff: OptimalPayoff,
  legs: readonly Leg[],
  capital: number,
): Chart {
  const [low, high] = payoff.trusted;
  const strikes = legs.map(({ contract }) => contract.strike);
  const optimal = lineThrough(scene, payoff.trusted, (price) => payoff.at(price));
  const options = lineThrough(scene, strikes, (price) => profitAt(legs, price) / capital);
  const ends = [low, scene.fit.priced.forward.value, high].map(
    (price) => `${formatPercent(payoff.at(price))} at ${formatNumber(price, 4)}`,
  );
  return {
    ...frameOf(scene, 'belief-payoff'),
    title: 'Profit at expiry',
    description: `The optimal payoff as a share of capital: ${ends.join(', ')}.`,
    caption:
      'Optimal is (belief − market) / market / risk aversion, held flat where the market has too little ' +
      `probability or no quotes. You would expect ${formatPercent(payoff.expectedGain, 2)} from it.`,
    y: { title: 'Share of capital', format: 'change' },
    series: [
      { name: 'Optimal', role: 'second', ...optimal },
      ...(legs.length > 0
        ? [{ name: 'Closest options, after cost', role: 'main', ...options } as const]
        : []),
    ],
    marks: [
      { axis: 'y', at: 0 },
      forwardMark(scene),
      { axis: 'x', from: null, to: scene.axis.position(low), label: 'held flat' },
      { axis: 'x', from: scene.axis.position(high), to: null, label: 'held flat' },
    ],
  };
}

function frameOf(scene: Scene, id: string): Pick<Chart, 'kind' | 'id' | 'link' | 'x'> {
  const { name } = scene.axis;
  return { kind: 'chart', id: `${id}-${name}`, link: `belief-${name}`, x: axisOverBoth(scene) };
}

function axisOverBoth({ belief, axis }: Scene): Axis {
  const ends = [...bodyRange(belief).map((price) => axis.position(price)), ...axis.axis.range];
  return { ...axis.axis, range: [Math.min(...ends), Math.max(...ends)] };
}

function lineThrough(
  { fit, belief, axis }: Scene,
  kinks: readonly number[],
  valueAt: (price: number) => number,
): Pick<LineSeries, 'kind' | 'x' | 'y'> {
  const prices = [...curvePrices(fit.distribution), ...curvePrices(belief), ...kinks].sort((a, b) => a - b);
  return { kind: 'line', x: prices.map((price) => axis.position(price)), y: prices.map(valueAt) };
}

function forwardMark({ fit, axis }: Scene): Mark {
  return { axis: 'x', at: axis.position(fit.priced.forward.value), label: 'forward' };
}
