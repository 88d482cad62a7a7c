import type { Server } from '../server';

/** Quick questions, answered on the main thread so that they never wait behind a fit. */
export function registerPanel({ connection, documents }: Server): void {
  connection.onRequest('smilescope/sliceAt', ({ uri, line }: { uri: string; line: number }) =>
    documents.withChain(uri, (analysis) => {
      const quote = analysis.quotesAt(line).at(0);
      return (quote && analysis.sliceOf(quote)?.id) ?? null;
    }),
  );
}
