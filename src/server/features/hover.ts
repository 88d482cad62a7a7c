import { MarkupKind, type Hover, type Position } from 'vscode-languageserver';
import type { Analysis } from '../../core/analysis/analysis';
import { explainQuote } from '../../core/analysis/explain-quote';
import { worstFindings } from '../../core/arbitrage/worst';
import { fieldAt } from '../../core/chain/cells';
import type { Quote } from '../../core/chain/types';
import { minBy } from '../../core/common/collections';
import type { ChainDocument } from '../documents';
import { cellRange } from '../ranges';
import type { Server } from '../server';
import { quoteCard } from './quote-card';

export function registerHover({ connection, documents }: Server): void {
  connection.onHover(({ textDocument, position }) =>
    documents.withChain(textDocument.uri, (analysis, document) => hoverAt(analysis, document, position)),
  );
}

function hoverAt(analysis: Analysis, { settings }: ChainDocument, position: Position): Hover | null {
  const { chain } = analysis;
  const line = position.line + 1;
  const field = fieldAt(chain, line, position.character);
  const quote = quoteAt(analysis, line, field);
  if (!quote) return null;
  const value = quoteCard(explainQuote(analysis, quote, settings.fit), (finding) => {
    // Over a squiggle, the editor puts the message above the card itself.
    const { shown } = worstFindings(analysis.check().findings, settings.maxFindings);
    return finding.field === field && shown.includes(finding);
  });
  return { contents: { kind: MarkupKind.Markdown, value }, range: cellRange(chain, line, field) };
}

/** In a wide row, the quote whose cells are nearest. A strike column in between divides calls from puts. */
function quoteAt(analysis: Analysis, line: number, field: number): Quote | undefined {
  const quotes = analysis.quotesAt(line);
  const cellsOf = ({ fields: { bid, ask, price, volatility } }: Quote): number[] =>
    [bid, ask, price, volatility].filter((cell) => cell !== null);
  return minBy(quotes, (quote) => {
    const nearest = minBy(cellsOf(quote), (cell) => Math.abs(cell - field)) ?? quote.fields.strike;
    const isAcrossStrike = (nearest - quote.fields.strike) * (field - quote.fields.strike) < 0;
    return Math.abs(nearest - field) + (isAcrossStrike ? Number.MAX_SAFE_INTEGER / 2 : 0);
  });
}
