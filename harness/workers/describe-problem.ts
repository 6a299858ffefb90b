import type { Problem } from "../../problems/optimisation/problem.js";
import type { Imports } from "../plan/plan.js";
import type { ProblemSource } from "../plan/units.js";
import { withImports } from "./imports.js";
import { poseProblem } from "./load-problem.js";

export interface DescribedProblem {
  readonly n: number;
  readonly m: number;
  readonly inequalities: number;
  readonly warnings: string[];
  readonly imports?: Imports;
}

export async function describeProblem(source: ProblemSource): Promise<DescribedProblem> {
  const warnings: string[] = [];
  const [{ problem }, imports] = await withImports(source.problem, () =>
    poseProblem(source, (message) => warnings.push(message)),
  );
  const m = problem.constraints?.lower.length ?? 0;
  return { n: problem.start.length, m, inequalities: inequalitiesOf(problem), warnings, imports };
}

/** Whether a constraint with these bounds is neither an equality nor open on both sides. */
export function isInequality(lower: number, upper: number): boolean {
  return lower < upper && (Number.isFinite(lower) || Number.isFinite(upper));
}

function inequalitiesOf({ constraints }: Problem): number {
  const { lower = [], upper = [] } = constraints ?? {};
  let count = 0;
  for (let i = 0; i < lower.length; i++) if (isInequality(lower[i], upper[i])) count++;
  return count;
}
