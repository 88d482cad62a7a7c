import { describe, expect, it } from 'vitest';
import { Analysis } from '../../../src/core/analysis/analysis';
import { lifeFromDates } from '../../../src/core/market/time-to-expiry';
import { analyse, quotedRows, toCsv } from '../../support/quoted-chain';

const index = { morningSettled: false, expiryTime: null, weekdaysOnly: true, regularHoursOnly: false };
const morning = { ...index, morningSettled: true };
const stock = { ...index, regularHoursOnly: true };
const unknown = { ...index, weekdaysOnly: false };
const life = (date, hours, expiry, schedule) =>
  lifeFromDates({ root: null, date, time: hours === null ? null : 60 * hours, expiry }, schedule);

describe('days to expiry', () => {
  it.each([
    ['bare dates', '2024-03-01', null, '2024-03-15', index, 14],
    ['a morning settlement', '2024-03-01', null, '2024-03-15', morning, 14 - 6.5 / 24],
    ['a time of day', '2024-03-01', 10, '2024-03-01', index, 6 / 24],
    ['a download after the close', '2024-03-01', 19, '2024-03-04', index, 3],
    ['a Sunday download', '2024-03-03', 12, '2024-03-04', index, 3],
    ['a stock before the open', '2024-03-04', 5, '2024-03-08', stock, 7],
    ['an index overnight', '2024-03-04', 4, '2024-03-04', index, 0.5],
    ['a Saturday expiry', '2012-01-31', null, '2012-03-17', index, 45],
    ['a Saturday expiry at an unknown venue', '2012-01-31', null, '2012-03-17', unknown, 46],
    [
      "a venue's own hour, at the weekend",
      '2024-03-02',
      20,
      '2024-03-03',
      { ...unknown, expiryTime: 480 },
      0.5,
    ],
  ])('from %s', (_, date, hours, expiry, schedule, days) => {
    expect(life(date, hours, expiry, schedule).years.value * 365).toBeCloseTo(days, 10);
  });

  it.each([
    ['no date', null, null, '2024-03-15', index, false],
    ['only a month', '2024-03-20', null, '2024-03', index, false],
    ['a past month', '2024-04-01', null, '2024-03', index, true],
    ['the expiry day with no clock', '2024-03-15', null, '2024-03-15', index, false],
    ['the expiry day after the close', '2024-03-15', 17, '2024-03-15', index, true],
    ['the day of a morning settlement', '2024-03-15', null, '2024-03-15', morning, true],
  ])('are unknown with %s', (_, date, hours, expiry, schedule, expired) => {
    expect(life(date, hours, expiry, schedule)).toEqual({ years: null, expired });
  });
});

describe("the user's dates", () => {
  const undated = quotedRows({ days: 73, date: undefined });
  const twoExpiries = [30, 60].flatMap((days) => quotedRows({ days }));

  it('are asked for, and never taken from the calendar', () => {
    const { market } = analyse(undated);
    expect([market.slices[0].years, market.missing[0].assumption]).toEqual([null, 'date']);
  });

  it('supply what the file lacks', () => {
    expect(analyse(undated, { date: '2024-03-01' }).market.slices[0].years.value).toBe(0.2);
    expect(analyse(undated, { days: 36.5 }).market.slices[0].years.value).toBe(0.1);
  });

  it('select among what it has, or list that', () => {
    expect(analyse(twoExpiries, { expiry: '2024-04-30' }).market.slices).toHaveLength(1);
    expect(() => analyse(twoExpiries, { expiry: '2024-04-29' })).toThrow(
      'There are quotes for 2024-03-31 and 2024-04-30',
    );
  });

  it("replace one that only the file's name suggests", () => {
    const text = toCsv(quotedRows({ expiry: undefined }));
    const open = (assumptions) => Analysis.open(text, 'chain-exp-2024-06-21.csv', assumptions);
    expect(open({}).market.slices[0].expiry).toBe('2024-06-21');
    const told = open({ expiry: '2025-03-01' });
    expect(told.market.slices[0].years.value).toBe(1);
    expect(told.notes.join()).toContain('replaces the 2024-06-21');
  });

  it('do not spread one number of days over several expiries', () => {
    const { market, notes } = analyse(twoExpiries, { days: 10 });
    expect(market.slices.map(({ years }) => years.value * 365)).toEqual([30, 60]);
    expect(notes.join()).toMatch(/days given is not used/);
  });
});
