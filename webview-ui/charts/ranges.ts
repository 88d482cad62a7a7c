// What stretch of each axis to show. The user zooms along x, and y follows what is then in view.
import type { Axis, Chart, Numbers, Range, Series } from '../../src/core/views/page';

const X_PADDING = 0.03;
const Y_PADDING = 0.07;
/** Below this a log axis would spend its height on what can never happen. */
const MOST_DECADES = 7;

export function defaultXRange({ x, series }: Chart): Range {
  if (x.range) return x.range;
  if (x.categories) return categoryRange(x.categories);
  const positions = series.flatMap((one) => (one.kind === 'bars' ? barEdges(one.x) : one.x));
  const hasPoints = series.some((one) => one.kind === 'points');
  return padded(positions, x, hasPoints ? X_PADDING : 0);
}

export function categoryRange(categories: readonly string[]): Range {
  return [-0.5, categories.length - 0.5];
}

/** Error bars and muted points do not count: a worthless option's can be many times the curve's height. */
export function yRangeOver(y: Axis, shown: readonly Series[], [from, to]: Range): Range {
  if (y.categories) return categoryRange(y.categories);
  const valuesIn = (series: Series, values: Numbers): Numbers => {
    const inside = values.filter((_, index) => series.x[index] >= from && series.x[index] <= to);
    return series.kind === 'points'
      ? inside
      : [...inside, ...[from, to].map((x) => heightAt(series.x, values, x))];
  };
  const valuesOf = (series: Series): Numbers =>
    series.kind === 'band'
      ? [...valuesIn(series, series.low), ...valuesIn(series, series.high)]
      : valuesIn(series, series.y);
  const telling = shown.filter(({ kind, role }) => kind !== 'points' || role !== 'muted').flatMap(valuesOf);
  const values = [...(telling.length > 0 ? telling : shown.flatMap(valuesOf)), ...(y.include ?? [])];
  if (y.log) {
    const floor = values.reduce<number>((most, value) => Math.max(most, value ?? 0), 0) / 10 ** MOST_DECADES;
    return padded(
      values.map((value) => (value !== null && value > 0 ? Math.max(value, floor) : null)),
      y,
      Y_PADDING / 2,
    );
  }
  const standsOnZero = shown.some((one) => one.kind === 'bars' || (one.kind === 'line' && one.filled));
  const [low, high] = padded(standsOnZero ? [0, ...values] : values, y, Y_PADDING);
  return [values.every((value) => (value ?? 0) >= 0) ? Math.max(low, 0) : low, high];
}

/** The height of a line at x, or null where there is no line. */
export function heightAt(xs: readonly number[], ys: Numbers, x: number): number | null {
  const right = xs.findIndex((position) => position >= x);
  if (right >= 0 && xs[right] === x) return ys[right];
  if (right <= 0) return null;
  const [before, after] = [ys[right - 1], ys[right]];
  if (before === null || after === null) return null;
  return before + ((after - before) * (x - xs[right - 1])) / (xs[right] - xs[right - 1]);
}

/** The range scaled about its middle, then shifted by a share of its width. */
export function moved(axis: Axis, range: Range, scale: number, shift: number): Range {
  const [low, high] = axis.log ? range.map(Math.log) : range;
  const [middle, half] = [(low + high) / 2 + shift * (high - low), (scale * (high - low)) / 2];
  return axis.log ? [Math.exp(middle - half), Math.exp(middle + half)] : [middle - half, middle + half];
}

/** The range stretched just enough to show x. */
export function reaching(axis: Axis, range: Range, x: number): Range {
  if (x >= range[0] && x <= range[1]) return range;
  const [low, high] = padded([...range, x], axis, X_PADDING);
  return x < range[0] ? [low, range[1]] : [range[0], high];
}

function padded(numbers: Numbers, axis: Axis, padding: number): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of numbers) {
    if (value === null || !Number.isFinite(value) || (axis.log && value <= 0)) continue;
    [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return axis.log ? [0.1, 1] : [0, 1];
  // A flat line's rounding noise is not a shape.
  if (high - low <= 1e-9 * Math.abs(high)) {
    const reach = axis.format === 'date' ? 1 : 0.05 * Math.abs(low) || 1;
    return [low - reach, high + reach];
  }
  return moved(axis, [low, high], 1 + 2 * padding, 0);
}

function barEdges(xs: readonly number[]): number[] {
  const half = xs.length > 1 ? (xs[1] - xs[0]) / 2 : 0.5;
  return xs.flatMap((x) => [x - half, x + half]);
}
