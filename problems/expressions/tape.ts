/**
 * Expressions as a file spells them out, in flat arrays. Where a `Graph` holds the one function of a type, a tape holds
 * millions of operations. A node is its index, which is greater than those of its operands, so no pass needs recursion.
 */
import { OPERATIONS, type Operation } from "./operations.js";

export const MAX_TAPE_NODES = 50_000_000;

export const KINDS = ["constant", "variable", ...(Object.keys(OPERATIONS) as Operation[])] as const;
export const KIND = Object.fromEntries(KINDS.map((name, k) => [name, k])) as Record<(typeof KINDS)[number], number>;

/** In place of an operand that an operation does not have, or of an expression that is left out. */
export const NONE = -1;

export class Tape {
  length = 0;
  /** Positions in `KINDS`. */
  kinds = new Uint8Array(1024);
  /** Three for each node. */
  operands = new Int32Array(3 * 1024);
  /** The value of a constant, or the index of a variable. */
  values = new Float64Array(1024);

  /** `error` says where in its file the tape has got to, should it grow too large. */
  constructor(private readonly error: (cause: string) => Error) {}

  constant(value: number): number {
    return this.push(KIND.constant, value, NONE, NONE, NONE);
  }

  variable(index: number): number {
    return this.push(KIND.variable, index, NONE, NONE, NONE);
  }

  /** An operation on constants gives a constant. */
  apply(operation: Operation, a: number, b = NONE, c = NONE): number {
    if (!(this.isConstant(a) && (b === NONE || this.isConstant(b)) && (c === NONE || this.isConstant(c)))) {
      return this.push(KIND[operation], 0, a, b, c);
    }
    const evaluate: (...values: number[]) => number = OPERATIONS[operation];
    return this.constant(evaluate(...[a, b, c].filter((node) => node !== NONE).map((node) => this.values[node])));
  }

  isConstant(node: number): boolean {
    return this.kinds[node] === KIND.constant;
  }

  isLeaf(node: number): boolean {
    return this.operands[3 * node] === NONE;
  }

  /** Whether the node is a sum of its operands with constant factors. */
  isLinear(node: number): boolean {
    const kind = this.kinds[node];
    if (kind === KIND.add || kind === KIND.subtract || kind === KIND.negate) return true;
    if (kind === KIND.multiply && this.isConstant(this.operands[3 * node])) return true;
    return (kind === KIND.multiply || kind === KIND.divide) && this.isConstant(this.operands[3 * node + 1]);
  }

  private push(kind: number, value: number, a: number, b: number, c: number): number {
    const node = this.length++;
    if (node === this.kinds.length) this.grow();
    this.kinds[node] = kind;
    this.values[node] = value;
    this.operands[3 * node] = a;
    this.operands[3 * node + 1] = b;
    this.operands[3 * node + 2] = c;
    return node;
  }

  private grow(): void {
    const { kinds, operands, values } = this;
    if (kinds.length === MAX_TAPE_NODES) {
      throw this.error(`the expressions have more terms than the limit of ${MAX_TAPE_NODES.toLocaleString("en")}`);
    }
    const room = Math.min(2 * kinds.length, MAX_TAPE_NODES);
    [this.kinds, this.operands, this.values] = [new Uint8Array(room), new Int32Array(3 * room), new Float64Array(room)];
    this.kinds.set(kinds);
    this.operands.set(operands);
    this.values.set(values);
  }
}
