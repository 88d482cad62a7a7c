// Distributions of the price over its forward whose density is known without any code under test.
import { normalDensity } from '../../src/core/numeric/normal';

const POINTS = 2001;
const NEGLIGIBLE_DENSITY = 1e-11;

/** Each part is `{ weight, mean, totalVol }`. The means are scaled to a forward of 1. */
export function lognormalMixture(parts) {
  const forward = parts.reduce((sum, { weight, mean }) => sum + weight * mean, 0);
  const centred = parts.map((part) => ({
    ...part,
    at: Math.log(part.mean / forward) - part.totalVol ** 2 / 2,
  }));
  const counted = centred.filter(({ weight }) => weight > 1e-9);
  return tabulate(
    (x) =>
      centred.reduce((sum, p) => sum + (p.weight * normalDensity((x - p.at) / p.totalVol)) / p.totalVol, 0),
    Math.min(...counted.map(({ at, totalVol }) => at - 7 * totalVol)),
    Math.max(...counted.map(({ at, totalVol }) => at + (7 + totalVol) * totalVol)),
  );
}

export const lognormal = (totalVol) => lognormalMixture([{ weight: 1, mean: 1, totalVol }]);

/** Merton (1976): a Poisson mixture of lognormals. */
export function merton({ years, volatility, jumpRate, jumpMean, jumpVol }) {
  let weight = Math.exp(-jumpRate * years);
  return lognormalMixture(
    Array.from({ length: 14 }, (_, jumps) => ({
      weight: jumps === 0 ? weight : (weight *= (jumpRate * years) / jumps),
      mean: Math.exp(jumps * (jumpMean + jumpVol ** 2 / 2)),
      totalVol: Math.sqrt(volatility ** 2 * years + jumps * jumpVol ** 2),
    })),
  );
}

/** Heston (1993) by Fourier inversion; with a `jumpRate`, Bates (1996). */
export function heston(model) {
  const { years, variance, longVariance, jumpRate = 0, jumpMean = 0, jumpVol = 0 } = model;
  const width = Math.sqrt(Math.max(variance, longVariance) * years);
  const jumpReach = jumpRate > 0 ? 2 * Math.abs(jumpMean) + 6 * jumpVol : 0;
  const [low, high] = [-24 * width - jumpReach, 10 * width + jumpReach / 2];
  const step = (2 * Math.PI) / (1.5 * (high - low));
  const waves = [];
  do waves.push(characteristic(model, (waves.length + 0.5) * step));
  while (Math.hypot(...waves.at(-1)) > 1e-12);

  const density = (x) => {
    const [turnCos, turnSin] = [Math.cos(step * x), Math.sin(step * x)];
    let [cos, sin, sum] = [Math.cos((step * x) / 2), Math.sin((step * x) / 2), 0];
    for (const wave of waves) {
      sum += wave[0] * cos + wave[1] * sin;
      const turned = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = turned;
    }
    return (sum * step) / Math.PI;
  };
  return tabulate((x) => Math.max(density(x) - NEGLIGIBLE_DENSITY / width, 0), low, high);
}

const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
const scaled = (a, factor) => [a[0] * factor, a[1] * factor];
const minus = (a, b) => plus(a, scaled(b, -1));
const times = (a, b) => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const over = (a, b) => scaled(times(a, [b[0], -b[1]]), 1 / (b[0] ** 2 + b[1] ** 2));
const exp = (a) => scaled([Math.cos(a[1]), Math.sin(a[1])], Math.exp(a[0]));
const log = (a) => [Math.log(Math.hypot(...a)), Math.atan2(a[1], a[0])];
const ONE = [1, 0];

/** Of the log price, in the form of Albrecher and others (2007), which stays on one branch. */
function characteristic(model, u) {
  const { years, variance, longVariance, reversion, volOfVol, correlation } = model;
  const { jumpRate = 0, jumpMean = 0, jumpVol = 0 } = model;
  const b = [reversion, -correlation * volOfVol * u];
  const d = exp(scaled(log(plus(times(b, b), scaled([u * u, u], volOfVol ** 2))), 0.5));
  const g = over(minus(b, d), plus(b, d));
  const decay = exp(scaled(d, -years));
  const rest = minus(ONE, times(g, decay));
  const level = minus(scaled(minus(b, d), years), scaled(log(over(rest, minus(ONE, g))), 2));
  const start = times(minus(b, d), over(minus(ONE, decay), rest));
  const diffusion = plus(scaled(level, reversion * longVariance), scaled(start, variance));
  const jump = minus(exp([-((jumpVol * u) ** 2) / 2, jumpMean * u]), [
    1,
    u * Math.expm1(jumpMean + jumpVol ** 2 / 2),
  ]);
  return exp(plus(scaled(diffusion, volOfVol ** -2), scaled(jump, jumpRate * years)));
}

/** From the density of the log price: point masses on a fine grid, and what follows from them. */
function tabulate(logDensity, low, high) {
  const step = (high - low) / (POINTS - 1);
  const levels = Array.from({ length: POINTS }, (_, index) => Math.exp(low + index * step));
  const masses = levels.map((level) => step * logDensity(Math.log(level)));
  const densities = masses.map((mass, index) => mass / (step * levels[index]));
  const timeValue = (strike) => {
    const sign = strike < 1 ? -1 : 1;
    let value = 0;
    for (let index = 0; index < POINTS; index++)
      value += masses[index] * Math.max(sign * (levels[index] - strike), 0);
    // The Euler-Maclaurin term for the payoff's kink between two points.
    const offset = (Math.log(strike) - low) / step;
    const share = offset - Math.floor(offset);
    return Math.max(
      value + (strike * step * (masses[Math.round(offset)] ?? 0) * (share * share - share + 1 / 6)) / 2,
      0,
    );
  };
  return {
    levels,
    masses,
    densities,
    price: (type, strike) => timeValue(strike) + Math.max(type === 'call' ? 1 - strike : strike - 1, 0),
    quantile(probability) {
      let rest = probability;
      return levels[masses.findIndex((mass) => (rest -= mass) <= 0)];
    },
  };
}
