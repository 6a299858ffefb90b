/**
 * Where the arrays live: one WebAssembly memory, used as a stack. Whatever is allocated inside `withWorkspace` is
 * released when it returns, so a step leaves no garbage and its peak storage is known exactly.
 */
import { inKernelMemory, kernels, memoryBuffer } from "./kernels.js";
import type { SparseMatrix } from "./sparse.js";

type WorkArray = Float64Array | Int32Array | Uint8Array;
interface WorkArrayType<T extends WorkArray> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

let depth = 0;
let held: { readonly owner: object; readonly from: number; readonly to: number } | undefined;

/** Runs synchronous `work`, then releases what it allocated. Copy out (`slice()`) any array that must outlive it. */
export function withWorkspace<T>(work: () => T): T {
  const mark = kernels.stackTop();
  const outer = depth++;
  try {
    return work();
  } finally {
    // Not `depth--`: an interrupted solve leaves its inner workspaces without running their `finally`.
    depth = outer;
    kernels.release(mark);
    if (depth === 0) letGo();
  }
}

/** What `work` allocates outlives the current workspace, until `letGo` or the end of the outermost workspace. */
export function hold<T>(owner: object, work: () => T): T {
  if (!holds(owner)) letGo();
  const from = kernels.stackTop() >>> 0;
  const result = work();
  const to = kernels.stackTop() >>> 0;
  held = { owner, from: Math.min(from, held?.from ?? from), to: Math.max(to, held?.to ?? to) };
  kernels.holdRange(held.from, held.to);
  return result;
}

/** Whether all that `owner` asked to hold is still there. The workspace holds for one owner at a time. */
export function holds(owner: object): boolean {
  return held?.owner === owner;
}

export function letGo(): void {
  if (held !== undefined) kernels.holdRange(0, 0);
  held = undefined;
}

/** Like `withWorkspace`, and also gives the most bytes that `work` held at once. */
export function measureWorkspace<T>(work: () => T): { result: T; peakBytes: number } {
  const [base, outerPeak] = [kernels.stackTop() >>> 0, kernels.stackPeak() >>> 0];
  kernels.setStackPeak(base);
  const result = withWorkspace(work);
  const peak = kernels.stackPeak() >>> 0;
  kernels.setStackPeak(Math.max(peak, outerPeak));
  return { result, peakBytes: peak - base };
}

/** Guards every entry point that leaves something on the stack. */
export function requireWorkspace(): void {
  if (depth === 0) throw new Error("this function allocates in the workspace: call it inside withWorkspace(() => …)");
}

/** A view of `length` elements at an address that a kernel returned. */
export function view<T extends WorkArray>(Type: WorkArrayType<T>, pointer: number, length: number): T {
  const offset = pointer >>> 0;
  return new Type(memoryBuffer(offset + length * Type.BYTES_PER_ELEMENT), offset, length);
}

function allocate<T extends WorkArray>(Type: WorkArrayType<T>, length: number, zeroed: boolean): T {
  requireWorkspace();
  return view(Type, kernels.allocateBytes(length * Type.BYTES_PER_ELEMENT, zeroed), length);
}

/** Zeros in the current workspace. */
export function doubles(length: number): Float64Array {
  return allocate<Float64Array>(Float64Array, length, true);
}

/** Room in the current workspace, for a kernel that writes every element. */
export function unsetDoubles(length: number): Float64Array {
  return allocate<Float64Array>(Float64Array, length, false);
}

/** Zeros in the current workspace. */
export function ints(length: number): Int32Array {
  return allocate<Int32Array>(Int32Array, length, true);
}

/** Zeros in the current workspace. */
export function bytes(length: number): Uint8Array {
  return allocate<Uint8Array>(Uint8Array, length, true);
}

/** `array` itself if it is in the workspace already, and otherwise a copy there. */
export function resident<T extends WorkArray>(array: T): T {
  return inKernelMemory(array) ? array : copied(array);
}

/** A copy of `array` in the current workspace. */
export function copied<T extends WorkArray>(array: T): T {
  const Type = array instanceof Float64Array ? Float64Array : array instanceof Int32Array ? Int32Array : Uint8Array;
  const copy = allocate(Type as unknown as WorkArrayType<T>, array.length, false);
  copy.set(array);
  return copy;
}

/** `matrix` with each of its arrays resident. */
export function residentMatrix({ rows, columns, start, index, value }: SparseMatrix): SparseMatrix {
  return { rows, columns, start: resident(start), index: resident(index), value: resident(value) };
}

/** The address of `array`, or of a copy in the workspace, for a kernel to read. */
export function address(array: WorkArray): number {
  return resident(array).byteOffset;
}
