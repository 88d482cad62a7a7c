import type { Finding, FindingCode, Leg, Severity } from '../arbitrage/types';
import { cellSpan } from '../chain/cells';
import type { Chain, Quote } from '../chain/types';
import { supplyKey } from '../market/selection';
import type { Analysis } from './analysis';

type Contract = Pick<Quote, 'root' | 'date' | 'expiry' | 'years' | 'type' | 'strike'>;

/** A finding as plain data, which keeps nothing of its file alive. Lines and columns count from 1. */
export interface FindingRecord {
  readonly code: FindingCode;
  readonly severity: Severity;
  readonly line: number;
  readonly column: number;
  readonly endColumn: number;
  readonly message: string;
  readonly edge: number | null;
  readonly allowed: Finding['allowed'];
  readonly quote: Contract | null;
  readonly legs: readonly (Contract & Pick<Leg, 'quantity' | 'price'> & { readonly line: number })[];
}

export function findingRecords(analysis: Analysis): FindingRecord[] {
  const contractOf = (quote: Quote): Contract => {
    const { root, date, expiry } = supplyKey(quote, analysis.assumptions);
    return { root, date, expiry, years: quote.years, type: quote.type, strike: quote.strike };
  };
  return analysis.check().findings.map((finding) => ({
    code: finding.code,
    severity: finding.severity,
    ...placeOf(analysis.chain, finding),
    message: finding.message,
    edge: finding.edge,
    allowed: finding.allowed,
    quote: finding.quote && contractOf(finding.quote),
    legs: finding.legs.map(({ quote, quantity, price }) => ({
      line: quote.line,
      ...contractOf(quote),
      quantity,
      price,
    })),
  }));
}

export function placeOf(
  chain: Chain,
  { line, field }: Pick<Finding, 'line' | 'field'>,
): Pick<FindingRecord, 'line' | 'column' | 'endColumn'> {
  const { start, end } = cellSpan(chain, line, field);
  return { line, column: start + 1, endColumn: end + 1 };
}
