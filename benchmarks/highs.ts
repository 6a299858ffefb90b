/**
 * The solver beside the npm package `highs` on two large semi-infinite LPs, and its memory on a million constraints.
 * Both get the problem in memory, so loading is not timed. HiGHS is tried with each of its methods, and the solver with
 * and without screening. All answers are measured against the problem's data by the same code.
 */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Highs } from "highs";
import { loadProblem } from "../problems/load-problem.js";
import type { SolveOptions } from "../solver/result.js";
import { solve } from "../solver/solve.js";
import { type HighsOptions, highsModel, type LinearProgram, loadHighs } from "./support/highs-model.js";
import { ACCURACY, builtInCases, errorOf } from "./support/solver-cases.js";
import { figure, machine, printTable } from "./support/tables.js";
import { timeCalls } from "./support/timer.js";

const ROUNDS = 3;
const CASES = [
  ["FIR", 10_000],
  ["OET3", 50_000],
] as const;
const OUR_METHODS: Record<string, SolveOptions> = { default: {}, "no screening": { screen: false } };
const HIGHS_METHODS: Record<string, HighsOptions> = {
  default: {},
  "no presolve": { presolve: "off" },
  "interior point": { presolve: "off", solver: "ipm" },
};

/** Solves from scratch at each call, on a model that HiGHS already holds. */
function highsSolver(highs: Highs, problem: LinearProgram, options: HighsOptions): () => Float64Array {
  const model = highsModel(highs, problem, options);
  return () => {
    model.clearSolver();
    model.run();
    return model.getSolution().colValue;
  };
}

/** The error in the objective and the largest violation. */
function accuracyOf({ objective, constraints }: LinearProgram, optimum: number, x: Float64Array) {
  const { rows, start, index, value } = constraints.matrix;
  let violation = 0;
  for (let i = 0; i < rows; i++) {
    let c = 0;
    for (let p = start[i]; p < start[i + 1]; p++) c += value[p] * x[index[p]];
    violation = Math.max(violation, c - constraints.upper[i], constraints.lower[i] - c);
  }
  const error = errorOf(
    x.reduce((sum, xj, j) => sum + xj * objective.linear[j], 0),
    optimum,
  );
  return { error, violation, accurate: Math.max(error, violation) <= ACCURACY };
}

async function compareSpeed(): Promise<void> {
  const highs = await loadHighs();
  const rows: string[][] = [];
  for (const [name, size] of CASES) {
    const problem = (await loadProblem(name, { size })) as LinearProgram;
    const optimum = builtInCases().find((entry) => entry.name === name && entry.size === size)?.optimum ?? Number.NaN;
    const solvers = [
      ...Object.entries(OUR_METHODS).map(([method, options]) => ({
        solver: `slackbench, ${method}`,
        call: () => solve(problem, options).x,
      })),
      ...Object.entries(HIGHS_METHODS).map(([method, options]) => ({
        solver: `highs, ${method}`,
        call: highsSolver(highs, problem, options),
      })),
    ];
    const answers: Float64Array[] = [];
    const calls = solvers.map(({ call }, k) => () => {
      answers[k] = call();
    });
    const measured = (await timeCalls(calls, { rounds: ROUNDS, large: true })).map(({ time_s }, k) => ({
      solver: solvers[k].solver,
      seconds: time_s,
      ...accuracyOf(problem, optimum, answers[k]),
    }));
    const [ours, theirs] = ["slackbench", "highs"].map((who) =>
      measured.filter(({ solver }) => solver.startsWith(who)),
    );
    const best = Math.min(...theirs.filter(({ accurate }) => accurate).map(({ seconds }) => seconds));
    for (const { solver, error, violation, seconds } of measured) {
      const errors = [error, violation].map((value) => value.toExponential(1));
      const ratios = [theirs[0].seconds, best].map((reference) => (reference / seconds).toFixed(1));
      rows.push([`${name} ${size}`, solver, ...errors, figure(seconds), ...ratios]);
    }
    if (!ours.every(({ accurate }) => accurate)) process.exitCode = 1;
  }
  const caption = "The time of a solve, and how many times as fast as highs that is";
  const columns = ["problem", "solver", "error", "violation", "time (s)", "× its default", "× its best"];
  printTable(`${caption} (${machine()})`, columns, rows);
}

async function reportMemory(method: string): Promise<void> {
  const { status, objective, seconds } = solve(await loadProblem("SIPOW1", { size: 1_000_000 }), OUR_METHODS[method]);
  const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
  const outcome = `${status}, error ${errorOf(objective, -1).toExponential(1)}, ${seconds.total.toFixed(2)} s`;
  console.log(`- SIPOW1 1000000, ${method}: ${outcome}, peak memory of the process ${megabytes.toFixed(0)} MB`);
}

if (process.argv[2] === "memory") {
  await reportMemory(process.argv[3]);
} else {
  // Each in a process of its own, and first, so that the peak is that of one solve.
  const script = fileURLToPath(import.meta.url);
  const peaks = Object.keys(OUR_METHODS).map((method) => execFileSync(process.execPath, [script, "memory", method]));
  await compareSpeed();
  process.stdout.write(peaks.join(""));
}
