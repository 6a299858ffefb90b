/** The choice that `auto` makes before it forms anything. */
import { gramFlops } from "../../linalg/assembly.js";
import { addMagnitudes } from "../../linalg/products.js";
import { normInfinity } from "../../linalg/vectors.js";
import { doubles } from "../../linalg/workspace.js";
import type { FreePart } from "../forms/free-part.js";

export interface Choice {
  readonly form: "reduced" | "augmented";
  readonly why: string;
}

/** Five amounts of work, on which the time of a form is taken to depend linearly. */
export type Work = readonly [number, number, number, number, number];

/** Nanoseconds for each, as `npm run benchmark -- fit-auto` prints them. Only their ratios matter. */
const REDUCED: Work = [3900, 74, 1.9, 21, 0.1];
const AUGMENTED: Work = [16_000, 120, 120, 23, 0.13];
/** The augmented form may need a second factorization, so it must promise to be this much faster. */
const MARGIN = 1.25;
/** Above this μ, the sizes of the entries are not worth a pass over them. */
const SMALL_MU = 1e-11;

export function chooseForm(part: FreePart): Choice {
  const { B, activeA, system } = part;
  const [n, m, longest] = [B.rows, activeA.rows, activeA.longestRow];
  if (system.mu < SMALL_MU && m < n && roundingSwampsB(part)) {
    return { form: "augmented", why: `at μ = ${system.mu}, rounding in A_aᵀA_a/μ would swamp B` };
  }

  const shape = `${m} active rows of up to ${longest} entries`;
  return MARGIN * priced(augmentedWork(part), AUGMENTED) < priced(reducedWork(part), REDUCED)
    ? { form: "augmented", why: `${shape} would make S costly` }
    : { form: "reduced", why: `${shape} leave S cheap` };
}

/**
 * One step, the size of B, the entries of S if it is full, its entries if it is not, and flops. S holds a clique for
 * each row. Its fill is unknown, but is at least that of the longest.
 */
export function reducedWork({ B, activeA }: FreePart): Work {
  const [n, longest, forming] = [B.rows, activeA.longestRow, gramFlops(activeA)];
  const [full, sparse] = longest === n ? [n * n, 0] : [0, Math.min(forming, n * n)];
  return [1, n + B.entries, full / 2, sparse / 2, forming + cube(longest) / 3];
}

/**
 * One step, the size of B, the active rows, their entries, and flops. The matrix is eliminated by its rows or by its
 * columns, whichever are the shorter.
 */
export function augmentedWork({ B, activeA: { rows, entries } }: FreePart): Work {
  const length = entries / Math.max(rows, B.rows, 1);
  return [1, B.rows + B.entries, rows, entries, entries * length + cube(length) / 3];
}

function priced(work: Work, prices: Work): number {
  return work.reduce((sum, amount, k) => sum + amount * prices[k], 0);
}

function cube(x: number): number {
  return x * x * x;
}

/** Whether ε‖A_aᵀA_a‖/μ, the rounding error of forming S, may leave B two digits or fewer. */
function roundingSwampsB({ B, activeA, system }: FreePart): boolean {
  const [ofB, ofRow, ofColumn] = [doubles(B.rows), doubles(activeA.rows), doubles(B.rows)];
  addMagnitudes(B, ofB, ofB);
  addMagnitudes(activeA, ofRow, ofColumn);
  return Number.EPSILON * normInfinity(ofRow) * normInfinity(ofColumn) > (system.mu * normInfinity(ofB)) / 100;
}
