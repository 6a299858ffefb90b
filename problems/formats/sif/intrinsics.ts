/** The numerical intrinsic functions of Fortran, under their generic and their specific names. */
import type { Graph, Node } from "../../expressions/graph.js";
import type { Operation } from "../../expressions/operations.js";

export interface Intrinsic {
  /** The number of arguments, where Infinity means two or more. */
  readonly arity: number;
  /** Left out where the result is an integer exactly when all the arguments are. */
  readonly result?: "integer" | "real";
  build(graph: Graph, operands: Node[]): Node;
}

function direct(operation: Operation, result?: Intrinsic["result"], arity = 1): Intrinsic {
  return { arity, result, build: (graph, operands) => graph.apply(operation, ...operands) };
}

function extreme(operation: "max" | "min", result?: Intrinsic["result"]): Intrinsic {
  const build: Intrinsic["build"] = (graph, operands) => {
    const value = operands.reduce((a, b) => graph.apply(operation, a, b));
    return result === "integer" ? graph.apply("trunc", value) : value;
  };
  return { arity: Infinity, result, build };
}

const transferSign: Intrinsic["build"] = (graph, [a, b]) => {
  const size = graph.apply("abs", a);
  return graph.apply("select", graph.apply("less", b, graph.zero), graph.apply("negate", size), size);
};

/** The remainder with the sign of the divisor. */
const modulo: Intrinsic["build"] = (graph, [a, b]) =>
  graph.apply("subtract", a, graph.apply("multiply", graph.apply("floor", graph.apply("divide", a, b)), b));

/** A property of double precision, in which every real is held. */
function inquiry(value: number): Intrinsic {
  return { arity: 1, result: "real", build: (graph) => graph.constant(value) };
}

const ELEMENTARY = [
  ...(["sqrt", "exp", "sin", "cos", "tan", "asin", "acos", "atan"] as const),
  ...(["sinh", "cosh", "tanh", "asinh", "acosh", "atanh", "erf", "erfc", "gamma"] as const),
];

const BY_NAMES: Readonly<Record<string, Intrinsic>> = {
  ...Object.fromEntries(ELEMENTARY.map((name) => [`${name} d${name}`.toUpperCase(), direct(name, "real")])),
  "LOG ALOG DLOG": direct("log", "real"),
  "LOG10 ALOG10 DLOG10": direct("log10", "real"),
  "ATAN2 DATAN2": direct("atan2", "real", 2),
  "INT IFIX IDINT": direct("trunc", "integer"),
  "AINT DINT": direct("trunc", "real"),
  "NINT IDNINT": direct("round", "integer"),
  "ANINT DNINT": direct("round", "real"),
  "REAL FLOAT DFLOAT SNGL DBLE": { arity: 1, result: "real", build: (_, [a]) => a },
  "ABS IABS DABS": direct("abs"),
  "MOD AMOD DMOD": direct("remainder", undefined, 2),
  DPROD: direct("multiply", "real", 2),
  "SIGN ISIGN DSIGN": { arity: 2, build: transferSign },
  "DIM IDIM DDIM": {
    arity: 2,
    build: (graph, [a, b]) => graph.apply("max", graph.apply("subtract", a, b), graph.zero),
  },
  "MAX MAX0 AMAX1 DMAX1": extreme("max"),
  "MIN MIN0 AMIN1 DMIN1": extreme("min"),
  AMAX0: extreme("max", "real"),
  AMIN0: extreme("min", "real"),
  MAX1: extreme("max", "integer"),
  MIN1: extreme("min", "integer"),
  "LOG_GAMMA LGAMMA ALGAMA DLGAMA": direct("logGamma", "real"),
  HYPOT: direct("hypot", "real", 2),
  FLOOR: direct("floor", "integer"),
  CEILING: direct("ceil", "integer"),
  MODULO: { arity: 2, build: modulo },
  MERGE: { arity: 3, build: (graph, [a, b, mask]) => graph.apply("select", mask, a, b) },
  EPSILON: inquiry(Number.EPSILON),
  TINY: inquiry(Number.MIN_VALUE / Number.EPSILON),
  HUGE: inquiry(Number.MAX_VALUE),
};

export const INTRINSICS: ReadonlyMap<string, Intrinsic> = new Map(
  Object.entries(BY_NAMES).flatMap(([names, intrinsic]) => names.split(" ").map((name) => [name, intrinsic] as const)),
);
