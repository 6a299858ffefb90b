/** One type of function, such as x · y or p · sin(x), with its first and second derivatives as graphs. */
import { differentiate } from "./differentiate.js";
import type { Graph, Node } from "./graph.js";

export interface HessianEntry {
  /** Positions among the type's variables, with `column` at most `row`. */
  readonly row: number;
  readonly column: number;
  readonly node: Node;
}

/** A function of a type's variables and parameters. */
export interface Formulas {
  readonly value: Node;
  readonly gradient: readonly Node[];
  /** Entries that are identically zero are left out. */
  readonly hessian: readonly HessianEntry[];
  /** For a polynomial of degree 2 at most: each derivative that a file states, beside the one that follows from `value`. */
  readonly checks: readonly (readonly [stated: Node, derived: Node])[];
}

export function derivedFormulas(graph: Graph, value: Node, variables: readonly Node[]): Formulas {
  const gradient = differentiate(graph, value, variables);
  const rows = gradient.map((slope, row) => differentiate(graph, slope, variables.slice(0, row + 1)));
  return { value, gradient, hessian: hessianEntries(graph, rows), checks: [] };
}

/** The lower triangle of a Hessian that is given row by row. */
export function hessianEntries(graph: Graph, rows: readonly (readonly Node[])[]): HessianEntry[] {
  return rows.flatMap((nodes, row) =>
    nodes.slice(0, row + 1).flatMap((node, column) => (node === graph.zero ? [] : [{ row, column, node }])),
  );
}
