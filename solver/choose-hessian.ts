import { InputError } from "../problems/input-error.js";
import { isLinear, isQuadratic, type Problem } from "../problems/optimisation/problem.js";
import type { HessianKind } from "./result.js";

/** A secant B is dense: at this order it has two million entries, and each Newton system takes 2.7e9 flops. */
const MOST_SECANT_VARIABLES = 2000;
/** It solves more of the problems in benchmarks/breadth.ts than SR1 does. */
const DEFAULT_SECANT: HessianKind = "bfgs";

/** Where B will come from. The matrices of an LP or a QP are its data, so they are used whatever is asked. */
export function chooseHessian({ start, objective, constraints }: Problem, asked?: HessianKind): HessianKind {
  const functions = [
    ...(isQuadratic(objective) ? [] : [{ name: "objective", part: objective }]),
    ...(constraints === undefined || isLinear(constraints) ? [] : [{ name: "constraints", part: constraints }]),
  ];
  if (functions.length === 0) return "exact";
  const missing = functions.find(({ part }) => part.hessian === undefined)?.name;
  const kind = asked ?? (missing === undefined ? "exact" : DEFAULT_SECANT);
  if (kind === "exact" && missing !== undefined) {
    throw new InputError(`the exact Hessian needs ${missing}.hessian: give it, or choose sr1 or bfgs`);
  }
  if (kind !== "exact" && start.length > MOST_SECANT_VARIABLES) {
    const remedy = missing === undefined ? "use the exact Hessian" : `give ${missing}.hessian`;
    throw new InputError(
      `${kind} keeps a dense matrix, and takes at most ${MOST_SECANT_VARIABLES} variables, not ${start.length}: ${remedy}`,
    );
  }
  return kind;
}

/** The problem with no way to call its second derivatives. Its functions keep their `this`. */
export function withoutHessians({ objective, constraints, ...rest }: Problem): Problem {
  return {
    ...rest,
    objective: isQuadratic(objective)
      ? objective
      : { value: objective.value.bind(objective), gradient: objective.gradient.bind(objective) },
    constraints:
      constraints === undefined || isLinear(constraints)
        ? constraints
        : {
            lower: constraints.lower,
            upper: constraints.upper,
            values: constraints.values.bind(constraints),
            jacobian: constraints.jacobian.bind(constraints),
          },
  };
}
