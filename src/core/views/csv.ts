import type { Table, Value } from './page';

/** A spreadsheet runs a cell that starts with one of these, even after blanks, or in their full-width forms. */
const STARTS_A_FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
/** Semicolons and tabs too: where they are the list separator, they would start a new cell. */
const NEEDS_QUOTES = /[",;\t\r\n]/;

/** CSV with numbers at full precision, what is unknown left empty, and text that no spreadsheet will run. */
export function writeCsv(header: readonly string[], rows: readonly (readonly Value[])[]): string {
  return [header, ...rows].map((row) => `${row.map(writeCell).join(',')}\n`).join('');
}

export function tableToCsv(table: Table): string {
  return writeCsv(
    table.columns.map((column) => column.title),
    table.rows.map((row) => row.cells),
  );
}

function writeCell(value: Value): string {
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : '';
  if (typeof value !== 'string') return String(value ?? '');
  const text = STARTS_A_FORMULA.test(value) ? `'${value}` : value;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
