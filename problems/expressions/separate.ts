/**
 * Turns the expressions on a tape into sums of small elements, which keeps their Hessians sparse and their shapes few.
 * Whatever is used twice, or is too large to be part of an element, becomes an inner sum with a variable of its own.
 */
import type { SparseMatrix } from "../../linalg/storage/sparse.js";
import { addMatrix, MatrixBuilder } from "../optimisation/matrix-builder.js";
import { ElementSums } from "./element-sums.js";
import { FunctionSet } from "./function-set.js";
import { NestedSums } from "./nested-sums.js";
import type { Shapes } from "./shapes.js";
import { KIND, NONE, type Tape } from "./tape.js";

/** An operand of an element has at most this many nodes, and among them this many variables. */
const MAX_SIZE = 32;
const MAX_WIDTH = 6;

/** Function i is row i of `linear` times x, plus the expression at `roots[i]` unless that is NONE. */
export function separate(tape: Tape, shapes: Shapes, roots: Int32Array, linear: SparseMatrix): NestedSums {
  const n = linear.columns;
  const { columnOf, innerNodes } = columnsOf(tape, roots, n);
  const [inner, outer] = [innerNodes, roots].map(({ length }) => new SumsBuilder(tape, shapes, columnOf, length));
  for (const [row, node] of innerNodes.entries()) inner.addExpanded(row, node);
  addMatrix(linear, outer.linear.add);
  for (const [row, node] of roots.entries()) if (node !== NONE) outer.add(row, node);
  return new NestedSums(inner.build(n + innerNodes.length), outer.build(n + innerNodes.length));
}

/** The nodes that become inner sums, in order, and the column of each variable and inner sum. Other nodes have NONE. */
function columnsOf(tape: Tape, roots: Int32Array, n: number): { columnOf: Int32Array; innerNodes: number[] } {
  const { length, kinds, operands, values } = tape;
  const uses = new Int32Array(length);
  for (const root of roots) if (root !== NONE) uses[root]++;
  for (let node = length - 1; node >= 0; node--) {
    if (uses[node] === 0) continue;
    for (let p = 3 * node; p < 3 * node + 3 && operands[p] !== NONE; p++) uses[operands[p]]++;
  }

  // A long sum is set apart whole, where a nonlinear operation takes it, so its size may only count as too large.
  const [sizes, widths, isInner] = [new Uint8Array(length), new Uint8Array(length), new Uint8Array(length)];
  for (let node = 0; node < length; node++) {
    if (uses[node] === 0) continue;
    const isLinear = tape.isLinear(node);
    let size = 1;
    let width = kinds[node] === KIND.variable ? 1 : 0;
    for (let p = 3 * node; p < 3 * node + 3 && operands[p] !== NONE; p++) {
      const operand = operands[p];
      if (!isLinear && (sizes[operand] > MAX_SIZE || widths[operand] > MAX_WIDTH)) isInner[operand] = 1;
      size += isInner[operand] ? 1 : sizes[operand];
      width += isInner[operand] ? 1 : widths[operand];
    }
    sizes[node] = Math.min(size, MAX_SIZE + 1);
    widths[node] = Math.min(width, MAX_WIDTH + 1);
    if (uses[node] > 1 && !tape.isLeaf(node)) isInner[node] = 1;
  }

  const [columnOf, innerNodes] = [new Int32Array(length).fill(NONE), [] as number[]];
  for (let node = 0; node < length; node++) {
    if (kinds[node] === KIND.variable) columnOf[node] = values[node];
    else if (isInner[node]) columnOf[node] = n + innerNodes.push(node) - 1;
  }
  return { columnOf, innerNodes };
}

/** The elements of one shape: their numbers in the order of finding, and their arguments. */
interface Found {
  readonly numbers: number[];
  readonly variables: number[];
  readonly parameters: number[];
}

class SumsBuilder {
  readonly linear = new MatrixBuilder();
  /** Sums by elements. */
  private readonly weights = new MatrixBuilder();
  private readonly constants: Float64Array;
  private readonly byShape = new Map<number, Found>();
  private elements = 0;
  /** The terms of the current sum that are still to be taken apart: a node, and then its factor. */
  private readonly pending: number[] = [];

  constructor(
    private readonly tape: Tape,
    private readonly shapes: Shapes,
    private readonly columnOf: Int32Array,
    private readonly rows: number,
  ) {
    this.constants = new Float64Array(rows);
  }

  add(row: number, node: number): void {
    this.pending.push(node, 1);
    this.finish(row);
  }

  /** For the inner sum that defines the node's column, and so cannot refer to it. */
  addExpanded(row: number, node: number): void {
    this.expand(row, node, 1);
    this.finish(row);
  }

  build(columns: number): ElementSums {
    const { rows, elements } = this;
    const places = new Int32Array(elements);
    let place = 0;
    const types = Array.from(this.byShape, ([shape, { numbers, variables, parameters }]) => {
      for (const number of numbers) places[number] = place++;
      const uses = { variables: new Int32Array(variables), parameters: new Float64Array(parameters) };
      return { formulas: this.shapes.formulasOf(shape), count: numbers.length, ...uses };
    });
    const weights = this.weights.build(rows, elements);
    const byPlace = { ...weights, index: weights.index.map((number) => places[number]) };
    return new ElementSums(this.linear.build(rows, columns), this.constants, byPlace, new FunctionSet(types));
  }

  private finish(row: number): void {
    const { pending, tape, columnOf } = this;
    while (pending.length > 0) {
      const factor = pending.pop() as number;
      const node = pending.pop() as number;
      if (factor === 0) continue;
      if (tape.isConstant(node)) this.constants[row] -= factor * tape.values[node];
      else if (columnOf[node] !== NONE) this.linear.add(row, columnOf[node], factor);
      else this.expand(row, node, factor);
    }
  }

  private expand(row: number, node: number, factor: number): void {
    const { pending, tape } = this;
    const { kinds, operands, values } = tape;
    const a = operands[3 * node];
    const b = operands[3 * node + 1];
    if (!tape.isLinear(node)) this.addElement(row, node, factor);
    else if (kinds[node] === KIND.add) pending.push(b, factor, a, factor);
    else if (kinds[node] === KIND.subtract) pending.push(b, -factor, a, factor);
    else if (kinds[node] === KIND.negate) pending.push(a, -factor);
    else if (kinds[node] === KIND.divide) pending.push(a, factor / values[b]);
    else if (tape.isConstant(a)) pending.push(b, factor * values[a]);
    else pending.push(a, factor * values[b]);
  }

  private addElement(row: number, node: number, factor: number): void {
    const { shape, variables, parameters } = this.shapes.elementAt(node, this.columnOf);
    const found = this.byShape.get(shape) ?? { numbers: [], variables: [], parameters: [] };
    if (found.numbers.push(this.elements) === 1) this.byShape.set(shape, found);
    for (const variable of variables) found.variables.push(variable);
    for (const parameter of parameters) found.parameters.push(parameter);
    this.weights.add(row, this.elements++, factor);
  }
}
