/** The flags of a solve, and the solve that they ask for. */
import { InputError } from "../problems/input-error.js";
import type { Problem } from "../problems/optimisation/problem.js";
import { checkOptions, DEFAULT_MODE } from "../solver/options.js";
import { Progress, Stop } from "../solver/progress.js";
import {
  HESSIANS,
  type HessianKind,
  SOLVER_MODES,
  type SolveOptions,
  type SolveResult,
  type SolverMode,
} from "../solver/result.js";
import { unstarted } from "../solver/unstarted.js";
import type { Strategy } from "../strategies/contract.js";
import { withDeadline } from "./deadline.js";
import { numberFlag, repeatedFlag, textFlag } from "./flags.js";
import { chosenProblem, PROBLEM_FLAGS, type ProblemArguments } from "./problem-flags.js";
import { logIteration } from "./solve-output.js";

export interface SolveArguments extends ProblemArguments {
  strategy?: string;
  plugin?: string[];
  mode?: string;
  hessian?: string;
  screen?: boolean;
  tolerance?: number;
  "max-iterations"?: number;
  timeout?: number;
  solution?: string;
}

export const SOLVE_FLAGS = {
  ...PROBLEM_FLAGS,
  strategy: textFlag("strategy", "What solves the Newton systems [your plugin's, else reduced-update or auto]"),
  plugin: repeatedFlag("plugin", "A module that exports strategies of your own"),
  mode: textFlag("mode", `${SOLVER_MODES.join(", or ")} for the note's method [eliminated]`),
  hessian: textFlag("hessian", `${HESSIANS.join(", ")} [exact, or bfgs if the problem has no Hessians]`),
  screen: {
    type: "boolean",
    describe: "Solve a tall LP or QP on the rows that matter [on, unless a strategy or slacks is named]",
  },
  tolerance: numberFlag("tolerance", "The bound on the relative residuals [1e-8]"),
  "max-iterations": numberFlag("max-iterations", "The most trust-region iterations [20000]"),
  timeout: numberFlag("timeout", "The most seconds, loading included [none]"),
  solution: textFlag("solution", "Write the values, bounds and multipliers to this CSV file"),
} as const;

/** The command is cut short this long after its time limit, counted from the start of the process. */
const GRACE_SECONDS = 0.6;

/**
 * Loads the problem, solves it with a log on stderr, and hands the result to `report`. If the time runs out during the
 * loading, `report` gets no problem and a result with no point, and the process ends as soon as it returns.
 */
export async function solveAsAsked(
  flags: SolveArguments,
  report: (result: SolveResult, problem?: Problem) => void,
): Promise<void> {
  const { solve } = await import("../solver/solve.js");
  const { checkSolutionFile, writeSolution } = await import("./solution-file.js");
  const { solution, timeout = Infinity } = flags;
  if (solution !== undefined) checkSolutionFile(solution, [flags.problem, ...(flags.plugin ?? [])]);
  const strategy = await chosenStrategy(flags);
  const options = {
    strategy,
    mode: flags.mode as SolverMode | undefined,
    hessian: flags.hessian as HessianKind | undefined,
    screen: flags.screen,
    tolerance: flags.tolerance,
    maxIterations: flags["max-iterations"],
    timeLimit: timeout,
    onIteration: logIteration,
  };
  checkOptions(options);
  const secondsLeft = (): number => Math.max(0, timeout + GRACE_SECONDS - process.uptime());
  const problem = await withDeadline(
    secondsLeft(),
    () => chosenProblem(flags),
    () => report(unloaded(flags.problem, options)),
  );
  const result = solve(problem, { ...options, interruptAfter: secondsLeft() });
  report(result, problem);
  if (solution !== undefined) writeSolution(solution, problem, result);
}

function unloaded(name: string, { strategy, mode = DEFAULT_MODE, hessian = "exact" }: SolveOptions): SolveResult {
  return {
    problem: name,
    strategy: strategy?.id ?? "",
    mode,
    hessian,
    ...unstarted(new Stop("time-limit", "the time ran out while the problem was loading"), new Float64Array(0), 0),
    counts: new Progress(0, 0).counts,
    seconds: { total: 0, strategy: 0 },
  };
}

/** As in `step`: an id with any settings, which may come from a plugin. */
async function chosenStrategy({ strategy, plugin }: SolveArguments): Promise<Strategy | undefined> {
  if (strategy === undefined && plugin === undefined) return undefined;
  const { withSandbox } = await import("../harness/isolation/sandbox.js");
  const { Roster } = await import("../harness/inputs/roster.js");
  const { loadStrategy } = await import("../harness/workers/load-strategy.js");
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
