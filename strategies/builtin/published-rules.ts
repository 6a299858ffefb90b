/**
 * How other solvers choose between S and the augmented form. Each chooses once for a problem, so its rule reads all the
 * variables and all the rows, whichever are active.
 */
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import type { FreePart } from "../forms/free-part.js";
import type { Choice } from "./auto-choice.js";

/**
 * QPALM's `qpalm_set_factorization_method`. With k entries in a triangle of the augmented matrix and an estimate s of
 * those of S, it takes the augmented form if (k/s)² · n/(n + m) < 2. Its source rounds (k/s)² down, and so do we.
 */
export function qpalmRule({ system, wholeA }: FreePart): Choice {
  const { rows: m, columns: n } = wholeA;
  const inB = n + entriesOffDiagonal(system.B);
  const k = inB + wholeA.entries + m;
  const favoursS = (s: number): boolean => Math.floor((k * k) / (s * s)) * n >= 2 * (n + m);
  const most = Math.max(1, (n * (n - 1)) / 2);
  // QPALM passes over the rows once, not at each step, so we stop as soon as the answer is known.
  if (favoursS(most)) return choice("QPALM", "reduced");

  // A row and the longest one share at least the columns that do not fit beside it, and their clique is not counted twice.
  const longest = wholeA.longestRow;
  const beside = n - longest;
  const added = (length: number): number =>
    length <= beside ? (length * (length - 1)) / 2 : length * beside - (beside * (beside + 1)) / 2;
  let s = inB + (longest * (longest - 1)) / 2 - added(longest);
  for (let i = 0, { start } = system.A; i < m && s < most; i++) s += added(start[i + 1] - start[i]);
  return choice("QPALM", favoursS(Math.min(s, most)) ? "reduced" : "augmented");
}

/**
 * ProxQP's `dense_backend_choice`, which compares the costs of two dense factorizations and their updates, in units of
 * n³. A Newton system does not say which rows are equalities, so all count as inequalities, and its bounds as none.
 */
export function proxqpRule({ wholeA: { rows: m, columns: n } }: FreePart): Choice {
  const ratio = m / n;
  const augmented = 0.17 * ratio * ratio * ratio + (0.2 * ratio * ratio) / n;
  const reduced = 1.5 * (ratio + 0.2 / n);
  return choice("ProxQP", augmented > reduced ? "reduced" : "augmented");
}

function choice(solver: string, form: Choice["form"]): Choice {
  return { form, why: `as ${solver} would` };
}

function entriesOffDiagonal({ rows, start, index }: SymmetricMatrix): number {
  let count = start[rows];
  for (let i = 0; i < rows; i++) if (start[i + 1] > start[i] && index[start[i + 1] - 1] === i) count--;
  return count;
}
