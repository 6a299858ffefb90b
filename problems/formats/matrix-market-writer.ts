/** Writes Matrix Market files that read back bit for bit. An existing file is never replaced. */
import { closeSync, openSync, writeFileSync } from "node:fs";
import { nonzeros, type SparseMatrix } from "../../linalg/sparse.js";
import { formatNumber } from "./numbers.js";
import { accessing } from "./text.js";

const CHUNK_CHARACTERS = 1 << 16;

/** With "symmetric", `matrix` is a lower triangle. */
export function writeMatrix(file: string, matrix: SparseMatrix, symmetry: "general" | "symmetric" = "general"): void {
  const { rows, columns, start, index, value } = matrix;
  writeLines(file, (write) => {
    write(`%%MatrixMarket matrix coordinate real ${symmetry}`);
    write(`${rows} ${columns} ${nonzeros(matrix)}`);
    for (let i = 0; i < rows; i++) {
      for (let p = start[i]; p < start[i + 1]; p++) write(`${i + 1} ${index[p] + 1} ${formatNumber(value[p])}`);
    }
  });
}

/** One dense column. */
export function writeVector(file: string, vector: Float64Array | Uint8Array): void {
  writeLines(file, (write) => {
    write(`%%MatrixMarket matrix array ${vector instanceof Uint8Array ? "integer" : "real"} general`);
    write(`${vector.length} 1`);
    for (const value of vector) write(formatNumber(value));
  });
}

function writeLines(file: string, produce: (write: (line: string) => void) => void): void {
  accessing(file, () => {
    const descriptor = openSync(file, "wx");
    try {
      let chunk = "";
      produce((line) => {
        chunk += `${line}\n`;
        if (chunk.length < CHUNK_CHARACTERS) return;
        writeFileSync(descriptor, chunk);
        chunk = "";
      });
      writeFileSync(descriptor, chunk);
    } finally {
      closeSync(descriptor);
    }
  });
}
