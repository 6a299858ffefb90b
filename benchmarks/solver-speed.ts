/**
 * Whole solves of the tall built-in problems, beside those of another checkout. Each solver runs on its own kernels
 * and its own copy of the problem. Options: --against=FOLDER (that checkout, built),
 * --mode=MODES, --rows=COUNTS, --only=REGEX, --rounds=K.
 */
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { geometricMean } from "simple-statistics";
import { ratioOfTimes } from "../harness/timing/ratio.js";
import type { loadProblem } from "../problems/load-problem.js";
import { SOLVER_MODES, type SolveResult, type SolverMode } from "../solver/result.js";
import type { solve } from "../solver/solve.js";
import type { findStrategy } from "../strategies/registry.js";
import { ACCURACY, errorOf } from "./support/solver-cases.js";
import { machine, milliseconds, printTable } from "./support/tables.js";
import { STRATEGY, sizeFor, TALL_PROBLEMS } from "./support/tall-problems.js";
import { timeCalls } from "./support/timer.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
/** These take thousands of systems, and with more rows longer than all the others together. */
const LONG = { names: ["OET6", "OET7"], mostRows: 10_000 };

interface Solver {
  loadProblem: typeof loadProblem;
  solve: typeof solve;
  findStrategy: typeof findStrategy;
}

const { values: flags } = parseArgs({
  options: {
    against: { type: "string" },
    mode: { type: "string", default: SOLVER_MODES.join(",") },
    rows: { type: "string", default: "10000,100000" },
    only: { type: "string", default: "" },
    rounds: { type: "string", default: "3" },
  },
});

if (flags.against === undefined) throw new Error("name a built checkout to compare with: --against=FOLDER");

function solverIn(checkout: string): Promise<Solver> {
  return import(pathToFileURL(resolve(checkout, "dist", "index.js")).href);
}

const solvers = [await solverIn(flags.against), await solverIn(ROOT)];

async function compare(name: string, rows: number, mode: SolverMode, large: boolean) {
  const problems = await Promise.all(solvers.map((solver) => solver.loadProblem(name, { size: sizeFor(name, rows) })));
  const results: SolveResult[] = [];
  const calls = solvers.map((solver, k) => () => {
    results[k] = solver.solve(problems[k], { mode, strategy: solver.findStrategy(STRATEGY) });
  });
  const times = await timeCalls(calls, { rounds: Number(flags.rounds), large });
  const [before, now] = times.map(({ time_s }) => time_s);
  const agree = errorOf(results[1].objective, results[0].objective) <= ACCURACY;
  if (!agree || results.some(({ status }) => status !== "optimal")) {
    throw new Error(`${name}, ${rows} rows, ${mode}: the two solvers do not reach one optimum`);
  }
  const systems = results.map(({ counts }) => counts.systems);
  const cells = [name, rows.toLocaleString("en"), ...systems.map(String), milliseconds(before), milliseconds(now)];
  return { cells, rows, ratio: ratioOfTimes(times[0], times[1])?.ratio ?? Number.NaN };
}

const counts = flags.rows.split(",").map(Number);
const names = TALL_PROBLEMS.filter((name) => new RegExp(flags.only, "i").test(name));
for (const mode of flags.mode.split(",") as SolverMode[]) {
  const compared: Awaited<ReturnType<typeof compare>>[] = [];
  for (const name of names) {
    for (const rows of counts.filter((count) => count <= LONG.mostRows || !LONG.names.includes(name))) {
      compared.push(await compare(name, rows, mode, compared.length < 2));
    }
  }
  printTable(
    `Mode ${mode}, ${STRATEGY}, no screening (${machine()})`,
    ["problem", "m", "its systems", "systems", "its ms", "ms", "times as fast"],
    compared.map(({ cells, ratio }) => [...cells, ratio.toFixed(2)]),
  );
  for (const count of [...counts, undefined]) {
    const ratios = compared.filter(({ rows }) => rows === (count ?? rows)).map(({ ratio }) => ratio);
    if (ratios.length === 0) continue;
    const range = `from ${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
    console.log(
      `- ${mode}, ${count ? `m = ${count}` : "all"}: geometric mean ${geometricMean(ratios).toFixed(2)}, ${range}`,
    );
  }
}
