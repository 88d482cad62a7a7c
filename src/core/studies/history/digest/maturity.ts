// Which expiries stand for a date. `digest` fits the first of each list that will fit, and `study` asks
// again of all that were fitted, so the choice does not depend on how the history was cut into files.

/** An expiry this near is marked, and is used only where the date has no other. */
const NEAR_DAYS = 14;

interface Dated {
  readonly days: number | null;
}

export function isNear(days: number | null): boolean {
  return days !== null && Math.round(days) <= NEAR_DAYS;
}

/**
 * Lists of candidates, the best first: one list, or with a constant maturity one for each side of it.
 * The expiries come sorted by maturity.
 */
export function candidatesOf<T extends Dated>(expiries: readonly T[], maturityDays?: number): T[][] {
  const isShort = ({ days }: T): boolean =>
    maturityDays === undefined ? isNear(days) : days !== null && days <= maturityDays;
  const shorter = expiries.filter(isShort).reverse();
  const longer = expiries.filter((expiry) => !isShort(expiry));
  return maturityDays === undefined ? [[...longer, ...shorter]] : [shorter, longer];
}

/** Shortest first. Roots that share an expiry are in a fixed order. */
export function byMaturity<T extends Dated & { readonly root: string | null }>(left: T, right: T): number {
  return (left.days ?? 0) - (right.days ?? 0) || compareText(left.root, right.root);
}

export function compareText(left: string | null, right: string | null): number {
  return Number((left ?? '') > (right ?? '')) - Number((left ?? '') < (right ?? ''));
}
