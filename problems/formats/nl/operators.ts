/** The operators of a .nl file by their codes, each in terms of our operations. Any value but 0 is true. */
import type { Operation } from "../../expressions/operations.js";
import type { Tape } from "../../expressions/tape.js";

export interface Operator {
  /** With "list", their number comes first. With "pieces", the number of slopes does. */
  readonly operands: 1 | 2 | 3 | "list" | "pieces";
  build(tape: Tape, operands: readonly number[]): number;
}

type Binary = (tape: Tape, a: number, b: number) => number;

const unary = (operation: Operation): Operator => ({ operands: 1, build: (tape, [a]) => tape.apply(operation, a) });
const binary = (build: Binary): Operator => ({ operands: 2, build: (tape, [a, b]) => build(tape, a, b) });

const by =
  (operation: Operation): Binary =>
  (tape, a, b) =>
    tape.apply(operation, a, b);
const reversed =
  (operation: Operation): Binary =>
  (tape, a, b) =>
    tape.apply(operation, b, a);
const not = (tape: Tape, a: number): number => tape.apply("equal", a, tape.constant(0));
const negated =
  (test: Binary): Binary =>
  (tape, a, b) =>
    not(tape, test(tape, a, b));
const or: Binary = (tape, a, b) => tape.apply("select", a, tape.constant(1), b);
const and: Binary = (tape, a, b) => tape.apply("select", a, b, tape.constant(0));
const SELECT: Operator = { operands: 3, build: (tape, [a, b, c]) => tape.apply("select", a, b, c) };

/** As a balanced tree, since every link of a chain would have a gradient as long as the chain before it. */
function joined(tape: Tape, join: Binary, terms: readonly number[], from = 0, to = terms.length): number {
  const middle = (from + to) >>> 1;
  if (middle === from) return terms[from];
  return join(tape, joined(tape, join, terms, from, middle), joined(tape, join, terms, middle, to));
}

const list = (join: Binary): Operator => ({ operands: "list", build: (tape, terms) => joined(tape, join, terms) });

/** Rounds or cuts off after b decimal places. */
const toPlaces =
  (operation: "round" | "trunc"): Binary =>
  (tape, a, b) => {
    const scale = tape.apply("power", tape.constant(10), tape.apply("trunc", b));
    return tape.apply("divide", tape.apply(operation, tape.apply("multiply", a, scale)), scale);
  };

const toDigits: Binary = (tape, a, b) => {
  const before = tape.apply("add", tape.apply("floor", tape.apply("log10", tape.apply("abs", a))), tape.constant(1));
  return and(tape, a, toPlaces("round")(tape, a, tape.apply("subtract", b, before)));
};

/** Slopes and breakpoints in turn, and then the argument. The function is zero at 0, and is built outwards from there. */
function piecewiseLinear(tape: Tape, operands: readonly number[]): number {
  const x = operands[operands.length - 1];
  const terms: number[] = [];
  let slopeAtZero = operands[0];
  for (let k = 1; k < operands.length - 1; k += 2) {
    const [before, at, after] = operands.slice(k - 1, k + 2);
    const isLeft = tape.values[at] < 0;
    if (isLeft) slopeAtZero = after;
    // Either way, the derivative at a breakpoint is the slope to its right.
    const beyond = isLeft
      ? tape.apply("max", tape.constant(0), tape.apply("subtract", at, x))
      : tape.apply("max", tape.apply("subtract", x, at), tape.constant(0));
    terms.push(tape.apply("multiply", tape.apply("subtract", after, before), beyond));
  }
  return joined(tape, by("add"), [tape.apply("multiply", slopeAtZero, x), ...terms]);
}

const numberOf = (tape: Tape, [value, ...others]: readonly number[]): number =>
  joined(tape, by("add"), [tape.constant(0), ...others.map((other) => tape.apply("equal", value, other))]);

export const OPERATORS: Readonly<Record<number, Operator | undefined>> = {
  0: binary(by("add")),
  1: binary(by("subtract")),
  2: binary(by("multiply")),
  3: binary(by("divide")),
  4: binary(by("remainder")),
  5: binary(by("power")),
  6: binary((tape, a, b) => tape.apply("max", tape.apply("subtract", a, b), tape.constant(0))),
  11: list(by("min")),
  12: list(by("max")),
  13: unary("floor"),
  14: unary("ceil"),
  15: unary("abs"),
  16: unary("negate"),
  20: binary(or),
  21: binary(and),
  22: binary(by("less")),
  23: binary(by("atMost")),
  24: binary(by("equal")),
  28: binary(reversed("atMost")),
  29: binary(reversed("less")),
  30: binary(negated(by("equal"))),
  34: { operands: 1, build: (tape, [a]) => not(tape, a) },
  35: SELECT,
  37: unary("tanh"),
  38: unary("tan"),
  39: unary("sqrt"),
  40: unary("sinh"),
  41: unary("sin"),
  42: unary("log10"),
  43: unary("log"),
  44: unary("exp"),
  45: unary("cosh"),
  46: unary("cos"),
  47: unary("atanh"),
  48: binary(by("atan2")),
  49: unary("atan"),
  50: unary("asinh"),
  51: unary("asin"),
  52: unary("acosh"),
  53: unary("acos"),
  54: list(by("add")),
  55: binary((tape, a, b) => tape.apply("trunc", tape.apply("divide", a, b))),
  56: binary(toDigits),
  57: binary(toPlaces("round")),
  58: binary(toPlaces("trunc")),
  // count and numberof; then atleast, atmost and exactly with their negations, which compare a number with a count.
  59: list(by("add")),
  60: { operands: "list", build: numberOf },
  62: binary(by("atMost")),
  63: binary(reversed("atMost")),
  66: binary(by("equal")),
  67: binary(reversed("less")),
  68: binary(by("less")),
  69: binary(negated(by("equal"))),
  64: { operands: "pieces", build: piecewiseLinear },
  70: list(and),
  71: list(or),
  72: SELECT,
  73: binary((tape, a, b) => tape.apply("equal", not(tape, a), not(tape, b))),
};

export const UNSUPPORTED_OPERATORS: Readonly<Record<number, string | undefined>> = {
  61: "expressions of strings",
  65: "expressions of strings",
  74: "logical constraints (alldiff)",
  75: "logical constraints (not alldiff)",
};
