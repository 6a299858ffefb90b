/** What a Matrix Market listing means as a matrix, a symmetric matrix or a vector. */
import { fromTriplets, type SparseMatrix, type SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { InputError } from "../input-error.js";
import { positionOf } from "../optimisation/position-of.js";
import { type Listing, parseMatrixMarket } from "./matrix-market-entries.js";
import { readText } from "./text.js";

/** Mirror entries may differ by this much, relative to their size or their diagonals: rounding, and no more. */
const SYMMETRY_TOLERANCE = 1e-14;

export function readListing(file: string): Listing {
  return parseMatrixMarket(readText(file), file);
}

/** A symmetric or skew-symmetric listing is expanded to both triangles. */
export function asMatrix(listing: Listing): SparseMatrix {
  if (listing.symmetry === "general") return compress(listing, (i, j, value, add) => add(i, j, value));
  refuseBothTriangles(listing);
  const sign = listing.symmetry === "symmetric" ? 1 : -1;
  return compress(listing, (i, j, value, add) => {
    add(i, j, value);
    if (i !== j) add(j, i, sign * value);
  });
}

/** The lower triangle of a square listing, which must be symmetric whatever its banner says. */
export function asSymmetric(listing: Listing): SymmetricMatrix {
  if (listing.symmetry === "symmetric") {
    refuseBothTriangles(listing);
    return compress(listing, (i, j, value, add) => add(Math.max(i, j), Math.min(i, j), value));
  }
  const matrix = asMatrix(listing);
  const at = (i: number, j: number): number => matrix.value[positionOf(matrix, i, j)] ?? 0;
  for (let p = 0; p < listing.count; p++) {
    const [i, j] = [listing.row[p], listing.column[p]];
    const [entry, mirror] = [at(i, j), at(j, i)];
    if (entry === mirror) continue;
    const diagonals = Math.sqrt(Math.abs(at(i, i))) * Math.sqrt(Math.abs(at(j, j)));
    if (Math.abs(entry - mirror) <= SYMMETRY_TOLERANCE * Math.max(Math.abs(entry), diagonals)) continue;
    const hint =
      positionOf(matrix, j, i) < 0 ? '. If the file holds one triangle, its banner must say "symmetric"' : "";
    const cause = `entry (${i + 1}, ${j + 1}) is ${entry} but entry (${j + 1}, ${i + 1}) is ${mirror}`;
    throw errorAt(listing, p, `the matrix is not symmetric: ${cause}${hint}`);
  }
  return compress(listing, (i, j, value, add) => {
    if (j <= i) add(i, j, value);
  });
}

/** The number of values in a listing of one row or one column. */
export function vectorLength({ rows, columns, file, sizeLine }: Listing): number {
  if (Math.min(rows, columns) <= 1) return rows * columns;
  throw new InputError(`expected one row or one column, but found ${rows} × ${columns}`, { file, line: sizeLine });
}

export function asVector(listing: Listing): Float64Array {
  const vector = new Float64Array(vectorLength(listing));
  for (let p = 0; p < listing.count; p++) {
    const k = listing.row[p] + listing.column[p];
    // Assigning the first value keeps the sign of a zero.
    vector[k] = vector[k] === 0 ? listing.value[p] : vector[k] + listing.value[p];
    if (!Number.isFinite(vector[k])) throw errorAt(listing, p, "repeated entries overflow when summed");
  }
  return vector;
}

/** An error at the line of entry `p`. */
export function errorAt({ file, line }: Listing, p: number, cause: string): InputError {
  return new InputError(cause, { file, line: line[p] });
}

type Add = (i: number, j: number, value: number) => void;

/** Sums whatever `place` adds for each entry. A zero is structural in coordinate data, but not in an array. */
function compress(listing: Listing, place: (i: number, j: number, value: number, add: Add) => void): SparseMatrix {
  const room = listing.count * (listing.symmetry === "general" ? 1 : 2);
  const [row, column, value] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
  let count = 0;
  const add: Add = (i, j, entry) => {
    row[count] = i;
    column[count] = j;
    value[count++] = entry;
  };
  for (let p = 0; p < listing.count; p++) {
    if (listing.layout === "array" && listing.value[p] === 0) continue;
    place(listing.row[p], listing.column[p], listing.value[p], add);
  }
  const matrix = fromTriplets(listing.rows, listing.columns, { row, column, value: value.subarray(0, count) });
  if (matrix.value.every(Number.isFinite)) return matrix;
  const overflows = (i: number, j: number): boolean => !Number.isFinite(matrix.value[positionOf(matrix, i, j)] ?? 0);
  const p = listing.row.findLastIndex((i, q) => overflows(i, listing.column[q]) || overflows(listing.column[q], i));
  throw errorAt(listing, p, "repeated entries overflow when summed");
}

/** An entry listed with its mirror may be meant once or twice, so neither is assumed. */
function refuseBothTriangles(listing: Listing): void {
  const { row, column, symmetry } = listing;
  if (row.every((i, p) => i >= column[p]) || row.every((i, p) => i <= column[p])) return;
  const listed = compress(listing, (i, j, _value, add) => add(i, j, 1));
  const p = row.findIndex((i, q) => i !== column[q] && positionOf(listed, column[q], i) >= 0);
  if (p < 0) return;
  const [i, j] = [row[p] + 1, column[p] + 1];
  const remedy = 'list one triangle, or make the banner say "general"';
  throw errorAt(listing, p, `entries (${i}, ${j}) and (${j}, ${i}) are both listed in a ${symmetry} file: ${remedy}`);
}
