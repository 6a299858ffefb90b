/** The one WebAssembly memory of this process, and the compiled kernels that work in it. */
import { readFileSync } from "node:fs";
import { ADDRESS_LIMIT, BOUNDS_CHECK_FLAG, freeAddressBytes, hasBoundsChecks } from "./address-space.js";
import { CapacityError, gigabytes } from "./capacity-error.js";

/** As much of the global as is used here. TypeScript declares it only with the browser's globals. */
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number; shared: boolean }) => { readonly buffer: ArrayBufferLike };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: unknown };
};

const PAGE_BYTES = 65536;
const PAGES = { initial: 16, most: 65536 };

/** Of the free address space, Node's heap and threads are left a third, and at least this: Node aborts without them. */
const HEAP_BYTES = 0.8e9;

/** One figure for every process, so that a command refuses what its larger workers could not do. */
const LEAST_LIMIT_BYTES = 2e9;

const THE_LIMIT = `the limit of ${gigabytes(ADDRESS_LIMIT)} on address space (ulimit -v)`;

const free = freeAddressBytes();
const maximum = Math.min(PAGES.most, Math.floor(Math.min((2 * free) / 3, free - HEAP_BYTES) / PAGE_BYTES));

function reserve(): { readonly buffer: ArrayBufferLike } {
  if (ADDRESS_LIMIT < LEAST_LIMIT_BYTES || maximum < PAGES.initial)
    throw new CapacityError(`${THE_LIMIT} is too low: 3 GB will do for small systems, and 8 GB for all`);
  try {
    // No thread shares this memory. It is declared shared because views of such a memory stay valid when it grows.
    return new WebAssembly.Memory({ initial: PAGES.initial, maximum, shared: true });
  } catch (error) {
    if (!Number.isFinite(ADDRESS_LIMIT) || hasBoundsChecks()) {
      throw new CapacityError("the system refused the address space for WebAssembly's memory", { cause: error });
    }
    const remedy = `run node with ${BOUNDS_CHECK_FLAG}, or put that flag in NODE_OPTIONS`;
    throw new CapacityError(`WebAssembly reserves 10 GB, for which ${THE_LIMIT} leaves no room: ${remedy}`);
  }
}

export const memory = reserve();

/** Why the memory could not grow to `bytes`, which 32 bits can address. */
export function whyRefused(bytes: number): string {
  const most = maximum * PAGE_BYTES;
  return bytes > most ? `${THE_LIMIT} leaves it ${gigabytes(most)}` : "the system refused it";
}

/** The exports of kernels.wasm, given what it imports besides the memory. */
export function instantiate(imports: object): unknown {
  const compiled = new WebAssembly.Module(readFileSync(new URL("../kernels.wasm", import.meta.url)));
  return new WebAssembly.Instance(compiled, { ...imports, env: { memory } }).exports;
}
