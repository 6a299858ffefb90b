/**
 * Solves the problems in a folder of SLACKBENCH_CORPUS for which its index.json has Ipopt's objective, all with the same
 * settings. Options: --folder=sif|nl, --mode=MODES, --hessian=KINDS, --only=REGEX, --skip=REGEX, --timeout=S. Each
 * solve is logged on stderr.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { sum } from "simple-statistics";
import { loadProblem } from "../problems/load-problem.js";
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

type Attempt = Pick<SolveResult, "status" | "counts" | "seconds"> & { label: string; reached: boolean };

const { values: flags } = parseArgs({
  options: {
    folder: { type: "string", default: "sif" },
    mode: { type: "string", default: SOLVER_MODES.join(",") },
    hessian: { type: "string", default: "exact" },
    only: { type: "string", default: "" },
    skip: { type: "string", default: "^$" },
    timeout: { type: "string", default: "10" },
  },
});
const corpus = process.env.SLACKBENCH_CORPUS;
if (!corpus) {
  console.error("Set SLACKBENCH_CORPUS to a folder with sif/index.json or nl/index.json.");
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
    attempts: [] as Attempt[],
  })),
);
const index: Entry[] = JSON.parse(readFileSync(join(corpus, flags.folder, "index.json"), "utf8"));

for (const entry of index) {
  const [label, { file, parameters, ipopt }] = [labelOf(entry), entry];
  if (ipopt === undefined || !new RegExp(flags.only, "i").test(label) || new RegExp(flags.skip, "i").test(label))
    continue;
  const problem = await loadProblem(join(corpus, flags.folder, file), { parameters });
  for (const { mode, hessian, attempts } of methods) {
    const { status, objective, counts, seconds } = solve(problem, { mode, hessian, timeLimit });
    const excess = ((problem.maximise ? -1 : 1) * (objective - ipopt)) / Math.max(1, Math.abs(ipopt));
    const reached = status === "optimal" && excess <= ACCURACY;
    attempts.push({ label, status, reached, counts, seconds });
    const verdict = status === "optimal" && !reached ? "higher" : status;
    const work = `${counts.iterations} iterations, ${counts.systems} systems, ${seconds.total.toFixed(3)} s`;
    console.error(`${label} (${mode}, ${hessian}): ${verdict}, ${excess.toExponential(1)} above Ipopt, ${work}`);
  }
}

const rows = methods.flatMap(({ mode, hessian, attempts }) => {
  if (attempts.length === 0) return [];
  const common = attempts.filter((_, k) => methods.every((method) => method.attempts[k].status === "optimal"));
  const mean = (of: (attempt: Attempt) => number): string =>
    common.length === 0
      ? ""
      : Math.exp(sum(common.map((attempt) => Math.log(Math.max(1, of(attempt))))) / common.length).toFixed(1);
  const share = (counts: (attempt: Attempt) => boolean): string => {
    const { length } = attempts.filter(counts);
    return `${length} (${((100 * length) / attempts.length).toFixed(1)}%)`;
  };
  const solved = [share(({ status }) => status === "optimal"), share(({ reached }) => reached)];
  const work = [mean(({ counts }) => counts.iterations), mean(({ counts }) => counts.systems)];
  return [[mode, hessian, ...solved, ...work, sum(attempts.map(({ seconds }) => seconds.total)).toFixed(1)]];
});
printTable(
  `${methods[0].attempts.length} problems, ${timeLimit} s each. Iterations and systems are geometric means over those that all rows solved (${machine()})`,
  ["mode", "Hessian", "optimal", "at or below Ipopt", "iterations", "systems", "total (s)"],
  rows,
);
for (const { mode, hessian, attempts } of methods) {
  const failed = attempts
    .filter(({ status }) => status !== "optimal")
    .map(({ label, status }) => `${label} (${status})`);
  const higher = attempts.filter(({ status, reached }) => status === "optimal" && !reached).map(({ label }) => label);
  console.log(
    `- ${mode}, ${hessian}. Not optimal: ${failed.join(", ") || "none"}. Higher: ${higher.join(", ") || "none"}.`,
  );
}
