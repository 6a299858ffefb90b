/** The lines of Matrix Market files that read back bit for bit. */
import { nonzeros, type SparseMatrix } from "../../linalg/storage/sparse.js";
import { formatNumber } from "./numbers.js";

/** With "symmetric", `matrix` is a lower triangle. */
export function* matrixLines(matrix: SparseMatrix, symmetry: "general" | "symmetric" = "general"): Generator<string> {
  const { rows, columns, start, index, value } = matrix;
  yield `%%MatrixMarket matrix coordinate real ${symmetry}\n${rows} ${columns} ${nonzeros(matrix)}\n`;
  for (let i = 0; i < rows; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) yield `${i + 1} ${index[p] + 1} ${formatNumber(value[p])}\n`;
  }
}

/** One dense column. */
export function* vectorLines(vector: Float64Array | Uint8Array): Generator<string> {
  yield `%%MatrixMarket matrix array ${vector instanceof Uint8Array ? "integer" : "real"} general\n${vector.length} 1\n`;
  for (const value of vector) yield `${formatNumber(value)}\n`;
}
