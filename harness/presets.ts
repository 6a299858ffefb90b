/** Named sets of sweeps, for `bench --preset`. */
import type { FamilySweep, ProblemSweep, Sweep } from "./plan.js";

const NOTE_DIRECT = ["naive-full", "slack-first", "reduced-cholesky"];
const DIRECT = [...NOTE_DIRECT, "augmented"];
const PLAIN_CG = ["full-cg", "reduced-cg"];
const PRECONDITIONED_CG = PLAIN_CG.flatMap((id) => [`${id}-jacobi`, `${id}-band`]);
const CHOLMOD = ["cholmod-full", "cholmod-reduced"];

function family(name: string, n: number, ratio: number[], strategies: string[], rest?: Partial<FamilySweep>): Sweep {
  return { kind: "family", family: name, n: [n], ratio, mu: [1e-3], seed: [1], strategies, studies: true, ...rest };
}

function problem(name: string, size: number): ProblemSweep {
  const strategies = [...DIRECT, "reduced-update"];
  return { kind: "problem", problem: name, size, replays: 2, strategies, studies: true };
}

const SIZES: readonly (readonly [name: string, n: number, ratios: number[]])[] = [
  ["semi-infinite", 25, [1, 3, 10, 100, 1000]],
  ["spline", 200, [1, 3, 10, 100]],
  ["pairwise", 400, [1, 3, 10, 100]],
  ["mesh", 900, [1, 3, 10, 100]],
  ["mostly-active", 25, [1, 3, 10, 100, 1000]],
  ["dense-row", 500, [1, 3, 10, 100]],
];

const MU = Array.from({ length: 15 }, (_, k) => Number(`1e-${k + 1}`));

/** Every sweep that a claim of the report needs. */
const PAPER: readonly Sweep[] = [
  ...SIZES.map(([name, n, ratios]) => family(name, n, ratios, [...DIRECT, "auto", ...PLAIN_CG])),
  ...SIZES.map(([name, n]) => family(name, n, [1, 10, 100], [...PRECONDITIONED_CG, ...CHOLMOD])),
  family("semi-infinite", 25, [100], DIRECT, { mu: MU }),
  family("semi-infinite", 25, [1, 10, 100, 1000], [...DIRECT, "reduced-cg"], {
    activeShare: [0.05, 0.3, 0.7, 0.95],
    studies: false,
  }),
  // As few variables as most of the problems below have, so that planted instances can predict their solves.
  family("semi-infinite", 4, [100, 1000], DIRECT),
  problem("SIPOW3", 2000),
  problem("OET3", 500),
  problem("KSIP", 1000),
  problem("LISWET1", 200),
  problem("KISSING", 12),
];

export const PRESETS: Readonly<Record<string, readonly Sweep[]>> = { paper: PAPER };
