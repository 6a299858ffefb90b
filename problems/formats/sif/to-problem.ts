/** Presents a file's groups as a `Problem`. */
import { type Bounds, constraintsOf, objectiveOf } from "../../expressions/problem-parts.js";
import type { Problem } from "../../optimisation/problem.js";
import { asBound, type RowType, rowBounds } from "../mps-bounds.js";
import { indicesWhere } from "./assemble.js";
import type { Groups } from "./groups.js";
import type { Model } from "./model.js";

export function toProblem(name: string, model: Model, groupsOf: (list: Int32Array) => Groups): Problem {
  const { kinds } = model;
  const n = model.variables.list.length;
  const terms = indicesWhere(kinds.length, (i) => kinds[i] === "N");
  const rows = indicesWhere(kinds.length, (i) => kinds[i] !== "N");
  return {
    name,
    start: model.start.toArray(n),
    lower: model.lower.toArray(n),
    upper: model.upper.toArray(n),
    objective: objectiveOf(groupsOf(terms), model.quadratic.build(n, n)),
    constraints: constraintsOf(groupsOf(rows), boundsOf(model, rows), n),
    variableNames: model.variables.list.map((text) => text.trim()),
    constraintNames: Array.from(rows, (i) => model.groups.list[i].trim()),
  };
}

/** A group is compared with zero, since it includes its constant. */
function boundsOf({ kinds, ranges }: Model, rows: Int32Array): Bounds {
  const [lower, upper] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  rows.forEach((i, row) => {
    const range = kinds[i] === "E" ? undefined : asBound(ranges.get(i));
    [lower[row], upper[row]] = rowBounds(kinds[i] as RowType, 0, range);
  });
  return { lower, upper };
}
