// Numbers in prose. Nothing here depends on the machine's locale, so output is the same everywhere.

/** 19670 as "19,670". */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 quote", "1,200 quotes". */
export function plural(count: number, singular: string, several = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : several}`;
}

/** At most `digits` significant digits, without trailing zeros. Whole digits are never rounded away. */
export function formatNumber(value: number, digits = 6): string {
  if (Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e15) return value.toFixed(0);
  return String(Number(value.toPrecision(digits)));
}

/** 0.1234 as "12.3%". */
export function formatPercent(fraction: number, decimals = 1): string {
  return `${(100 * fraction).toFixed(decimals).replace(/^-(?=[0.]+$)/, '')}%`;
}

/** Minutes after midnight as "15:45". */
export function formatTime(minutes: number): string {
  const pad = (part: number): string => String(Math.floor(part)).padStart(2, '0');
  return `${pad(minutes / 60)}:${pad(minutes % 60)}`;
}

/** "a, b and c". */
export function formatList(items: readonly string[], conjunction = 'and'): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items[items.length - 1]}`;
}
