/** The most entries that a matrix or a factor may hold: indices are 32-bit. */
export const MAX_ENTRIES = 0x7fff_ffff;

/** The most bytes that the workspace can hold: WebAssembly addresses are 32-bit. */
export const MAX_WORKSPACE_BYTES = 0xffff_0000;

/** A request past the limits of 32-bit indices or of WebAssembly memory, refused before the memory is taken. */
export class CapacityError extends Error {
  override readonly name = "CapacityError";
}

/** A size for a message. */
export function gigabytes(bytes: number): string {
  return `${Number((bytes / 1e9).toPrecision(3))} GB`;
}
