import type { Column, Grid } from '../table/table';
import { DECIMAL_MARKS, type DecimalMark, type Unreadable } from '../types';
import { MarkEvidence, markEvidence } from '../values/numbers';
import { quoted } from '../values/text';

/** How many cells of a field are of each kind of `MarkEvidence`. */
export type MarkCounts = (field: number, kind: MarkEvidence) => number;

function votedMark(fields: readonly number[], count: MarkCounts): DecimalMark | null {
  const lead = fields.reduce(
    (sum, field) => sum + count(field, MarkEvidence.Point) - count(field, MarkEvidence.Comma),
    0,
  );
  return lead === 0 ? null : lead > 0 ? '.' : ',';
}

/** A lone "12,5" among whole numbers is a typo, unless the rest of the table has decimal commas too. */
const FEWEST_OWN_VOTES = 3;

/** The table's mark, and each field's. A column's own values decide; where they cannot, the other columns' do. */
export function decideDecimalMarks(
  grid: Grid,
  columns: readonly Column[],
  count: MarkCounts,
  given: DecimalMark | undefined,
): { usual: DecimalMark; byField: DecimalMark[] } | Unreadable {
  const usual =
    given ??
    votedMark(
      columns.map(({ field }) => field),
      count,
    ) ??
    markOfOtherColumns(grid) ??
    null;
  const doubtful = usual === null ? columns.find(({ field }) => isDoubtful(grid, field, count)) : undefined;
  if (doubtful) return ambiguity(grid, doubtful);
  const byField = grid.headers.map((_, field) => {
    const votes = count(field, MarkEvidence.Point) + count(field, MarkEvidence.Comma);
    return (
      (given === undefined && votes >= FEWEST_OWN_VOTES ? votedMark([field], count) : null) ?? usual ?? '.'
    );
  });
  return { usual: usual ?? '.', byField };
}

/** Greeks and changes are not read, but they are written by the same program. */
function markOfOtherColumns(grid: Grid): DecimalMark | null {
  const kinds = grid.rows.flatMap((cells) =>
    cells.filter((cell) => /^-?\d+[.,]\d+%?$/.test(cell)).map(markEvidence),
  );
  return votedMark([0], (_, kind) => kinds.filter((each) => each === kind).length);
}

/** A point is a decimal point unless semicolons show that the file is from a country where it is not. */
function isDoubtful(grid: Grid, field: number, count: MarkCounts): boolean {
  return (
    count(field, MarkEvidence.CommaOrGroup) > 0 ||
    (grid.delimiter === ';' && count(field, MarkEvidence.PointOrGroup) > 0)
  );
}

function ambiguity(grid: Grid, { field, label }: Column): Unreadable {
  const row = grid.rows.findIndex(
    (cells) => markEvidence(cells.at(field) ?? '') >= MarkEvidence.PointOrGroup,
  );
  const example = row < 0 ? '1,250' : grid.rows[row][field];
  const digits = example.replace(/[^\d.,]/g, '');
  return {
    kind: 'ambiguous',
    reason: `In column ${label}, a number such as ${quoted(example)} could be ${digits.replace(/[.,]/, '')} or ${digits.replace(',', '.')}, and no other value shows which is the decimal mark.`,
    line: grid.rowLines[Math.max(row, 0)],
    settledBy: { option: 'decimalMark', choices: DECIMAL_MARKS },
  };
}
