import type { Book, Tradable } from './book';

/** The call and the put of one strike. Among duplicates, the best of each side. */
export interface Pair {
  readonly strike: number;
  callBid: Tradable;
  callAsk: Tradable;
  putBid: Tradable;
  putAsk: Tradable;
}

export function pairsOf({ call: calls, put: puts }: Book): Pair[] {
  const pairs: Pair[] = [];
  let next = 0;
  let pair: Pair | undefined;
  for (const call of calls) {
    if (pair?.strike === call.strike) {
      if (call.bid > pair.callBid.bid) pair.callBid = call;
      if (call.ask < pair.callAsk.ask) pair.callAsk = call;
      continue;
    }
    while (next < puts.length && puts[next].strike < call.strike) next++;
    if (next === puts.length || puts[next].strike !== call.strike) continue;
    pair = { strike: call.strike, callBid: call, callAsk: call, putBid: puts[next], putAsk: puts[next] };
    for (next++; next < puts.length && puts[next].strike === call.strike; next++) {
      if (puts[next].bid > pair.putBid.bid) pair.putBid = puts[next];
      if (puts[next].ask < pair.putAsk.ask) pair.putAsk = puts[next];
    }
    pairs.push(pair);
  }
  return pairs;
}
