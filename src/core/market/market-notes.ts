// What a market assumed and what it lacks, said once for the whole file.
import type { Assumptions } from '../assumptions/types';
import { groupBy, minBy, unique } from '../common/collections';
import { formatList, formatNumber, formatPercent, plural } from '../common/format';
import { sumBy } from '../numeric/averages';
import type { Missing, Slice } from './types';

const MAX_NAMED = 4;
/** A forward may stand this far from the spot unremarked: at least, and more for each year of carry. */
const USUAL_BASIS = { least: 0.001, perYear: 0.1 };
const STYLE_NAMES = { european: 'European', american: 'American' };

export function marketNotes(slices: readonly Slice[], assumptions: Assumptions): string[] {
  const live = slices.filter((slice) => !slice.expired);
  return [
    ...styleNotes(live),
    ...timeNotes(live),
    ...expiredNote(slices.filter((slice) => slice.expired)),
    ...staleSpotNote(live),
    ...unusedNotes(live, assumptions),
  ];
}

export function missingFrom(slices: readonly Slice[]): Missing[] {
  const live = slices.filter((slice) => !slice.expired);
  const undated = live.filter((slice) => slice.years === null);
  const lacks = (what: string): string =>
    `${what}, so volatilities are not annualised and no rate is implied.`;
  const missing: Missing[] = [];
  if (undated.some((slice) => slice.date === null)) {
    missing.push({ assumption: 'date', message: lacks('The file has no valuation date') });
  }
  if (undated.some((slice) => slice.expiry === null)) {
    missing.push({ assumption: 'expiry', message: lacks('The file has no expiry') });
  } else if (undated.some((slice) => slice.expiry?.length === 'YYYY-MM'.length)) {
    missing.push({ assumption: 'expiry', message: lacks('The file gives only the month of expiry') });
  }
  if (live.length > 0 && live.every((slice) => slice.forward === null)) {
    const assumption = live.some((slice) => slice.spot === null) ? 'spot' : 'rate';
    const message = `No strike has both a call and a put, and there is no ${assumption}, so the forward is only estimated and no price is checked against it.`;
    missing.push({ assumption, message });
  }
  return missing;
}

function styleNotes(live: readonly Slice[]): string[] {
  const byNote = groupBy(live, ({ style, exercisesEarly }) => {
    if (style) return `${STYLE_NAMES[style.value]} exercise, ${style.origin}.`;
    const fitted = exercisesEarly ? 'American, as the prices show early exercise' : 'European';
    return `Exercise style unknown. Findings use only the bounds that hold for both styles; fits take it as ${fitted}.`;
  });
  return [...byNote].map(([note, slices]) => {
    const roots = unique(slices.flatMap((slice) => slice.root ?? []));
    return roots.length === 0 ? note : `${nameSome(roots)}: ${note}`;
  });
}

function timeNotes(live: readonly Slice[]): string[] {
  if (unique(live.map((slice) => `${slice.date} ${slice.time}`)).length > 1) return [];
  const counted = live.filter((slice) => slice.years?.origin.startsWith('from '));
  return [...groupBy(counted, (slice) => slice.years?.origin)].map(([origin, slices], _, all) => {
    const roots = all.length > 1 ? unique(slices.flatMap((slice) => slice.root ?? [])) : [];
    return `Time ${roots.length > 0 ? `for ${nameSome(roots)} ` : ''}runs ${origin}.`;
  });
}

function expiredNote(expired: readonly Slice[]): string[] {
  if (expired.length === 0) return [];
  const contracts = plural(
    sumBy(expired, (slice) => slice.quotes.length),
    'contract',
  );
  const expiries = unique(expired.flatMap((slice) => slice.expiry ?? []));
  const when = expiries.length > 0 ? ` (${nameSome(expiries)})` : '';
  return [`Not checked for arbitrage or fitted: ${contracts} that had expired${when}.`];
}

function staleSpotNote(live: readonly Slice[]): string[] {
  const measured = live.filter((slice) => slice.forward?.source === 'parity' && slice.sharesUnderlying);
  const byTime = groupBy(measured, (slice) => `${slice.date} ${slice.time} ${slice.spot?.value}`);
  const disagreements = [...byTime.values()].flatMap((slices) => {
    const { spot, forward, years } = minBy(slices, (slice) => slice.years?.value ?? Infinity) ?? {};
    if (!spot || !forward || !years) return [];
    const gap = spot.value / forward.value - 1;
    const room =
      USUAL_BASIS.least + USUAL_BASIS.perYear * years.value + (forward.high - forward.low) / forward.value;
    if (Math.abs(gap) <= room) return [];
    const side = `${formatPercent(Math.abs(gap), 2)} ${gap > 0 ? 'above' : 'below'}`;
    return `The stated spot ${formatNumber(spot.value)} is ${side} the nearest forward, ${formatNumber(forward.value)}`;
  });
  if (disagreements.length === 0) return [];
  const more = disagreements.length > 1 ? ` (and at ${plural(disagreements.length - 1, 'other time')})` : '';
  return [`${disagreements[0]}${more}. It may not be of the same moment as the quotes, so parity is used.`];
}

function unusedNotes(live: readonly Slice[], { days, forward, rate }: Assumptions): string[] {
  const several = 'describes one expiry and there are several. Choose an expiry too.';
  const notes: string[] = [];
  if (days !== undefined && live.some((slice) => slice.years?.source !== 'user')) {
    notes.push(`The number of days given is not used: it ${several}`);
  }
  if (forward !== undefined && live.some((slice) => slice.forward?.source !== 'user')) {
    notes.push(`The forward given is not used: it ${several}`);
  }
  if (rate !== undefined && live.some((slice) => slice.years === null)) {
    notes.push('The rate given is not used where there is no time to expiry.');
  }
  return notes;
}

function nameSome(names: readonly string[]): string {
  if (names.length <= MAX_NAMED) return formatList(names);
  return `${names.slice(0, MAX_NAMED - 1).join(', ')} and ${names.length - MAX_NAMED + 1} more`;
}
