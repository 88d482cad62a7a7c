// Settles calls and puts for the blocks whose cells and headers do not say.
import { unique } from '../../common/collections';
import { formatList } from '../../common/format';
import type { OptionType } from '../../common/option';
import { failure, type Result } from '../../common/result';
import { quoted } from '../values/text';
import type { Reading } from './reading';
import type { Remark } from './remarks';
import type { Survey } from './survey';
import type { Verdict } from './trends';

export interface OptionTypes {
  /** Whether banners or later headers divide the rows into calls and puts. */
  readonly bySection: boolean;
  /** For each block; null where its rows or its header say. */
  readonly byBlock: readonly (OptionType | null)[];
  readonly codes: Reading['typeCodes'];
  readonly notes: readonly string[];
}

const isType = (verdict: Verdict | undefined): verdict is OptionType =>
  verdict === 'call' || verdict === 'put';
const opposite = (type: OptionType): OptionType => (type === 'call' ? 'put' : 'call');

export function settleTypes(
  { table, trends, asides }: Survey,
  remarks: readonly Remark[],
  inName: OptionType | null,
): Result<OptionTypes> {
  const { blocks } = table;
  const none = { bySection: false, byBlock: blocks.map(() => null), codes: blocks.map(() => []), notes: [] };
  const verdicts = trends.map((trend) => trend?.verdicts() ?? []);
  const [first] = blocks;
  const announced = [
    ...remarks.map(({ statement }) => statement.type),
    ...asides.map((aside) => (aside.kind === 'header' ? (aside.rearrangement?.side ?? null) : null)),
  ].filter((type) => type !== null);
  const isOneSided = blocks.length === 1 || first.heading !== null;
  if (isOneSided && !first.type && unique([...announced, first.side ?? announced[0]]).length > 1)
    return { ...none, bySection: true };
  if (trends.every((trend) => trend === null)) return none;

  if (first.type?.isCoded) {
    const codes = verdicts[0].filter((entry): entry is [string, OptionType] => isType(entry[1]));
    const isClear =
      codes.length > 0 &&
      unique(codes.map(([, type]) => type)).length === codes.length &&
      verdicts[0].every(([, verdict]) => verdict !== 'mixed');
    if (!isClear)
      return failure(
        `Column ${first.type.label} tells rows apart, but not as calls and puts, and its role is not known.`,
      );
    const readings = codes.map(([code, type]) => `${quoted(code)} is a ${type}`).sort();
    return {
      ...none,
      codes: blocks.map(() => codes),
      notes: [
        `In column ${first.type.label}, ${formatList(readings)}, going by how the prices move with the strike.`,
      ],
    };
  }

  const found = verdicts.map((each) => each.at(0)?.[1] ?? 'unknown');
  const hinted = announced.at(0) ?? inName;
  const isPriced = (first.bid ?? first.ask ?? first.price) !== null;
  if (found.includes('mixed')) {
    return failure(
      'Prices fall with the strike in some rows and rise in others, and no column is known to say which are calls and which are puts. If none does, put a line "Calls" or "Puts" above each part.',
    );
  }
  if (isOneSided) {
    const shown = unique(found.filter(isType));
    const type = shown.length === 1 ? shown[0] : hinted;
    if (type === null && isPriced)
      return failure(
        'No column is known to say whether these are calls or puts, and there are too few prices to tell. If none does, put a line "Calls" or "Puts" above the table.',
      );
    const why =
      shown.length === 1
        ? `prices ${type === 'call' ? 'fall' : 'rise'} with the strike`
        : 'the title or the name of the file says so';
    const note =
      type === null
        ? 'Each volatility is taken for the out-of-the-money option, or for the call where the forward is not given.'
        : `No column gives the type. These are read as ${type}s, because ${why}.`;
    return { ...none, byBlock: blocks.map(() => type), notes: [note] };
  }

  // Calls are on the left unless the prices show otherwise.
  const byBlock = found.map((verdict, index): OptionType => {
    const partner = found.at(index ^ 1);
    return isType(verdict) ? verdict : isType(partner) ? opposite(partner) : index % 2 === 0 ? 'call' : 'put';
  });
  const series = blocks.map(
    (block, index) =>
      `${byBlock[index]} ${(block.expiry ?? block.term ?? block.date ?? block.symbol)?.field ?? ''}`,
  );
  const hasBanners = remarks.some(({ block, statement }) => block !== null && statement.dates.length > 0);
  if (unique(series).length < series.length && !hasBanners) {
    return failure(
      'The table has several sets of prices for the same options, and it is not known which to read.',
    );
  }
  return {
    ...none,
    byBlock,
    notes: [
      `The price columns are read, from left to right, as ${formatList(byBlock.map((type) => `${type}s`))}.`,
    ],
  };
}
