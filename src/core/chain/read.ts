import type { OptionType } from '../common/option';
import { splitLine } from './fields';
import type { BadCell, Chain, Quote, QuoteFields, ReadOptions, Unreadable } from './types';

function isoDate(text: string): string | null {
  if (/^\d{4}-\d\d-\d\d$/.test(text)) return text;
  const time = Date.parse(`${text} UTC`);
  return text !== '' && Number.isFinite(time) ? new Date(time).toISOString().slice(0, 10) : null;
}

export function readChain(text: string, options: ReadOptions = {}): Chain | Unreadable {
  const lines = text.replace(/^\uFEFF/, '').split(/\r\n|\r|\n/);
  const headerAt = lines.slice(0, 50).findIndex((line) => /(^|,)strike(,|$)/i.test(line));
  if (headerAt < 0) {
    const kind = options.treatAsChain ? 'needs-columns' : 'not-a-chain';
    return { kind, reason: 'No column holds strikes.', line: null };
  }
  const names = splitLine(lines[headerAt], ',').map((name) => name.toLowerCase().replace(/[^a-z]/g, ''));
  const find = (wanted: string[], from = 0): number | null => {
    const at = names.findIndex((name, field) => field >= from && wanted.includes(name));
    return at < 0 ? null : at;
  };
  const strike = names.indexOf('strike');
  const blockOf = (side: OptionType | '', from: number) => ({
    side,
    symbol: find([`${side}s`], from),
    volume: find(['volume', 'vol'], from),
    openInterest: find(['openinterest', 'openint'], from),
    fields: {
      strike,
      bid: find([`${side}bid`, 'bid'], from),
      ask: find([`${side}ask`, 'ask'], from),
      price: find([side || 'price', `${side}price`, 'last', 'lastsale'], from),
      volatility: find(['iv'], from),
    } satisfies QuoteFields,
  });
  const blocks = names.includes('type') ? [blockOf('', 0)] : [blockOf('call', 0), blockOf('put', strike)];
  const title = lines.slice(0, headerAt).join('\n');
  const titleDate = isoDate(/[A-Z][a-z]+ \d\d?,? \d{4}/.exec(title)?.[0] ?? '');
  const titleSpot = /(?:Last: |\),)([\d.]+)/.exec(title);
  const [date, expiry, years, type, spot, forward, rate, style] = [
    ['date'],
    ['expiry', 'expiration', 'expirationdate'],
    ['years'],
    ['type'],
    ['spot'],
    ['forward'],
    ['rate'],
    ['style'],
  ].map((wanted) => find(wanted));
  const quotes: Quote[] = [];
  const badCells: BadCell[] = [];
  const dates = new Map<string, string | null>();
  for (let line = headerAt + 2; line <= lines.length; line++) {
    const cells = splitLine(lines[line - 1], ',');
    const cell = (field: number | null): string => (field === null ? '' : (cells[field] ?? '').trim());
    const number = (field: number | null, signed = false): number | null => {
      if (field === null || cell(field) === '') return null;
      const value = Number(cell(field));
      if (Math.abs(value) < 1e12 && (signed || value >= 0)) return value;
      badCells.push({ line, field, message: `"${cell(field)}" is not a price.` });
      return null;
    };
    const day = (field: number | null): string | null => {
      if (!dates.has(cell(field))) dates.set(cell(field), isoDate(cell(field)));
      return dates.get(cell(field)) ?? null;
    };
    const level = number(strike);
    if (level === null) continue;
    for (const { side, symbol, fields, volume, openInterest } of blocks) {
      const [bid, ask, price] = [number(fields.bid), number(fields.ask), number(fields.price)];
      if (side && symbol === null && bid === null && ask === null && price === null) continue;
      quotes.push({
        line,
        fields,
        root: symbol === null ? null : cell(symbol).slice(0, -15),
        date: day(date) ?? titleDate,
        time: null,
        expiry: day(expiry),
        years: number(years),
        type: side || (/^c/i.test(cell(type)) ? 'call' : 'put'),
        strike: level,
        bid,
        ask,
        price: price === 0 ? null : price,
        volatility: number(fields.volatility),
        volume: number(volume),
        openInterest: number(openInterest),
        spot: number(spot) ?? (titleSpot ? Number(titleSpot[1]) : null),
        forward: number(forward),
        rate: number(rate, true),
        dividendYield: null,
        discount: null,
        style: cell(style) === '' ? null : /^e/i.test(cell(style)) ? 'european' : 'american',
        settlement: null,
      });
    }
  }
  const priceKind = names.includes('lastsale')
    ? 'last'
    : blocks[0].fields.price === null
      ? null
      : 'unspecified';
  const venue = { style: null, onFutures: false, expiryTime: null };
  const name = blocks.length > 1 ? 'wide table' : 'long table';
  return {
    layout: { name, delimiter: ',', decimalMark: '.', priceKind, premiumUnit: 'currency', venue },
    lines,
    quotes,
    badCells,
    notes: [],
  };
}

export function rereadChain(_previous: Chain, text: string, options: ReadOptions = {}): Chain | Unreadable {
  return readChain(text, options);
}
