/** The sizes of a problem, without the rows that are empty or repeat another. */
import { fingerprintOfBytes } from "../../harness/isolation/system-file.js";
import { isInequality } from "../../harness/workers/describe-problem.js";
import { withWorkspace } from "../../linalg/storage/workspace.js";
import { Evaluator } from "../../problems/optimisation/evaluator.js";
import type { Problem } from "../../problems/optimisation/problem.js";

export interface RealRows {
  readonly n: number;
  readonly m: number;
  readonly inequalities: number;
  /** The rows that were not counted. */
  readonly empty: number;
  readonly copies: number;
  /** Of the objective and of the rows that were counted. */
  readonly fingerprint: string;
}

/**
 * Rows are compared at one irregular point near the start. A row is empty if its gradient is zero there, and a copy if
 * an earlier one has the same gradient, and the same distance from each bound.
 */
export function realRowsOf(problem: Problem): RealRows {
  return withWorkspace(() => {
    const x = Float64Array.from(problem.start, (value, j) => value + 1 / (j + 100));
    const evaluator = new Evaluator(problem);
    const { rows, start, index, value } = evaluator.jacobian(x);
    const values = evaluator.values(x, new Float64Array(rows));
    const { lower = [], upper = [] } = problem.constraints ?? {};
    const seen = new Set<string>();
    let [empty, inequalities] = [0, 0];
    for (let i = 0; i < rows; i++) {
      const entries: string[] = [];
      for (let p = start[i]; p < start[i + 1]; p++) if (value[p] !== 0) entries.push(`${index[p]}:${value[p]}`);
      const row = `${lower[i] - values[i]} ${upper[i] - values[i]} ${entries.join()}`;
      if (entries.length === 0) empty++;
      if (entries.length === 0 || seen.has(row)) continue;
      seen.add(row);
      if (isInequality(lower[i], upper[i])) inequalities++;
    }
    const fingerprint = fingerprintOfBytes([Buffer.from([evaluator.value(x), ...seen].join("\n"))]);
    return { n: x.length, m: seen.size, inequalities, empty, copies: rows - empty - seen.size, fingerprint };
  });
}
