/** Ranges between ascending edges. Each holds its lower edge, and the two at the ends are open. */
export class Bands {
  readonly labels: readonly string[];

  constructor(private readonly edges: readonly number[]) {
    this.labels = [
      `under ${edges[0]}`,
      ...edges.slice(1).map((edge, index) => `${edges[index]} to ${edge}`),
      `${edges[edges.length - 1]} and over`,
    ];
  }

  indexOf(value: number): number {
    let index = 0;
    while (index < this.edges.length && value >= this.edges[index]) index++;
    return index;
  }
}

/** In days: the groups of Sang's Table I, with the first split for today's weekly expiries. */
export const MATURITY_BANDS = new Bands([15, 40, 60, 120, 180, 240]);
