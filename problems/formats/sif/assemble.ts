/** Joins the data and the function parts of a file into groups that can be evaluated. */
import type { SparseMatrix } from "../../../linalg/storage/sparse.js";
import { ElementSums } from "../../expressions/element-sums.js";
import type { Formulas } from "../../expressions/formulas.js";
import { addMatrix, buildMatrix } from "../../optimisation/matrix-builder.js";
import { FunctionsByType } from "./by-type.js";
import { formulasOf } from "./formulas.js";
import type { FunctionPart } from "./function-parts.js";
import { Groups } from "./groups.js";
import type { Functions, Model, Signature } from "./model.js";

/** Gives a function that builds any list of the model's groups, with just the elements that they use. */
export function assembler(model: Model, parts: Record<Functions["kind"], FunctionPart>): (list: Int32Array) => Groups {
  const linear = linearParts(model);
  const weights = model.weights.build(model.groups.list.length, model.elements.list.length);
  const known = new Map<Signature, Formulas>();
  const setOf = (functions: Functions, members: Int32Array): FunctionsByType =>
    new FunctionsByType(functions, members, (type) => {
      const formulas = known.get(type) ?? formulasOf(type, functions.kind, parts[functions.kind]);
      known.set(type, formulas);
      return formulas;
    });

  return (list) => {
    const chosen = rowsOf(weights, list);
    const isUsed = new Uint8Array(weights.columns);
    for (const element of chosen.index) isUsed[element] = 1;
    const used = indicesWhere(weights.columns, (element) => isUsed[element] === 1);
    const elements = setOf(model.elementFunctions, used);
    const places = new Int32Array(weights.columns);
    elements.members.forEach((position, place) => {
      places[used[position]] = place;
    });
    const byPlace = { ...chosen, index: chosen.index.map((element) => places[element]) };
    const [constants, scales] = [model.constants, model.scales].map((all) =>
      Float64Array.from(list, (i) => all.get(i)),
    );
    const inner = new ElementSums(rowsOf(linear, list), constants, byPlace, elements);
    return new Groups(inner, setOf(model.groupFunctions, list), scales);
  };
}

export function indicesWhere(length: number, holds: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(length);
  let count = 0;
  for (let index = 0; index < length; index++) if (holds(index)) indices[count++] = index;
  return indices.slice(0, count);
}

function rowsOf({ start, index, value, columns }: SparseMatrix, list: Int32Array): SparseMatrix {
  return buildMatrix(list.length, columns, (add) => {
    list.forEach((i, row) => {
      for (let p = start[i]; p < start[i + 1]; p++) add(row, index[p], value[p]);
    });
  });
}

/** The linear part of every group, with what the D cards add to it. */
function linearParts(model: Model): SparseMatrix {
  const own = model.linear.build(model.groups.list.length, model.variables.list.length);
  if (model.combinations.length === 0) return own;
  const added = new Map<number, Map<number, number>>();
  for (const { group, term, factor, card } of model.combinations) {
    const entries = [...(added.get(term) ?? [])];
    for (let p = own.start[term]; p < own.start[term + 1]; p++) entries.push([own.index[p], own.value[p]]);
    model.coefficients.spend(entries.length, card);
    const row = added.get(group) ?? new Map<number, number>();
    for (const [j, value] of entries) row.set(j, (row.get(j) ?? 0) + factor * value);
    added.set(group, row);
  }
  return buildMatrix(own.rows, own.columns, (add) => {
    addMatrix(own, add);
    for (const [group, row] of added) for (const [j, value] of row) add(group, j, value);
  });
}
