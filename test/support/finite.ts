/** Whether plain data is free of NaN and infinities, in its numbers and in its sentences. */
export function hasOnlyFiniteNumbers(value) {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value === 'string') return !/NaN|Infinity|undefined/.test(value);
  return value === null || typeof value !== 'object' || Object.values(value).every(hasOnlyFiniteNumbers);
}
