import type { Analysis } from '../../core/analysis/analysis';
import type { Quote } from '../../core/chain/types';
import { formatTime } from '../../core/common/format';
import { allNotes } from '../../core/market/market-notes';
import { isSelected, supplyKey } from '../../core/market/selection';
import { addTallies } from '../../core/market/tally';
import type { Tally } from '../../core/market/types';
import { readBatches } from '../../io/batches';
import { assumptionsFor } from '../../io/chain-file';
import { assumptionsFrom, type Flags } from '../options';
import { alignColumns, ListPrinter, type Listing } from '../output';
import { progressOf } from '../terminal';

const COLUMNS = [
  'line',
  'root',
  'date',
  'time',
  'expiry',
  'years',
  'type',
  'strike',
  'bid',
  'ask',
  'price',
  'volatility',
  'volume',
  'openInterest',
  'spot',
] as const;

type QuoteRecord = Pick<Quote, (typeof COLUMNS)[number]>;

const LISTING: Listing<QuoteRecord> = {
  key: 'quotes',
  columns: COLUMNS,
  cells: (quote) => COLUMNS.map((column) => quote[column]),
  text: (quotes) => {
    const filled = COLUMNS.filter((column) => quotes.some((quote) => quote[column] !== null));
    return alignColumns([filled, ...quotes.map((quote) => filled.map((column) => cellText(quote, column)))]);
  },
};

export async function run([file]: readonly string[], flags: Flags): Promise<void> {
  const assumptions = await assumptionsFor(file, await assumptionsFrom(flags));
  const printer = new ListPrinter(flags.format, LISTING);
  const notes = new Set<string>();
  const tallies: Tally[] = [];
  let layout: string | null = null;
  for (const analysis of readBatches(file, assumptions, progressOf(file))) {
    const { chain } = analysis;
    layout = chain.layout.name;
    tallies.push(analysis.market.tally);
    for (const note of chain.notes) notes.add(note);
    for (const { line, message } of chain.badCells) notes.add(`Line ${line}: ${message}`);
    await printer.add(recordsOf(analysis));
  }
  await printer.finish([...notes, ...allNotes(addTallies(tallies))], { layout });
}

function recordsOf({ chain, assumptions }: Analysis): QuoteRecord[] {
  return chain.quotes
    .filter((quote) => isSelected(quote, assumptions))
    .map((quote) => {
      const { line, years, type, strike, bid, ask, price, volatility, volume, openInterest, spot } = quote;
      return {
        line,
        ...supplyKey(quote, assumptions),
        years,
        type,
        strike,
        bid,
        ask,
        price,
        volatility,
        volume,
        openInterest,
        spot,
      };
    });
}

function cellText(quote: QuoteRecord, column: keyof QuoteRecord): string {
  return column === 'time' && quote.time !== null ? formatTime(quote.time) : String(quote[column] ?? '-');
}
