/** A Newton system handed from process to process: a header of doubles, then its arrays as they lie in memory. */
import { createHash } from "node:crypto";
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { kernels } from "../../linalg/storage/kernels.js";
import { nonzeros, type SparseMatrix } from "../../linalg/storage/sparse.js";
import { view } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";

type Numbers = Float64Array | Int32Array | Uint8Array;

const HEADER_LENGTH = 5;
const CHUNK_BYTES = 1 << 20;

/** The parts of the file in order, each under the name by which a user knows it. */
function partsOf({ B, A, g, multipliers, mu, activeX, activeY }: NewtonSystem): [string, Uint8Array][] {
  const matrix = (name: string, M: SparseMatrix): [string, Numbers][] => [
    [`${name}.start`, M.start],
    [`${name}.index`, M.index.subarray(0, nonzeros(M))],
    [`${name}.value`, M.value.subarray(0, nonzeros(M))],
  ];
  const parts: [string, Numbers][] = [
    ["the sizes", Float64Array.of(g.length, multipliers.length, nonzeros(B), nonzeros(A), mu)],
    ...matrix("B", B),
    ...matrix("A", A),
    ...Object.entries({ g, multipliers, activeX, activeY }),
  ];
  return parts.map(([name, array]) => [name, bytesOf(array)]);
}

function bytesOf(array: Numbers): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

function* chunksOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}

function withFile<T>(file: string, flags: string, work: (descriptor: number) => T): T {
  const descriptor = openSync(file, flags);
  try {
    return work(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function readInto(descriptor: number, bytes: Uint8Array): void {
  for (const chunk of chunksOf(bytes)) {
    if (readSync(descriptor, chunk) < chunk.length) throw new Error("the scratch copy of the system is cut short");
  }
}

export function systemBytes(system: NewtonSystem): number {
  return partsOf(system).reduce((sum, [, bytes]) => sum + bytes.length, 0);
}

/** The start of a SHA-256 hash, in a form that no spreadsheet takes for a number. */
export function fingerprintOfBytes(pieces: Iterable<Uint8Array | string>): string {
  const hash = createHash("sha256");
  for (const piece of pieces) hash.update(piece);
  return `sha256:${hash.digest("hex").slice(0, 16)}`;
}

export function fingerprintOf(system: NewtonSystem): string {
  return fingerprintOfBytes(partsOf(system).flatMap(([, bytes]) => [...chunksOf(bytes)]));
}

export function writeSystemFile(file: string, system: NewtonSystem): void {
  withFile(file, "w", (descriptor) => {
    for (const chunk of partsOf(system).flatMap(([, bytes]) => [...chunksOf(bytes)])) {
      for (let written = 0; written < chunk.length; ) written += writeSync(descriptor, chunk, written);
    }
  });
}

let bottom: number | undefined;

/** Reads straight into the bottom of the workspace, in place of the system that was loaded before. */
export function loadSystemFile(file: string): NewtonSystem {
  bottom ??= kernels.stackTop();
  kernels.release(bottom);
  return withFile(file, "r", (descriptor) => {
    const header = new Float64Array(HEADER_LENGTH);
    readInto(descriptor, bytesOf(header));
    const [n, m, entriesB, entriesA, mu] = header;
    const read = <T extends Numbers>(Type: Parameters<typeof view<T>>[0], length: number): T => {
      const array = view(Type, kernels.allocateBytes(length * Type.BYTES_PER_ELEMENT, false), length);
      readInto(descriptor, bytesOf(array));
      return array;
    };
    const matrix = (rows: number, entries: number): SparseMatrix =>
      Object.freeze({
        rows,
        columns: n,
        start: read<Int32Array>(Int32Array, rows + 1),
        index: read<Int32Array>(Int32Array, entries),
        value: read<Float64Array>(Float64Array, entries),
      });
    return Object.freeze({
      B: matrix(n, entriesB),
      A: matrix(m, entriesA),
      g: read<Float64Array>(Float64Array, n),
      multipliers: read<Float64Array>(Float64Array, m),
      mu,
      activeX: read<Uint8Array>(Uint8Array, n),
      activeY: read<Uint8Array>(Uint8Array, m),
    });
  });
}

/** The name of the first array of `system` that is no longer as in its file, if there is one. */
export function changedPart(file: string, system: NewtonSystem): string | undefined {
  const stored = Buffer.allocUnsafe(CHUNK_BYTES);
  return withFile(file, "r", (descriptor) => {
    for (const [name, bytes] of partsOf(system)) {
      for (const chunk of chunksOf(bytes)) {
        const original = stored.subarray(0, chunk.length);
        readInto(descriptor, original);
        if (!original.equals(chunk)) return name;
      }
    }
    return undefined;
  });
}
