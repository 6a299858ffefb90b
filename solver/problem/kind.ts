import { isLinear, isQuadratic, type Problem } from "../../problems/optimisation/problem.js";

/**
 * - `lp-or-qp`: A and B are constant, so the model (2.1) is exact, and a ray proves the problem unbounded.
 * - `linear-constraints`: A alone is constant, which is enough to prove the problem infeasible.
 * - `nonlinear-constraints`: whatever derivatives show holds near the point only.
 */
export type ProblemKind = "lp-or-qp" | "linear-constraints" | "nonlinear-constraints";

export function kindOf({ objective, constraints }: Pick<Problem, "objective" | "constraints">): ProblemKind {
  if (constraints !== undefined && !isLinear(constraints)) return "nonlinear-constraints";
  return isQuadratic(objective) ? "lp-or-qp" : "linear-constraints";
}
