import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dayNumber } from '../../src/core/common/dates';
import { heightAt, reaching, yRangeOver } from '../../webview-ui/charts/ranges';
import { ticksOf } from '../../webview-ui/charts/ticks';

const labels = (axis, range, room = 5) => ticksOf(axis, range, room).map(({ label }) => label);

test('ticks are round, and as short as tells them apart', () => {
  expect(labels({ format: 'percent' }, [0.18, 0.62])).toEqual(['20%', '30%', '40%', '50%', '60%']);
  expect(labels({ format: 'change' }, [-0.006, 0.006], 3)).toEqual(['-0.5%', '0.0%', '+0.5%']);
  expect(labels({}, [61, 137], 3)).toEqual(['80', '100', '120']);
  expect(labels({ log: true }, [5e-7, 2e-3])).toEqual(['1e-6', '1e-5', '0.0001', '0.001']);
  expect(labels({ format: 'date' }, ['2007-03-01', '2010-06-01'].map(dayNumber))).toEqual([
    '2008',
    '2009',
    '2010',
  ]);
  expect(labels({ categories: ['a', 'b', 'c'] }, [-0.5, 2.5])).toEqual(['a', 'b', 'c']);
});

test('at any zoom the ticks are in view, distinct and not too many', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(between(-3, 5), between(-5, 1), fc.constantFrom('price', 'percent'), (size, zoom, format) => {
      const range = [10 ** size, 10 ** size * (1 + 10 ** zoom)];
      const ticks = ticksOf({ format }, range, 6);
      expect(new Set(ticks.map(({ label }) => label)).size).toBe(ticks.length);
      expect(ticks.length).toBeGreaterThanOrEqual(2);
      expect(ticks.length).toBeLessThanOrEqual(7);
      for (const { value } of ticks)
        expect(Math.abs(value - (range[0] + range[1]) / 2)).toBeLessThan(0.51 * (range[1] - range[0]));
    }),
  );
});

test('y follows what is in view, but not a muted outlier', () => {
  const line = { kind: 'line', role: 'main', x: [0, 10], y: [100, 200] };
  const outlier = { kind: 'points', role: 'muted', x: [3], y: [5000] };
  const [low, high] = yRangeOver({}, [line, outlier], [2, 4]);
  expect([Math.round(low), Math.round(high)]).toEqual([119, 141]);
});

test('a log axis is not stretched by a curve that falls to nothing', () => {
  const [low, high] = yRangeOver(
    { log: true },
    [{ kind: 'line', x: [0, 1, 2], y: [1e-40, 0.001, -1] }],
    [0, 2],
  );
  expect(high).toBeLessThan(0.002);
  expect(low).toBeGreaterThan(1e-11);
});

test('a line has no height in a gap or beyond its ends', () => {
  expect([0.5, 1.5, 4].map((x) => heightAt([0, 1, 2, 3], [2, 4, null, 1], x))).toEqual([3, null, null]);
});

test('the range stretches only towards a point that is outside it', () => {
  expect(reaching({}, [10, 20], 15)).toEqual([10, 20]);
  const [low, high] = reaching({}, [10, 20], 2);
  expect([low < 2, high]).toEqual([true, 20]);
});
