import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { decodeText } from '../../src/core/chain/decode';
import { readPriceHistory } from '../../src/core/chain/price-history';
import { readChain } from '../../src/core/chain/read';
import { looksLikeChain } from '../../src/core/chain/sniff';
import { unique } from '../../src/core/common/collections';
import { smilescope } from '../support/cli';
import { corpusPath, hasCorpus } from '../support/corpus';

const manifest = hasCorpus ? JSON.parse(readFileSync(corpusPath('chains/manifest.json'), 'utf8')) : [];
const chains = manifest.filter(({ isChain }) => isChain);
const fileOf = (entry) => corpusPath(`chains/${entry.path}`);
const textOf = (entry) => decodeText(readFileSync(fileOf(entry))).text;
const sniffed = (entry) => looksLikeChain(textOf(entry).slice(0, 4096), path.basename(entry.path));

/** What a user would type for the files that may need a map, by folder or name. */
const COLUMN_MAPS = {
  'bloomberg-omon': 'strike=Strike,symbol=Ticker,bid=Bid,ask=Ask',
  krx: 'strike=ISU_NM,type=RGHT_TP_NM,date=BAS_DD,expiry=EXPIRATION_DATE,price=NXTDD_BAS_PRC',
  taifex: 'strike=strike,type=c_or_p,date=date,expiry=LTD,price=Final_p',
  'cme-settlements': 'strike=strike,type=call_put,date=rec_date,expiry=opt_exp,price=opt_price,root=ccode',
  headerless: 'strike=1,call_bid=2,call_ask=3,put_bid=4,put_ask=5',
  arbitragerepair: 'strike=strike,years=expiry,call=call_fv,forward=forward',
};

function expectFacts(quotes, facts) {
  const { line, type, strike, expiry, bid, ask, price, date, underlying } = facts.probe;
  expect(quotes).toHaveLength(facts.n_contracts);
  const quoted = quotes.filter((quote) => quote.bid > 0 && quote.ask > 0);
  expect(quoted).toHaveLength(facts.n_bid_and_ask_positive);
  expect(quoted.filter((quote) => quote.bid > quote.ask)).toHaveLength(facts.n_crossed);
  expect(
    quotes.find((quote) => quote.line === line && quote.type === type && quote.strike === strike),
  ).toMatchObject({
    ...{ expiry, bid, ask },
    ...(price && { price }),
    ...(date && { date }),
    ...(underlying && { root: underlying }),
  });
  if (expiry) expect(unique(quotes.map((quote) => quote.expiry))).toHaveLength(facts.n_expiries);
  if (Array.isArray(facts.underlying))
    expect(unique(quotes.map(({ root }) => root)).sort()).toEqual(facts.underlying);
  if (facts.valuation_dates) {
    const dates = unique(quotes.map((quote) => quote.date)).sort();
    expect([dates.length, dates[0], dates.at(-1)]).toEqual([
      facts.n_dates,
      facts.valuation_dates[0],
      facts.valuation_dates.at(-1),
    ]);
  }
}

describe.skipIf(!hasCorpus)('the downloads in the manifest', () => {
  it.each(chains)('$path', (entry) => {
    const { status, json } = smilescope(['quotes', fileOf(entry), '--format', 'json']);
    expect(status).toBe(0);
    expectFacts(json.quotes, entry.facts);
    expect(sniffed(entry)).toBe(true);

    const chain = readChain(textOf(entry), { fileName: path.basename(entry.path) });
    expect(chain.badCells).toEqual([]);
    if (entry.facts.spot !== null) expect(chain.quotes[0].spot).toBe(entry.facts.spot);
    const contracts = chain.quotes.map((quote) =>
      [quote.root, quote.date, quote.expiry ?? quote.years, quote.type, quote.strike].join(),
    );
    expect(unique(contracts)).toHaveLength(contracts.length);
  });

  it.each(chains.filter(({ mayNeedColumnMap }) => mayNeedColumnMap))('$path with a column map', (entry) => {
    const [, columns] = Object.entries(COLUMN_MAPS).find(([name]) => entry.path.includes(name));
    const { json } = smilescope(['quotes', fileOf(entry), '--columns', columns, '--format', 'json']);
    expectFacts(json.quotes, entry.facts);
  });

  it.each(manifest.filter(({ isChain }) => !isChain))('$path is no chain', (entry) => {
    expect(smilescope(['quotes', fileOf(entry), '--format', 'json']).status).toBe(2);
    expect(readChain(textOf(entry)).kind).toBe('not-a-chain');
    expect(sniffed(entry)).toBe(false);
  });

  it.each(manifest.filter(({ facts }) => facts.first_date))('$path is a price history', (entry) => {
    const { dates } = readPriceHistory(textOf(entry));
    const { n_data_rows: rows, first_date: first, last_date: last } = entry.facts;
    expect([dates.length, dates[0], dates.at(-1)]).toEqual([rows, first, last]);
  });
});
