/** Loads the WebAssembly kernels of linalg/wasm/. */
import type { Kernels } from "../bindings.js";
import { CapacityError, gigabytes, MAX_ENTRIES, MAX_WORKSPACE_BYTES } from "./capacity-error.js";
import { instantiate, memory, whyRefused } from "./memory.js";

function refuseBytes(bytes: number): never {
  const cause =
    bytes > MAX_WORKSPACE_BYTES ? `WebAssembly addresses ${gigabytes(MAX_WORKSPACE_BYTES)}` : whyRefused(bytes);
  throw new CapacityError(`needs ${gigabytes(bytes)} of workspace, and ${cause}`);
}

function refuseEntries(entries: number): never {
  throw new CapacityError(`needs ${entries} entries in one matrix, and 32-bit indices reach ${MAX_ENTRIES}`);
}

export const kernels = instantiate({ stack: { refuseBytes, refuseEntries } }) as Kernels;

let buffer: ArrayBufferLike = memory.buffer;
let bufferBytes = buffer.byteLength;
let words = new Int32Array(buffer);
let reals = new Float64Array(buffer);
const buffers = new WeakSet<ArrayBufferLike>([buffer]);

/** A buffer over the kernels' memory that reaches at least to the address `end`. */
export function memoryBuffer(end: number): ArrayBufferLike {
  if (end > bufferBytes) {
    buffer = memory.buffer;
    bufferBytes = buffer.byteLength;
    words = new Int32Array(buffer);
    reals = new Float64Array(buffer);
    buffers.add(buffer);
  }
  return buffer;
}

export function inKernelMemory(array: ArrayBufferView): boolean {
  return array.buffer === buffer || buffers.has(array.buffer);
}

/** The 32-bit field at `offset` bytes into the record at `pointer`. */
export function fieldOf(pointer: number, offset: number): number {
  const word = (pointer + offset) >>> 2;
  memoryBuffer(4 * word + 4);
  return words[word];
}

/** The same for a double. */
export function doubleOf(pointer: number, offset: number): number {
  const word = (pointer + offset) >>> 3;
  memoryBuffer(8 * word + 8);
  return reals[word];
}
