/**
 * Life under `ulimit -v`. V8 surrounds a WebAssembly memory with 10 GB of address space, so that the processor catches
 * a stray access. With one flag of Node's it checks each access in code instead, and reserves only the memory itself.
 */
import { readFileSync } from "node:fs";

export const BOUNDS_CHECK_FLAG = "--disable-wasm-trap-handler";

/** Room for our reservation, for one more of Node's own or a plugin's, and for the heap. */
const AMPLE_BYTES = 32e9;

/** The number after `label` in one of Linux's files on this process. Other systems do not enforce the limit. */
function procNumber(file: string, label: string): number | undefined {
  try {
    const digits = new RegExp(`^${label}\\s+(\\d+)`, "m").exec(readFileSync(`/proc/self/${file}`, "latin1"))?.[1];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    return undefined;
  }
}

/** In bytes, for this process and its children. */
export const ADDRESS_LIMIT = procNumber("limits", "Max address space") ?? Number.POSITIVE_INFINITY;

/** Whether a Node process should be started with `BOUNDS_CHECK_FLAG` here. */
export const NEEDS_BOUNDS_CHECKS = ADDRESS_LIMIT < AMPLE_BYTES;

export function freeAddressBytes(): number {
  return ADDRESS_LIMIT - 1024 * (procNumber("status", "VmSize:") ?? 0);
}

/** Whether this process was started with `BOUNDS_CHECK_FLAG`. */
export function hasBoundsChecks(): boolean {
  return [...process.execArgv, ...(process.env.NODE_OPTIONS ?? "").split(/\s+/)].includes(BOUNDS_CHECK_FLAG);
}
