/** Reads an expression, which is in prefix order, onto a tape. It keeps its own stack, however deep the nesting. */
import { MAX_TAPE_NODES, NONE, Tape } from "../../expressions/tape.js";
import { quoted } from "../text.js";
import { type Header, notSupported } from "./header.js";
import { countIn, type Input, indexIn } from "./input.js";
import { OPERATORS, type Operator, UNSUPPORTED_OPERATORS } from "./operators.js";

const MAX_DEPTH = 1_000_000;

/** An operator that still lacks operands. */
interface Open {
  readonly operator: Operator;
  readonly count: number;
  readonly operands: number[];
}

export class ExpressionReader {
  readonly tape: Tape;
  /** The node of each defined variable, which all its uses share, or NONE until it is defined. */
  readonly definitions: Int32Array;
  private readonly n: number;

  constructor(
    private readonly input: Input,
    header: Header,
  ) {
    this.tape = new Tape((cause) => input.error(cause));
    this.definitions = new Int32Array(header.definedVariables).fill(NONE);
    this.n = header.variables;
  }

  read(): number {
    const { input, tape } = this;
    const stack: Open[] = [];
    for (;;) {
      const letter = input.letter();
      if (letter === "o") {
        if (stack.push(this.open()) <= MAX_DEPTH) continue;
        throw input.error(`the expression is nested deeper than the limit of ${MAX_DEPTH.toLocaleString("en")}`);
      }
      let node = letter === "v" ? this.variable() : tape.constant(this.constant(letter, "an expression"));
      for (let top = stack.at(-1); top && top.operands.push(node) === top.count; top = stack.at(-1)) {
        node = top.operator.build(tape, top.operands);
        stack.pop();
      }
      if (stack.length === 0) return node;
    }
  }

  /** Reads the index of a variable, which may be a defined one. */
  variable(): number {
    const { input, definitions, n } = this;
    const index = indexIn(input, "the variable", n + definitions.length);
    if (index < n) return this.tape.variable(index);
    if (definitions[index - n] !== NONE) return definitions[index - n];
    throw input.error(`the defined variable ${index} is used before its segment V`);
  }

  private open(): Open {
    const { input } = this;
    const code = input.integer("the code of an operator");
    const operator = OPERATORS[code];
    if (operator === undefined) {
      const what = UNSUPPORTED_OPERATORS[code];
      throw input.error(what ? notSupported(what) : `there is no operator with the code ${code}`);
    }
    if (typeof operator.operands === "number") return { operator, count: operator.operands, operands: [] };
    input.openLine();
    const count = countIn(input, "the number of operands", MAX_TAPE_NODES);
    if (count === 0) throw input.error("the operator has no operands");
    if (operator.operands === "list") return { operator, count, operands: [] };
    const operands: number[] = [];
    for (let k = 0; k < 2 * count - 1; k++) {
      const value = this.constant(input.letter(), "a slope or a breakpoint");
      if (k % 2 === 1 && value < this.tape.values[operands[k - 2]]) throw input.error("the breakpoints must ascend");
      operands.push(this.tape.constant(value));
    }
    return { operator, count: 2 * count, operands };
  }

  private constant(letter: string, expected: string): number {
    const { input } = this;
    if (letter === "n") return input.real("the constant");
    if (letter === "s") return input.short("the constant");
    if (letter === "l") return input.integer("the constant");
    if (letter === "f") throw input.error(notSupported("imported functions"));
    if (letter === "h") throw input.error(notSupported("expressions of strings"));
    throw input.error(`expected ${expected}, but found the letter ${quoted(letter)}`);
  }
}
