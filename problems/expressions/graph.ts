/** Expressions as a graph, in which equal subexpressions are one node and constants are folded. */
import { OPERATIONS, type Operation } from "./operations.js";

/** The nodes of one type become one JavaScript function, whose variables must fit on the stack. */
const MAX_NODES = 20_000;

/** A whole power up to this is written as products. */
export const MAX_SMALL_POWER = 16;

export interface Node {
  /** Greater than the id of each operand. */
  readonly id: number;
  readonly operation: Operation | "constant" | "variable" | "parameter";
  readonly operands: readonly Node[];
  /** The value of a constant, or the position of a variable or a parameter. */
  readonly value: number;
  /** The degree as a polynomial in the variables, going by its form. It is Infinity for any other function. */
  readonly degree: number;
}

export class Graph {
  private readonly nodes = new Map<string, Node>();
  readonly zero: Node;
  readonly one: Node;

  /** `error` says where in its file the graph comes from, should it grow too large. */
  constructor(private readonly error: (cause: string) => Error) {
    this.zero = this.constant(0);
    this.one = this.constant(1);
  }

  constant(value: number): Node {
    return this.node("constant", [], value, 0);
  }

  variable(position: number): Node {
    return this.node("variable", [], position, 1);
  }

  parameter(position: number): Node {
    return this.node("parameter", [], position, 0);
  }

  apply(operation: Operation, ...operands: Node[]): Node {
    if (operands.every((operand) => operand.operation === "constant")) {
      const evaluate: (...values: number[]) => number = OPERATIONS[operation];
      return this.constant(evaluate(...operands.map(({ value }) => value)));
    }
    return this.simplified(operation, operands) ?? this.node(operation, operands, 0, degreeOf(operation, operands));
  }

  /** Σ factors[k] · terms[k]. */
  combination(factors: readonly number[], terms: readonly Node[]): Node {
    const addTerm = (sum: Node, factor: number, k: number): Node =>
      factor === 0 ? sum : this.apply("add", sum, this.apply("multiply", this.constant(factor), terms[k]));
    return factors.reduce(addTerm, this.zero);
  }

  private simplified(operation: Operation, [a, b, c]: readonly Node[]): Node | undefined {
    const { zero, one } = this;
    switch (operation) {
      case "add":
        return a === zero ? b : b === zero ? a : undefined;
      case "subtract":
        return b === zero ? a : undefined;
      case "multiply":
        return a === zero || b === zero ? zero : a === one ? b : b === one ? a : undefined;
      case "divide":
        return a === zero || b === one ? a : undefined;
      case "select":
        return b === c ? b : a.operation === "constant" ? (a === zero ? c : b) : undefined;
      case "power":
        return b.operation === "constant" ? this.smallPower(a, b.value) : undefined;
      default:
        return undefined;
    }
  }

  /** Written as products, which are faster and show their degree. */
  private smallPower(base: Node, exponent: number): Node | undefined {
    if (!Number.isInteger(exponent) || exponent < 0 || exponent > MAX_SMALL_POWER) return undefined;
    if (exponent === 0) return this.one;
    const half = this.apply("power", base, this.constant(Math.floor(exponent / 2)));
    return this.apply("multiply", this.apply("multiply", half, half), exponent % 2 === 1 ? base : this.one);
  }

  private node(operation: Node["operation"], operands: readonly Node[], value: number, degree: number): Node {
    const key = `${operation} ${value} ${operands.map(({ id }) => id)}`;
    const known = this.nodes.get(key);
    if (known) return known;
    const id = this.nodes.size;
    if (id === MAX_NODES) throw this.error(`the functions take more operations than the limit of ${MAX_NODES}`);
    const node = { id, operation, operands, value, degree };
    this.nodes.set(key, node);
    return node;
  }
}

function degreeOf(operation: Operation, operands: readonly Node[]): number {
  const degrees = operands.map(({ degree }) => degree);
  const highest = Math.max(...degrees);
  if (operation === "multiply") return degrees[0] + degrees[1];
  const isLinearIn =
    operation === "add" ||
    operation === "subtract" ||
    operation === "negate" ||
    (operation === "divide" && degrees[1] === 0) ||
    (operation === "select" && degrees[0] === 0);
  return isLinearIn || highest === 0 ? highest : Infinity;
}

/** The nodes that `roots` depend on, themselves included, each after its operands. */
export function inOrder(roots: readonly Node[]): Node[] {
  const needed = new Set(roots);
  for (const node of needed) for (const operand of node.operands) needed.add(operand);
  return [...needed].sort((a, b) => a.id - b.id);
}
