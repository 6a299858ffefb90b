/**
 * The problems of the preset `paper`, as benchmarks/choose-problems.ts chose them. Its rule compares no strategies, and
 * a problem stays here whether or not it is solved. docs/study.md says where each file comes from.
 */
import type { ProblemSweep } from "./plan.js";

export type PaperProblem = Pick<ProblemSweep, "problem" | "size" | "parameters" | "dual" | "group">;

function series(stem: string, count: number, size: number): PaperProblem[] {
  return Array.from({ length: count }, (_, k) => ({ problem: `${stem}${k + 1}`, size }));
}

function duals(group: string, names = [group]): PaperProblem[] {
  return names.map((name) => ({ problem: `lp/${name}.mps.gz`, dual: true, group }));
}

/** At least ten inequalities for each variable, and m near 10,000 where the size can be set. Copies of a row count once. */
export const TALL: readonly PaperProblem[] = [
  ...[10_000, 19_998, 10_002, 10_000].map((size, k) => ({ problem: `SIPOW${k + 1}`, size })),
  { problem: "SIPOW1M.SIF", parameters: { M: 10_000 } },
  { problem: "SIPOW2M.SIF", parameters: { M: 19_998 } },
  ...series("OET", 7, 4999),
  ...series("TFI", 3, 9999),
  { problem: "PT", size: 9999 },
  { problem: "KSIP", size: 9999 },
  { problem: "FIR", size: 2500 },
  { problem: "METRIC", size: 28 },
  { problem: "CONVEXREG", size: 101 },
  { problem: "CRESC50.SIF" },
  { problem: "DEGENQP.SIF" },
  { problem: "DEGENQPC.SIF", parameters: { N: 44 }, group: "DEGENQP" },
  ...[1, 2, 5, 8].map((k) => ({ problem: `DUALC${k}.SIF` })),
  { problem: "ELATTAR.SIF" },
  { problem: "EXPFITA.SIF", parameters: { R: 5001 } },
  // CUTEst itself spells this one HET-Z.
  { problem: "HETmZ.SIF", parameters: { M: 4999 } },
  { problem: "nl/uno/s332.nl" },
  // These nonconvex ones are out of reach at that size, and have m near 1,000 or the least m at which they are tall.
  { problem: "KISSING", size: 62 },
  { problem: "KISSING2.SIF", parameters: { m: 79 } },
  { problem: "DISCS.SIF", parameters: { NNODES: 62 } },
  { problem: "NGONE.SIF", parameters: { HNS: 43 }, group: "POLYGON" },
  { problem: "POLYGON.SIF", parameters: { NV: 44 } },
  ...duals("set-partitioning", ["aa03", "air02", "air03", "air05", "crew", "kl02", "t0331-4l", "us04"]),
  ...duals("set-covering", ["rail507", "rail516"]),
  ...duals("osa", ["osa-07", "osa-14"]),
  ...duals("d6cube"),
  ...duals("wood1p"),
  { problem: "lp/f2177.mps.gz", group: "f2177" },
];

/** As tall, but out of reach even at the smaller size, or with no size to set. */
export const OUT_OF_REACH: readonly PaperProblem[] = [
  { problem: "CRESC100.SIF" },
  { problem: "CRESC132.SIF" },
  { problem: "TAX13322.SIF", parameters: { NA: 1 } },
];

/** About as many inequalities as variables, with m near 250. */
export const CONTROLS: readonly PaperProblem[] = [
  { problem: "LISWET1", size: 250 },
  { problem: "POWELL20", size: 250 },
  { problem: "GPP.SIF", parameters: { N: 126 } },
  { problem: "HANGING.SIF", parameters: { NX: 51 } },
  { problem: "LIPPERT1.SIF", parameters: { NX: 5 } },
  { problem: "PDE1.SIF", parameters: { N: 8 } },
  { problem: "QPBAND.SIF", parameters: { N: 500 } },
  { problem: "ROSEPETAL.SIF", parameters: { N: 125 } },
  { problem: "SCW1.SIF", parameters: { K: 249 } },
  { problem: "SVANBERG.SIF", parameters: { N: 250 } },
];
