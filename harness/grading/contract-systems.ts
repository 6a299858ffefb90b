/** The small systems on which the contract suite tries a strategy. */
import { fromDense } from "../../linalg/storage/sparse.js";
import { FAMILIES } from "../../problems/families/index.js";
import type { NewtonSystem } from "../../problems/newton-system.js";

interface DenseSystem {
  readonly B: number[][];
  readonly A: number[][];
  readonly activeX?: number[];
  readonly activeY: number[];
}

// biome-ignore format: matrices
const B = [[4, 1, 0, 0], [1, 3, 0, 0.5], [0, 0, 2, 0], [0, 0.5, 0, 5]];
// biome-ignore format: matrices
const A = [[1, 2, 0, 0], [0, 1, -1, 0], [3, 0, 0, 1], [1, 1, 1, 1], [0, 0, 2, -1], [0.5, 0, -2, 0]];
const SOME = [1, 0, 0, 1, 0, 0];

function diagonal(...entries: number[]): number[][] {
  return entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));
}

function systemOf({ B, A, activeX = [0, 0, 0, 0], activeY }: DenseSystem): NewtonSystem {
  return {
    B: fromDense(B, { lower: true }),
    A: fromDense(A, { columns: B.length }),
    g: Float64Array.of(1, -2, 0.5, 3),
    multipliers: Float64Array.from(activeY, (_, i) => 0.75 - 0.4 * i),
    mu: 0.125,
    activeX: Uint8Array.from(activeX),
    activeY: Uint8Array.from(activeY),
  };
}

/** Systems whose S is positive definite, each under a description that completes "solves a system …". */
export function definiteSystems(): Record<string, NewtonSystem> {
  const generated = FAMILIES.map((family) => [
    `of the family ${family.name}`,
    family.generate({ n: 16, ratio: 4, mu: 0.01, seed: 1, boundShare: 0.125 }),
  ]);
  return {
    "with some slacks on a bound": systemOf({ B, A, activeY: SOME }),
    "with variables on a bound": systemOf({ B, A, activeX: [0, 1, 0, 1], activeY: SOME }),
    "with no slack on a bound": systemOf({ B, A, activeY: [0, 0, 0, 0, 0, 0] }),
    "with every slack on a bound": systemOf({ B, A, activeY: [1, 1, 1, 1, 1, 1] }),
    "with every variable on a bound": systemOf({ B, A, activeX: [1, 1, 1, 1], activeY: SOME }),
    "with nothing free": systemOf({ B, A, activeX: [1, 1, 1, 1], activeY: [1, 1, 1, 1, 1, 1] }),
    "with no constraint": systemOf({ B, A: [], activeY: [] }),
    "with empty rows": systemOf({ B, A: [[0, 0, 0, 0], ...A, [0, 0, 0, 0]], activeY: [1, ...SOME, 0] }),
    "with a repeated active row": systemOf({ B, A: [A[0], ...A], activeY: [1, ...SOME] }),
    "whose B is zero": systemOf({ B: diagonal(0, 0, 0, 0), A, activeY: [1, 1, 1, 1, 1, 0] }),
    "whose B is indefinite": systemOf({ B: diagonal(-1, 2, 2, 3), A, activeY: [1, 0, 1, 0, 0, 1] }),
    ...Object.fromEntries(generated),
  };
}

/** S is indefinite, although the free rows make the leading block of K positive definite. */
export function indefiniteSystem(): NewtonSystem {
  return systemOf({ B: diagonal(1, 2, -3, 1), A, activeY: [1, 0, 0, 0, 0, 0] });
}
