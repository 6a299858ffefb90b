/**
 * Solves the CUTEst problems under SLACKBENCH_CORPUS for which sif/index.json has Ipopt's objective, all with the same
 * settings. Options: --mode=MODES, --hessian=KINDS, --only=REGEX, --skip=REGEX, --timeout=S. Each solve is logged on
 * stderr.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { sum } from "simple-statistics";
import { loadProblem } from "../problems/optimisation/load.js";
import { type HessianKind, SOLVER_MODES, type SolveResult, type SolverMode } from "../solver/result.js";
import { solve } from "../solver/solve.js";
import { machine, printTable } from "./support/tables.js";

/** Ipopt's values are good to about this share of max(1, |value|). */
const ACCURACY = 1e-5;

interface Entry {
  readonly file: string;
  readonly parameters?: Record<string, number>;
  readonly ipopt?: number;
}

type Outcome = Pick<SolveResult, "status" | "counts" | "seconds"> & { label: string; reached: boolean };

const { values: flags } = parseArgs({
  options: {
    mode: { type: "string", default: SOLVER_MODES.join(",") },
    hessian: { type: "string", default: "exact" },
    only: { type: "string", default: "" },
    skip: { type: "string", default: "^$" },
    timeout: { type: "string", default: "10" },
  },
});
const corpus = process.env.SLACKBENCH_CORPUS;
if (!corpus) {
  console.error("Set SLACKBENCH_CORPUS to a folder with sif/index.json.");
  process.exit(2);
}

function labelOf({ file, parameters = {} }: Entry): string {
  return [file.replace(/\.SIF$/, ""), ...Object.entries(parameters).map((pair) => pair.join("="))].join(":");
}

const timeLimit = Number(flags.timeout);
const methods = flags.hessian.split(",").flatMap((hessian) =>
  flags.mode.split(",").map((mode) => ({
    mode: mode as SolverMode,
    hessian: hessian as HessianKind,
    outcomes: [] as Outcome[],
  })),
);
const index: Entry[] = JSON.parse(readFileSync(join(corpus, "sif", "index.json"), "utf8"));

for (const entry of index) {
  const [label, { file, parameters, ipopt }] = [labelOf(entry), entry];
  if (ipopt === undefined || !new RegExp(flags.only, "i").test(label) || new RegExp(flags.skip, "i").test(label))
    continue;
  const problem = await loadProblem(join(corpus, "sif", file), { parameters });
  for (const { mode, hessian, outcomes } of methods) {
    const { status, objective, counts, seconds } = solve(problem, { mode, hessian, timeLimit });
    const excess = (objective - ipopt) / Math.max(1, Math.abs(ipopt));
    const reached = status === "optimal" && excess <= ACCURACY;
    outcomes.push({ label, status, reached, counts, seconds });
    const verdict = status === "optimal" && !reached ? "higher" : status;
    const work = `${counts.iterations} iterations, ${counts.systems} systems, ${seconds.total.toFixed(3)} s`;
    console.error(`${label} (${mode}, ${hessian}): ${verdict}, ${excess.toExponential(1)} above Ipopt, ${work}`);
  }
}

const rows = methods.flatMap(({ mode, hessian, outcomes }) => {
  if (outcomes.length === 0) return [];
  const common = outcomes.filter((_, k) => methods.every((method) => method.outcomes[k].status === "optimal"));
  const mean = (of: (outcome: Outcome) => number): string =>
    common.length === 0
      ? ""
      : Math.exp(sum(common.map((outcome) => Math.log(Math.max(1, of(outcome))))) / common.length).toFixed(1);
  const share = (counts: (outcome: Outcome) => boolean): string => {
    const { length } = outcomes.filter(counts);
    return `${length} (${((100 * length) / outcomes.length).toFixed(1)}%)`;
  };
  const solved = [share(({ status }) => status === "optimal"), share(({ reached }) => reached)];
  const work = [mean(({ counts }) => counts.iterations), mean(({ counts }) => counts.systems)];
  return [[mode, hessian, ...solved, ...work, sum(outcomes.map(({ seconds }) => seconds.total)).toFixed(1)]];
});
printTable(
  `${methods[0].outcomes.length} problems, ${timeLimit} s each. Iterations and systems are geometric means over those that all rows solved (${machine()})`,
  ["mode", "Hessian", "optimal", "at or below Ipopt", "iterations", "systems", "total (s)"],
  rows,
);
for (const { mode, hessian, outcomes } of methods) {
  const failed = outcomes
    .filter(({ status }) => status !== "optimal")
    .map(({ label, status }) => `${label} (${status})`);
  const higher = outcomes.filter(({ status, reached }) => status === "optimal" && !reached).map(({ label }) => label);
  console.log(
    `- ${mode}, ${hessian}. Not optimal: ${failed.join(", ") || "none"}. Higher: ${higher.join(", ") || "none"}.`,
  );
}
