import type { CommandModule } from "yargs";
import { InputError } from "../../problems/input-error.js";
import {
  HESSIANS,
  type HessianKind,
  type Iteration,
  SOLVER_MODES,
  type SolveResult,
  type SolverMode,
} from "../../solver/result.js";
import type { Strategy } from "../../strategies/contract.js";
import { numberFlag, repeatedFlag, textFlag } from "../flags.js";
import { chosenProblem, PROBLEM_FLAGS, PROBLEM_POSITIONAL, type ProblemArguments } from "../problem-flags.js";

interface Arguments extends ProblemArguments {
  hessian?: string;
  solution?: string;
  strategy?: string;
  plugin?: string[];
  mode?: string;
  screen?: boolean;
  tolerance?: number;
  "max-iterations"?: number;
  timeout?: number;
  json?: boolean;
}

/** The command is cut short this long after its time limit, counted from the start of the process. */
const GRACE_SECONDS = 0.6;

export const solveCommand: CommandModule<object, Arguments> = {
  command: "solve <problem>",
  describe: "Solve an optimisation problem by the augmented Lagrangian method",
  builder: (yargs) =>
    yargs
      .positional("problem", PROBLEM_POSITIONAL)
      .options(PROBLEM_FLAGS)
      .option(
        "strategy",
        textFlag("strategy", "What solves the Newton systems [your plugin's, else reduced-update or auto]"),
      )
      .option("plugin", repeatedFlag("plugin", "A module that exports strategies of your own"))
      .option("mode", textFlag("mode", `${SOLVER_MODES.join(", or ")} for the note's method [eliminated]`))
      .option("hessian", textFlag("hessian", `${HESSIANS.join(", ")} [exact, or bfgs if the problem has no Hessians]`))
      .option("screen", {
        type: "boolean",
        describe: "Solve a tall LP or QP on the rows that matter [on, unless a strategy or slacks is named]",
      })
      .option("tolerance", numberFlag("tolerance", "The bound on the relative residuals [1e-8]"))
      .option("max-iterations", numberFlag("max-iterations", "The most trust-region iterations [20000]"))
      .option("timeout", numberFlag("timeout", "The most seconds [none]"))
      .option("solution", textFlag("solution", "Write the values, bounds and multipliers to this CSV file"))
      .option("json", { type: "boolean", describe: "Print one JSON object, with x and the multipliers" })
      .example("$0 solve FIR --size=10000", "a built-in problem")
      .example("$0 solve OET2.SIF --param=M=5000 --solution=oet2.csv", "a CUTEst problem, with its solution as CSV")
      .example("$0 solve afiro.mps.gz --mode=slacks --strategy=naive-full", "the method that the note criticises"),
  async handler(argv) {
    const { solve } = await import("../../solver/solve.js");
    const { checkSolutionFile, writeSolution } = await import("../solution-file.js");
    if (argv.solution !== undefined) checkSolutionFile(argv.solution, [argv.problem, ...(argv.plugin ?? [])]);
    const strategy = await chosenStrategy(argv);
    const problem = await chosenProblem(argv);
    const result = solve(problem, {
      strategy,
      mode: argv.mode as SolverMode | undefined,
      hessian: argv.hessian as HessianKind | undefined,
      screen: argv.screen,
      tolerance: argv.tolerance,
      maxIterations: argv["max-iterations"],
      timeLimit: argv.timeout,
      interruptAfter: Math.max(0, (argv.timeout ?? Infinity) + GRACE_SECONDS - process.uptime()),
      onIteration: logIteration,
    });
    if (result.status !== "optimal") process.exitCode = 1;
    console.log(argv.json ? JSON.stringify(toJson(result)) : summary(result));
    if (argv.solution !== undefined) writeSolution(argv.solution, problem, result);
  },
};

/** As in `step`: an id with any settings, which may come from a plugin. */
async function chosenStrategy({ strategy, plugin }: Arguments): Promise<Strategy | undefined> {
  if (strategy === undefined && plugin === undefined) return undefined;
  const { withSandbox } = await import("../../harness/isolation/sandbox.js");
  const { Roster } = await import("../../harness/inputs/roster.js");
  const { loadStrategy } = await import("../../harness/workers/load-strategy.js");
  return withSandbox(async (sandbox) => {
    const roster = await Roster.load(sandbox, { plugin });
    if (strategy === undefined && roster.userIds.length > 1) {
      throw new InputError(`choose one of ${roster.userIds.join(", ")} with --strategy`);
    }
    const runnable = roster.find(strategy ?? roster.userIds[0], { ordering: "amd" });
    if (runnable.kind === "module") return loadStrategy(runnable.source);
    throw new InputError(`${strategy} is another program, which can take single systems only: see bench --problem`);
  });
}

const HEADINGS = [
  "outer",
  "iterations",
  "systems",
  "objective",
  "feasibility",
  "stationarity",
  "complement.",
  "mu",
  "m_a",
];
const WIDTHS = [5, 11, 8, 18, 12, 13, 12, 6, 8];

function logIteration({ counts, objective, residuals, mu, mActive }: Iteration): void {
  const line = (cells: (string | number)[]): string =>
    cells.map((cell, k) => String(cell).padStart(WIDTHS[k])).join("");
  const { feasibility, stationarity, complementarity } = residuals;
  const errors = [feasibility, stationarity, complementarity].map((value) => value.toExponential(1));
  const totals = [counts.outerIterations, counts.iterations, counts.systems];
  if (counts.outerIterations === 1) console.error(line(HEADINGS));
  console.error(line([...totals, objective.toExponential(9), ...errors, mu.toExponential(0), mActive]));
}

/** Keys are in snake case, like the columns of results.csv. A number that is not finite becomes null. */
function toJson(value: unknown): unknown {
  if (value instanceof Float64Array) return Array.from(value);
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const snake = (key: string): string => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [snake(key), toJson(entry)]));
}

const SHOWN_VALUES = 8;

function summary({ x, residuals, counts, seconds, ...result }: SolveResult): string {
  const values = Array.from(x.subarray(0, SHOWN_VALUES), (value, j) => {
    const name = result.variableNames?.[j];
    return `${name === undefined ? "" : `${name} = `}${Number(value.toPrecision(8))}`;
  });
  const rows = {
    problem: `${result.problem}: n = ${x.length}, m = ${result.multipliers.length}`,
    method: `${result.strategy}, mode ${result.mode}${result.hessian === "exact" ? "" : `, Hessian by ${result.hessian}`}`,
    status: result.reason === undefined ? result.status : `${result.status}: ${result.reason}`,
    objective: result.objective.toPrecision(10),
    x: `${values.join(", ")}${x.length > SHOWN_VALUES ? ", … (--json gives all)" : ""}`,
    residuals: Object.entries(residuals)
      .map(([name, value]) => `${name} ${Number.isNaN(value) ? "not defined" : value.toExponential(1)}`)
      .join(", "),
    work: `${counts.iterations} trust-region iterations, ${counts.systems} Newton systems`,
    time: `${seconds.total.toFixed(3)} s, of which ${seconds.strategy.toFixed(3)} s in the strategy`,
  };
  return Object.entries(rows)
    .map(([name, text]) => `${name.padEnd(10)} ${text}`)
    .join("\n");
}
