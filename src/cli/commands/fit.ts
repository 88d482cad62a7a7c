import type { Analysis } from '../../core/analysis/analysis';
import { formatNumber, formatPercent, formatTime } from '../../core/common/format';
import { isFailure } from '../../core/common/result';
import { sliceRecord, type SliceRecord } from '../../core/density/summary/record';
import type { SliceKey } from '../../core/market/types';
import { formatValue } from '../../core/views/format-value';
import { readBatches } from '../../io/batches';
import { assumptionsFor } from '../../io/chain-file';
import { assumptionsFrom, fitOptionsFrom, type Flags } from '../options';
import { alignColumns, ListPrinter, type Listing } from '../output';
import { progressOf, tell } from '../terminal';

interface FitFlags extends Flags {
  readonly at?: readonly number[];
}

type Skipped = Omit<SliceKey, 'time'> & { readonly years: number | null; readonly reason: string };

const TERMS = [
  'root',
  'date',
  'expiry',
  'years',
  'forward',
  'discount',
  'style',
  'method',
  'tails',
  'atmVol',
  'singleVol',
] as const;
const MOMENTS = ['area', 'mean', 'variance', 'skewness', 'kurtosis'] as const;
const PERCENTILES = ['1', '2', '5', '25', '50', '75', '95', '98', '99'] as const;
const AT_STRIKE = ['call', 'put', 'iv', 'density', 'cdf'] as const;

export async function run([file]: readonly string[], flags: FitFlags): Promise<void> {
  const { at = [], format } = flags;
  const options = fitOptionsFrom(flags);
  const assumptions = await assumptionsFor(file, await assumptionsFrom(flags));
  const printer = new ListPrinter(format, listingFor(at));
  const notes: string[] = [];
  const skipped: Skipped[] = [];
  const progress = progressOf(file);
  const fitBatch = async (analysis: Analysis, share: (part: number) => void): Promise<void> => {
    const { slices } = analysis.market;
    notes.push(...analysis.notes);
    for (const [index, slice] of slices.entries()) {
      share(index / slices.length);
      const fit = analysis.fit(slice, options);
      const { root, date, expiry } = slice;
      if (isFailure(fit))
        skipped.push({ root, date, expiry, years: slice.years?.value ?? null, reason: fit.reason });
      else await printer.add([sliceRecord(fit, at)]);
      // The document's notes are the assumptions made, and with one slice its own are among them.
      if (slices.length === 1 && format !== 'text' && !isFailure(fit))
        notes.push(...fit.priced.notes, ...fit.notes);
    }
  };
  for (const analysis of readBatches(file, assumptions))
    await fitBatch(analysis, (part) => progress(part, 1));
  await printer.finish(notes, { skipped });
  if (format !== 'json') for (const slice of skipped) tell(`skipped: ${nameOf(slice)}: ${slice.reason}`);
}

function listingFor(strikes: readonly number[]): Listing<SliceRecord> {
  return {
    key: 'slices',
    columns: [
      ...TERMS,
      ...MOMENTS,
      ...PERCENTILES.map((percent) => `p${percent}`),
      ...strikes.flatMap((strike) => AT_STRIKE.map((name) => `${name}@${strike}`)),
    ],
    cells: (slice) => [
      ...TERMS.map((name) => slice[name]),
      ...MOMENTS.map((name) => slice.moments[name]),
      ...PERCENTILES.map((percent) => slice.percentiles[percent]),
      ...slice.at.flatMap((point) => AT_STRIKE.map((name) => point[name])),
    ],
    text: (slices) => slices.flatMap(describe),
  };
}

function describe(slice: SliceRecord): string[] {
  const volatility = (annual: number | null, total: number | null): string =>
    annual === null ? `${formatValue(total)} (σ√T)` : formatPercent(annual, 2);
  const used = slice.quotes.filter((quote) => quote.used).length;
  const tails = slice.tails === 'own' ? '' : ` with ${slice.tails} tails`;
  const price = (value: number | null): string => formatValue(value, { format: 'price' });
  const atStrikes = slice.at.map((point) =>
    [point.strike, ...AT_STRIKE.map((name) => point[name])].map(price),
  );
  const details = [
    `Volatility ${volatility(slice.atmVol, slice.atmTotalVol)} at the money, ${volatility(slice.singleVol, slice.singleTotalVol)} from the variance; ${slice.modes.length === 1 ? 'mode' : 'modes'} at ${slice.modes.map(price).join(', ')}`,
    ...alignColumns([
      ['moments', ...MOMENTS],
      ['', ...MOMENTS.map((name) => price(slice.moments[name]))],
    ]),
    ...alignColumns([
      ['percentiles', ...PERCENTILES.map((percent) => `${percent}%`)],
      ['', ...PERCENTILES.map((percent) => price(slice.percentiles[percent]))],
    ]),
    ...(atStrikes.length > 0 ? alignColumns([['strike', ...AT_STRIKE], ...atStrikes]) : []),
    ...slice.notes,
  ];
  return [
    `${nameOf(slice)}: ${slice.method}${tails}, on ${used} of ${slice.quotes.length} quotes`,
    ...details.map((line) => `  ${line}`),
    '',
  ];
}

function nameOf({
  root,
  date,
  expiry,
  years,
  time,
}: Omit<Skipped, 'reason'> & { time?: number | null }): string {
  const parts = [
    root,
    expiry && `expiring ${expiry}`,
    date && `on ${date}`,
    typeof time === 'number' && formatTime(time),
    years !== null && `(${formatNumber(years * 365, 4)} days)`,
  ];
  return parts.filter(Boolean).join(' ') || 'The chain';
}
