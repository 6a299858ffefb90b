import { InputError, unknownName } from "../problems/input-error.js";
import { HESSIANS, SOLVER_MODES, type SolveOptions, type SolverMode } from "./result.js";

export const DEFAULT_MODE: SolverMode = "eliminated";
const DEFAULT_TOLERANCE = 1e-8;
const DEFAULT_MAX_ITERATIONS = 20_000;

type Checked = Required<Omit<SolveOptions, "strategy" | "hessian" | "onSystem" | "onIteration">>;

/** Throws an `InputError` for a malformed option. Gives those whose defaults are the same for every problem. */
export function checkOptions({
  strategy,
  hessian,
  mode = DEFAULT_MODE,
  screen = strategy === undefined && mode === DEFAULT_MODE,
  tolerance = DEFAULT_TOLERANCE,
  maxIterations = DEFAULT_MAX_ITERATIONS,
  timeLimit = Infinity,
  interruptAfter = Infinity,
}: SolveOptions): Checked {
  if (strategy !== undefined && typeof strategy?.step !== "function") {
    throw new InputError("the strategy must be an object with a step function, such as findStrategy gives");
  }
  if (!SOLVER_MODES.includes(mode)) throw unknownName("mode", mode, SOLVER_MODES);
  if (hessian !== undefined && !HESSIANS.includes(hessian)) throw unknownName("Hessian", hessian, HESSIANS);
  if (!(tolerance > 0 && tolerance < 1)) {
    throw new InputError(`the tolerance must lie between 0 and 1, not ${tolerance}`);
  }
  if (!(Number.isInteger(maxIterations) && maxIterations >= 0)) {
    throw new InputError(`the iteration limit must be a whole number, not ${maxIterations}`);
  }
  if (!(timeLimit > 0)) throw new InputError(`the time limit must be positive, not ${timeLimit}`);
  if (!(interruptAfter >= 0)) throw new InputError(`interruptAfter must be a number of seconds, not ${interruptAfter}`);
  return { mode, screen, tolerance, maxIterations, timeLimit, interruptAfter };
}
