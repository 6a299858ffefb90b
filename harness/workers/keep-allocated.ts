import { kernels } from "../../linalg/storage/kernels.js";
import { withWorkspace } from "../../linalg/storage/workspace.js";

export interface Kept<T> {
  readonly result: T;
  readonly bytes: number;
  release(): void;
}

/** `withWorkspace` for what is used after an `await`: what `work` allocates stays until it is released. */
export function keepAllocated<T>(work: () => T): Kept<T> {
  const base = kernels.stackTop();
  const { result, top } = withWorkspace(() => ({ result: work(), top: kernels.stackTop() }));
  kernels.release(top);
  return { result, bytes: (top >>> 0) - (base >>> 0), release: () => kernels.release(base) };
}
