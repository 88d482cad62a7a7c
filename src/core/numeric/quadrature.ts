/** The positive half of the eight-point Gauss-Legendre rule, exact up to degree 15. */
const NODES = [0.1834346424956498, 0.525532409916329, 0.7966664774136267, 0.9602898564975363];
const WEIGHTS = [0.362683783378362, 0.3137066458778873, 0.2223810344533745, 0.1012285362903763];

/** Visits the rule's points on one panel, for summing several integrals from one evaluation. */
export function forEachGaussPoint(
  from: number,
  to: number,
  visit: (x: number, weight: number) => void,
): void {
  const middle = (from + to) / 2;
  const half = (to - from) / 2;
  for (let index = 0; index < NODES.length; index++) {
    visit(middle - half * NODES[index], half * WEIGHTS[index]);
    visit(middle + half * NODES[index], half * WEIGHTS[index]);
  }
}

/** The integral of a smooth function over equal Gauss-Legendre panels. Split at kinks first. */
export function integrate(f: (x: number) => number, from: number, to: number, panels = 16): number {
  const width = (to - from) / panels;
  let total = 0;
  for (let panel = 0; panel < panels; panel++) {
    forEachGaussPoint(from + panel * width, from + (panel + 1) * width, (x, weight) => {
      total += weight * f(x);
    });
  }
  return total;
}

export function trapezoid(xs: ArrayLike<number>, ys: ArrayLike<number>): number {
  let total = 0;
  for (let index = 1; index < xs.length; index++) {
    total += ((xs[index] - xs[index - 1]) * (ys[index] + ys[index - 1])) / 2;
  }
  return total;
}
