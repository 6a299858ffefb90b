/** Checks the shape of a problem that a user wrote, so that a slip is named before it can become a wrong answer. */
import { checkMatrix, checkVector, lengthOf } from "../check-data.js";
import { InputError } from "../input-error.js";
import { isLinear, isQuadratic, type Problem } from "./problem.js";

/** Throws an `InputError` unless `problem` is well formed. It calls none of the problem's functions. */
export function validateProblem(problem: Problem): void {
  checkFields("the problem", problem, ["name", "start", "lower", "upper", "objective", "constraints", "maximise"]);
  const { start, lower, upper, objective, constraints, maximise } = problem;
  const n = lengthOf("start", start);
  if (n === 0) throw new InputError("start is empty: a problem needs at least one variable");
  checkVector("start", start, n);
  if (lower !== undefined) checkVector("lower", lower, n, -Infinity);
  if (upper !== undefined) checkVector("upper", upper, n, Infinity);
  if (maximise !== undefined && typeof maximise !== "boolean") throw new InputError("maximise must be true or false");

  checkObject("objective", objective);
  if (isQuadratic(objective)) {
    checkFields("a quadratic objective", objective, ["linear", "quadratic", "constant"]);
    checkVector("objective.linear", objective.linear, n);
    if (objective.quadratic !== undefined) checkMatrix("objective.quadratic", objective.quadratic, n, n, true);
    if (!Number.isFinite(objective.constant ?? 0)) throw new InputError("objective.constant must be a finite number");
  } else {
    checkFunctions("objective", objective, ["value", "gradient", "hessian"]);
  }

  if (constraints === undefined) return;
  checkObject("constraints", constraints);
  const m = lengthOf("constraints.lower", constraints.lower);
  checkVector("constraints.lower", constraints.lower, m, -Infinity);
  checkVector("constraints.upper", constraints.upper, m, Infinity);
  if (isLinear(constraints)) {
    checkFields("linear constraints", constraints, ["matrix", "lower", "upper"]);
    checkMatrix("constraints.matrix", constraints.matrix, m, n, false);
  } else {
    checkFunctions("constraints", constraints, ["values", "jacobian", "hessian"]);
  }
}

function checkObject(what: string, value: unknown): void {
  if (typeof value !== "object" || value === null) throw new InputError(`${what} must be an object`);
}

/** A misspelt field, such as `maximize`, would otherwise change the problem in silence. */
function checkFields(what: string, value: object, fields: readonly string[]): void {
  checkObject(what, value);
  const stray = Object.keys(value).find((key) => !fields.includes(key));
  if (stray !== undefined) throw new InputError(`unknown field "${stray}" in ${what}. Valid: ${fields.join(", ")}`);
}

function checkFunctions<T extends object>(what: string, value: T, names: readonly (keyof T & string)[]): void {
  const missing = names.find((name) => typeof value[name] !== "function");
  if (missing !== undefined) throw new InputError(`${what}.${missing} must be a function`);
}
