import { Matrix, QrDecomposition } from 'ml-matrix';

/** Ordinary least squares by QR, a row of regressors for each target. Null if they do not determine it. */
export function linearFit(rows: number[][], targets: number[]): number[] | null {
  if (rows.length === 0 || rows.length < rows[0].length) return null;
  const decomposition = new QrDecomposition(rows);
  if (!decomposition.isFullRank()) return null;
  const coefficients = decomposition.solve(Matrix.columnVector(targets)).to1DArray();
  return coefficients.every(Number.isFinite) ? coefficients : null;
}
