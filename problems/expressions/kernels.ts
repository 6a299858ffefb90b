/**
 * Compiles formulas to JavaScript loops over all the uses of one type. The code is written from the graph, which
 * holds only numbers and our own names of operations, so no text of the file can reach it.
 */
import type { HessianEntry } from "./formulas.js";
import { inOrder, type Node } from "./graph.js";
import { OPERATIONS, type Operation } from "./operations.js";

/** The uses of one type: for each in turn, the indices in x of its variables, and the values of its parameters. */
export interface Arguments {
  readonly count: number;
  readonly variables: Int32Array;
  readonly parameters: Float64Array;
}

/** Writes the value of each node, use after use: for all of them, or for those from `first` up to `end`. */
export type Kernel = (x: Float64Array, out: Float64Array, first?: number, end?: number) => void;

/** Adds the weighted Hessian entries, use after use, at their `positions` in `out`. It skips a use of weight zero. */
export type HessianKernel = (x: Float64Array, out: Float64Array, weights: Float64Array, positions: Int32Array) => void;

const INFIX: Partial<Record<Operation, string>> = { add: "+", subtract: "-", multiply: "*", divide: "/" };

export function compileValues(nodes: readonly Node[], uses: Arguments): Kernel {
  const stores = nodes.map((node, k) => `out[${nodes.length} * e + ${k}] = ${operand(node)};`);
  const head = `(x, out, first = 0, end = ${uses.count}) => { for (let e = first; e < end; e++)`;
  return compile(uses, head, [...statements(nodes, uses), ...stores]);
}

export function compileHessian(entries: readonly HessianEntry[], uses: Arguments): HessianKernel {
  const stores = entries.map(({ row, column, node }, k) => {
    // If two of the type's variables are the same x, their entry and its mirror image both fall on the diagonal.
    const twice = row === column ? "" : ` * (${indexOf(row, uses)} === ${indexOf(column, uses)} ? 2 : 1)`;
    return `out[positions[${entries.length} * e + ${k}]] += weight * ${operand(node)}${twice};`;
  });
  const nodes = entries.map(({ node }) => node);
  return compile(uses, `(x, out, weights, positions) => { for (let e = 0; e < ${uses.count}; e++)`, [
    "const weight = weights[e];",
    "if (weight === 0) continue;",
    ...statements(nodes, uses),
    ...stores,
  ]);
}

/** `head` opens the function and its loop over the uses e. */
function compile<K extends Kernel | HessianKernel>(
  { variables, parameters }: Arguments,
  head: string,
  body: readonly string[],
): K {
  const source = `"use strict";
    const { ${Object.keys(OPERATIONS).join(", ")} } = operations;
    return ${head} {
      ${body.join("\n")}
    } };`;
  return new Function("operations", "variables", "parameters", source)(OPERATIONS, variables, parameters);
}

function statements(roots: readonly Node[], uses: Arguments): string[] {
  const computed = inOrder(roots).filter(({ operation }) => operation !== "constant");
  return computed.map((node) => `const t${node.id} = ${expression(node, uses)};`);
}

function expression({ operation, operands, value }: Node, uses: Arguments): string {
  if (operation === "variable") return `x[${indexOf(value, uses)}]`;
  if (operation === "parameter") return `parameters[${uses.parameters.length / uses.count} * e + ${value}]`;
  const infix = INFIX[operation as Operation];
  return infix ? operands.map(operand).join(` ${infix} `) : `${operation}(${operands.map(operand).join(", ")})`;
}

function indexOf(position: number, { variables, count }: Arguments): string {
  return `variables[${variables.length / count} * e + ${position}]`;
}

function operand({ operation, value, id }: Node): string {
  return operation === "constant" ? `(${value})` : `t${id}`;
}
