/** Our own rule for the choice that `auto` makes before it forms anything. */
import { gramFlops } from "../../linalg/operations/assembly.js";
import { addMagnitudes } from "../../linalg/operations/products.js";
import { normInfinity } from "../../linalg/operations/vectors.js";
import { doubles } from "../../linalg/storage/workspace.js";
import type { FreePart } from "../forms/free-part.js";

export interface Choice {
  readonly form: "reduced" | "augmented";
  readonly why: string;
}

/** What the rule reads of a system, cut to its free variables and its active rows. */
export interface Sizes {
  readonly n: number;
  readonly m: number;
  /** The entries of A_a, and of the lower triangle of B. */
  readonly ofA: number;
  readonly ofB: number;
  /** The sum of the squared lengths of the rows. */
  readonly squares: number;
}

/** What the augmented form pays for an entry of A_a, of A_aA_aᵀ and of B, and for a step, in entries of A_aᵀA_a. */
export type Prices = readonly [ofA: number, ofProduct: number, ofB: number, step: number];

/** As `npm run benchmark -- fit-auto` prints them. */
export const PRICES: Prices = [8, 1, 2, 2000];

/** Above this μ, the sizes of the entries are not worth a pass over them. */
const SMALL_MU = 1e-11;

export function chooseForm(part: FreePart): Choice {
  const sizes = sizesOf(part);
  const { mu } = part.system;
  if (mu < SMALL_MU && sizes.m < sizes.n && roundingSwampsB(part)) {
    return { form: "augmented", why: `at μ = ${mu}, rounding in A_aᵀA_a/μ would swamp B` };
  }
  const shape = `${sizes.m} active rows with ${sizes.ofA} entries`;
  return augmentedIsCheaper(sizes, PRICES)
    ? { form: "augmented", why: `${shape} would make S costly` }
    : { form: "reduced", why: `${shape} leave S cheap` };
}

export function sizesOf({ B, activeA }: FreePart): Sizes {
  const squares = gramFlops(activeA) - 2 * activeA.entries;
  return { n: B.rows, m: activeA.rows, ofA: activeA.entries, ofB: B.entries, squares };
}

/** Eliminating the rows leaves the pattern of A_aᵀA_a, and eliminating the variables leaves that of A_aA_aᵀ. */
export function augmentedIsCheaper({ n, m, ofA, ofB, squares }: Sizes, prices: Prices): boolean {
  const byRows = Math.min(squares, n * n);
  const byVariables = Math.min((ofA * ofA) / Math.max(n, 1), m * m);
  return byRows > prices[0] * ofA + prices[1] * byVariables + prices[2] * ofB + prices[3];
}

/** Whether ε‖A_aᵀA_a‖/μ, the rounding error of forming S, may leave B two digits or fewer. */
function roundingSwampsB({ B, activeA, system }: FreePart): boolean {
  const [ofB, ofRow, ofColumn] = [doubles(B.rows), doubles(activeA.rows), doubles(B.rows)];
  addMagnitudes(B, ofB, ofB);
  addMagnitudes(activeA, ofRow, ofColumn);
  return Number.EPSILON * normInfinity(ofRow) * normInfinity(ofColumn) > (system.mu * normInfinity(ofB)) / 100;
}
