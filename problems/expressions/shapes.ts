/**
 * Finds the types of function on a tape. Two expressions have the same shape if they differ only in which variables
 * and constants they hold, and then they share one graph, its derivatives and one compiled loop.
 */
import { InputError } from "../input-error.js";
import { derivedFormulas, type Formulas } from "./formulas.js";
import { Graph, MAX_SMALL_POWER, type Node } from "./graph.js";
import type { Operation } from "./operations.js";
import { KIND, KINDS, NONE, type Tape } from "./tape.js";

export const MAX_SHAPES = 20_000;

/** A shape is spelt by the kinds of its operations, and by these for its leaves. A small power is part of the shape. */
const PARAMETER = KINDS.length;
const FIRST_EXPONENT = PARAMETER + 1;
const FIRST_VARIABLE = FIRST_EXPONENT + MAX_SMALL_POWER + 1;
const LETTERS = 256;

/** One expression: its shape, and what it holds in the places of the shape's variables and parameters. */
export interface Element {
  readonly shape: number;
  readonly variables: readonly number[];
  readonly parameters: readonly number[];
}

export class Shapes {
  /** The spellings so far as a tree: from a state and a letter to the next state. */
  private readonly steps = new Map<number, number>();
  private readonly byState = new Map<number, number>();
  /** For each shape, its letters in prefix order, with the number of operands after each operation. */
  private readonly spellings: number[][] = [];
  private readonly formulas: Formulas[] = [];

  constructor(private readonly tape: Tape) {}

  /** The expression at `root`, which must be small. A node for which `columnOf` is not NONE counts as that variable. */
  elementAt(root: number, columnOf: Int32Array): Element {
    const { kinds, operands, values } = this.tape;
    const [letters, variables, parameters]: number[][] = [[], [], []];
    const spell = (node: number, isExponent: boolean): void => {
      const value = values[node];
      if (kinds[node] === KIND.constant) {
        const isSmall = isExponent && value >>> 0 === value && value <= MAX_SMALL_POWER;
        letters.push(isSmall ? FIRST_EXPONENT + value : PARAMETER);
        if (!isSmall) parameters.push(value);
      } else if (node !== root && columnOf[node] !== NONE) {
        if (!variables.includes(columnOf[node])) variables.push(columnOf[node]);
        letters.push(FIRST_VARIABLE + variables.indexOf(columnOf[node]));
      } else {
        const count = operands[3 * node + 1] === NONE ? 1 : operands[3 * node + 2] === NONE ? 2 : 3;
        letters.push(kinds[node], count);
        for (let k = 0; k < count; k++) spell(operands[3 * node + k], k === 1 && kinds[node] === KIND.power);
      }
    };
    spell(root, false);
    return { shape: this.shapeOf(letters), variables, parameters };
  }

  formulasOf(shape: number): Formulas {
    this.formulas[shape] ??= formulasFrom(this.spellings[shape]);
    return this.formulas[shape];
  }

  private shapeOf(letters: number[]): number {
    const { steps, byState, spellings } = this;
    let state = 0;
    for (const letter of letters) {
      const step = LETTERS * state + letter;
      state = steps.get(step) ?? steps.set(step, steps.size + 1).size;
    }
    const known = byState.get(state);
    if (known !== undefined) return known;
    if (spellings.length === MAX_SHAPES) {
      throw new InputError(`the expressions have more shapes than the limit of ${MAX_SHAPES.toLocaleString("en")}`);
    }
    byState.set(state, spellings.length);
    return spellings.push(letters) - 1;
  }
}

function formulasFrom(letters: readonly number[]): Formulas {
  const graph = new Graph((cause) => new InputError(cause));
  const variables: Node[] = [];
  let [at, parameters] = [0, 0];
  const read = (): Node => {
    const letter = letters[at++];
    if (letter === PARAMETER) return graph.parameter(parameters++);
    if (letter < PARAMETER) {
      return graph.apply(KINDS[letter] as Operation, ...Array.from({ length: letters[at++] }, read));
    }
    if (letter < FIRST_VARIABLE) return graph.constant(letter - FIRST_EXPONENT);
    variables[letter - FIRST_VARIABLE] = graph.variable(letter - FIRST_VARIABLE);
    return variables[letter - FIRST_VARIABLE];
  };
  return derivedFormulas(graph, read(), variables);
}
