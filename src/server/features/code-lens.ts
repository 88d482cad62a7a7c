import { Command, Range, type CodeLens } from 'vscode-languageserver';
import type { Analysis } from '../../core/analysis/analysis';
import { formatNumber, formatPercent, plural } from '../../core/common/format';
import { isFailure } from '../../core/common/result';
import type { Slice } from '../../core/market/types';
import type { Server } from '../server';
import { sliceName, volatilityName } from '../wording';

interface LensData {
  readonly uri: string;
  readonly sliceId: string;
}

export function registerCodeLens({ connection, documents }: Server): void {
  connection.onCodeLens(({ textDocument: { uri } }) =>
    documents.withChain(uri, ({ market }, { settings }) =>
      settings.codeLens ? market.slices.flatMap((slice) => lensesOf(uri, slice)) : [],
    ),
  );
  // Pricing a slice is the costly part, so it waits until the lens scrolls into view.
  connection.onCodeLensResolve(async (lens) => {
    const { uri, sliceId } = lens.data as LensData;
    const title = await documents.withChain(uri, (analysis) => {
      const slice = analysis.market.slices.find(({ id }) => id === sliceId);
      return slice && summaryOf(analysis, slice);
    });
    return { ...lens, command: Command.create(title ?? '…', '') };
  });
}

function lensesOf(uri: string, { id, quotes, expired }: Slice): CodeLens[] {
  const range = Range.create(quotes[0].line - 1, 0, quotes[0].line - 1, 0);
  const summary = { range, data: { uri, sliceId: id } satisfies LensData };
  const plot = { range, command: Command.create('Plot', 'smilescope.showDistribution', uri, id) };
  return expired ? [summary] : [summary, plot];
}

function summaryOf(analysis: Analysis, slice: Slice): string {
  // "$(" would start an icon.
  const name = sliceName(slice).replaceAll('$(', '$ (');
  if (slice.expired) return `${name} · expired`;
  const quotes = new Set(slice.quotes);
  const findings = analysis.check().findings.filter(({ quote }) => quote && quotes.has(quote)).length;
  return [
    name,
    ...levelsOf(analysis, slice),
    findings > 0 ? plural(findings, 'finding') : 'no findings',
  ].join(' · ');
}

function levelsOf(analysis: Analysis, slice: Slice): string[] {
  const priced = analysis.priced(slice);
  if (isFailure(priced)) return [];
  const { forward, years, atmTotalVol } = priced;
  return [
    `forward ${formatNumber(forward.value)}${forward.source === 'guess' ? ' (guessed)' : ''}`,
    `ATM ${volatilityName(years)} ${formatPercent(atmTotalVol / Math.sqrt(years ?? 1))}`,
  ];
}
