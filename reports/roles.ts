/** The part that each built-in strategy plays in the comparisons. */

export const FULL_DIRECT = ["naive-full", "slack-first"];
export const REDUCED = "reduced-cholesky";
export const NOTE_DIRECT = [...FULL_DIRECT, REDUCED];
export const AUTO_CHOICES = [...NOTE_DIRECT, "augmented"];
export const DIRECT = [...AUTO_CHOICES, "auto", "reduced-update"];

export const PLAIN_CG = ["full-cg", "reduced-cg"];
export const FULL_CG = ["full-cg", "full-cg-jacobi", "full-cg-band"];
export const REDUCED_CG = ["reduced-cg", "reduced-cg-jacobi", "reduced-cg-band"];
export const ITERATIVE = [...FULL_CG, ...REDUCED_CG];

/** The solver's mode that is the note's own method. */
export const NOTE_MODE = "slacks";

export const PEERS = ["cholmod-full", "cholmod-reduced", "ml-matrix-reduced"];

/** Peers, plugins and external programs. */
export function guestsAmong(strategies: readonly string[]): string[] {
  return strategies.filter((strategy) => !DIRECT.includes(strategy) && !ITERATIVE.includes(strategy));
}
