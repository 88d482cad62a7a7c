import type { LinearSolver } from '../core/arbitrage/repair/program';

/** The defaults of 1e-7 would leave breaches in prices that are written to ten decimals. */
const OPTIONS = { output_flag: false, primal_feasibility_tolerance: 1e-10, dual_feasibility_tolerance: 1e-9 };

async function load(): Promise<LinearSolver> {
  const highs = await (await import('highs')).default();
  return ({ costs, limits, rows }) => {
    const starts = [0];
    for (const { terms } of rows) starts.push(starts[starts.length - 1] + terms.size);
    const [numCols, numRows] = [costs.length, rows.length];
    // The tolerances are absolute, so the costs are brought to about 1.
    const largestCost = costs.reduce((a, b) => Math.max(a, b), 0);
    const model = highs.createModel({
      numCols,
      numRows,
      colCost: costs.map((cost) => cost / largestCost),
      colLower: costs.map(() => 0),
      colUpper: limits,
      rowLower: rows.map(({ least }) => least),
      rowUpper: rows.map(() => Infinity),
      matrix: {
        format: 'csr',
        numCols,
        numRows,
        starts,
        indices: rows.flatMap(({ terms }) => [...terms.keys()]),
        values: rows.flatMap(({ terms }) => [...terms.values()]),
      },
    });
    try {
      model.options.set(OPTIONS);
      model.run();
      return model.getModelStatus() === highs.constants.modelStatus.optimal
        ? model.getSolution().colValue
        : null;
    } finally {
      model.dispose();
    }
  };
}

let solver: Promise<LinearSolver> | undefined;

/** HiGHS is 3.5 MB of WebAssembly that only repair needs, so it is loaded on first use. */
export function loadSolver(): Promise<LinearSolver> {
  return (solver ??= load());
}
