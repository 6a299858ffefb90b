/** Studies are bounded by counts and never by the clock, so that they are the same on every machine. */
import { nonzeros } from "../../linalg/storage/sparse.js";
import { withWorkspace } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { Strategy } from "../../strategies/contract.js";

/** Past this many entries, an instance is not studied at all. */
export const MOST_ENTRIES = 4e6;
const MOST_FLOPS = 2e9;
const MOST_BYTES = 2e8;

/** The work of one pass over the system, in entries. */
export function entriesOf({ A, B }: NewtonSystem): number {
  return nonzeros(A) + nonzeros(B) + A.rows + A.columns;
}

/** Whether one step of a direct strategy is cheap enough for a study. */
export function affordable(strategy: Strategy, system: NewtonSystem): boolean {
  const cost = withWorkspace(() => strategy.predict?.(system, strategy.options ?? {}));
  return cost !== undefined && cost.flops <= MOST_FLOPS && cost.bytes <= MOST_BYTES;
}
