/** Parses a Fortran 77 expression into a graph, with Fortran's precedence and its integer arithmetic. */

import type { Graph, Node } from "../../expressions/graph.js";
import type { Operation } from "../../expressions/operations.js";
import { quoted } from "../text.js";
import type { Card } from "./card.js";
import { INTRINSICS } from "./intrinsics.js";

export type FortranType = "integer" | "real" | "logical";

export interface Typed {
  readonly node: Node;
  readonly type: FortranType;
}

/** What the names in an expression stand for. */
export interface Scope {
  readonly graph: Graph;
  lookUp(name: string, card: Card): Typed;
  isArray(name: string): boolean;
  isExternal(name: string): boolean;
}

const MAX_NESTING = 100;

/** A number, an operator between dots, a name, or a sign. The dot in 1.EQ.N is not the number's. */
const TOKEN = /(?:\d+(?:\.(?![A-Z]{2,5}\.)\d*)?|\.\d+)(?:[ED][+-]?\d+)?|\.[A-Z]{2,5}\.|[A-Z]\w*|\*\*|[<>=/]=|./gs;

const SYNONYMS = new Map(
  Object.entries({ "<": ".LT.", "<=": ".LE.", ">": ".GT.", ">=": ".GE.", "==": ".EQ.", "/=": ".NE." }),
);

const ARITHMETIC: Readonly<Record<string, Operation>> = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "**": "power",
};

export function parseExpression(text: string, card: Card, scope: Scope): Typed {
  return new Parser(text, card, scope).whole();
}

/** One method for each level of precedence, from the lowest. */
class Parser {
  private readonly tokens: string[];
  private readonly graph: Graph;
  private at = 0;
  private nesting = 0;

  constructor(
    text: string,
    private readonly card: Card,
    private readonly scope: Scope,
  ) {
    const tokens = text.replace(/\s/g, "").toUpperCase().match(TOKEN) ?? [];
    this.tokens = tokens.map((token) => SYNONYMS.get(token) ?? token);
    this.graph = scope.graph;
  }

  whole(): Typed {
    const value = this.equivalence();
    if (this.at < this.tokens.length) throw this.unexpected("an operator");
    return value;
  }

  private equivalence(): Typed {
    return this.chain([".EQV.", ".NEQV."], () =>
      this.chain([".OR."], () => this.chain([".AND."], () => this.negation())),
    );
  }

  private negation(): Typed {
    if (this.take([".NOT."])) return this.not(this.logical(this.nested(() => this.negation())));
    return this.chain([".LT.", ".LE.", ".GT.", ".GE.", ".EQ.", ".NE."], () => this.sum());
  }

  private sum(): Typed {
    return this.chain(["+", "-"], () => this.chain(["*", "/"], () => this.factor()));
  }

  /** A sign may follow an operator, as compilers allow, and ** groups from the right. */
  private factor(): Typed {
    const sign = this.take(["+", "-"]);
    if (sign) {
      const operand = this.nested(() => this.factor());
      const node = this.numeric(operand);
      return { node: sign === "-" ? this.graph.apply("negate", node) : node, type: operand.type };
    }
    const base = this.primary();
    if (!this.take(["**"])) return base;
    const exponent = this.nested(() => this.factor());
    return this.binary("**", base, exponent);
  }

  private primary(): Typed {
    const { graph, scope } = this;
    if (this.take(["("])) {
      const inner = this.nested(() => this.equivalence());
      if (!this.take([")"])) throw this.unexpected('")"');
      return inner;
    }
    const truth = this.take([".TRUE.", ".FALSE."]);
    if (truth) return { node: truth === ".TRUE." ? graph.one : graph.zero, type: "logical" };
    const token = this.tokens[this.at] ?? "";
    if (!/^(\.?\d|[A-Z])/.test(token)) throw this.unexpected("a number, a name or a bracket");
    this.at++;
    if (/^[A-Z]/.test(token)) return this.take(["("]) ? this.call(token) : scope.lookUp(token, this.card);
    const value = Number(token.replace("D", "E"));
    if (!Number.isFinite(value)) throw this.card.error(`${quoted(token)} is not a finite number`);
    return { node: graph.constant(value), type: /^\d+$/.test(token) ? "integer" : "real" };
  }

  private call(name: string): Typed {
    const { card, scope } = this;
    if (scope.isArray(name)) {
      const subscripts = this.list().map(({ node }) => node);
      if (subscripts.some(({ operation }) => operation !== "constant")) {
        throw card.error(`the subscripts of the array ${name} must be constants`);
      }
      return scope.lookUp(`${name}(${subscripts.map(({ value }) => value)})`, card);
    }
    const intrinsic = INTRINSICS.get(name);
    if (scope.isExternal(name)) {
      throw card.error(`the file calls the external Fortran routine ${quoted(name)}, which cannot be run here`);
    }
    if (intrinsic === undefined) {
      throw card.error(
        `${quoted(name)} is not an intrinsic function that is known here, and an external Fortran routine cannot be run here`,
      );
    }
    const operands = this.list();
    const { arity, result, build } = (name === "ATAN" && operands.length === 2 && INTRINSICS.get("ATAN2")) || intrinsic;
    if (arity === Infinity ? operands.length < 2 : operands.length !== arity) {
      const expected = arity === 1 ? "one argument" : `${arity === Infinity ? "two or more" : arity} arguments`;
      throw card.error(`${name} takes ${expected}, not ${operands.length}`);
    }
    const mask = name === "MERGE" ? operands.splice(2).map((operand) => this.logical(operand)) : [];
    const nodes = operands.map((operand) => this.numeric(operand));
    return { node: build(this.graph, [...nodes, ...mask]), type: result ?? commonType(operands) };
  }

  private list(): Typed[] {
    const items = [];
    do items.push(this.nested(() => this.equivalence()));
    while (this.take([","]));
    if (!this.take([")"])) throw this.unexpected('"," or ")"');
    return items;
  }

  private chain(operators: readonly string[], operand: () => Typed): Typed {
    let left = operand();
    for (let operator = this.take(operators); operator; operator = this.take(operators)) {
      left = this.binary(operator, left, operand());
    }
    return left;
  }

  private binary(operator: string, left: Typed, right: Typed): Typed {
    const { graph } = this;
    const check = (operand: Typed): Node =>
      /AND|OR|EQV/.test(operator) ? this.logical(operand) : this.numeric(operand);
    const [a, b] = [check(left), check(right)];
    const truth = (operation: Operation, ...operands: Node[]): Typed => {
      return { node: graph.apply(operation, ...operands), type: "logical" };
    };
    switch (operator) {
      case ".AND.":
        return truth("min", a, b);
      case ".OR.":
        return truth("max", a, b);
      case ".EQ.":
      case ".EQV.":
        return truth("equal", a, b);
      case ".NE.":
      case ".NEQV.":
        return this.not(graph.apply("equal", a, b));
      case ".LT.":
        return truth("less", a, b);
      case ".GT.":
        return truth("less", b, a);
      case ".LE.":
        return truth("atMost", a, b);
      case ".GE.":
        return truth("atMost", b, a);
    }
    const [node, type] = [graph.apply(ARITHMETIC[operator], a, b), commonType([left, right])];
    const truncates = type === "integer" && (operator === "/" || operator === "**");
    return { node: truncates ? graph.apply("trunc", node) : node, type };
  }

  private not(node: Node): Typed {
    return { node: this.graph.apply("equal", node, this.graph.zero), type: "logical" };
  }

  private numeric({ node, type }: Typed): Node {
    if (type === "logical") throw this.card.error("a logical value stands where a number is needed");
    return node;
  }

  private logical({ node, type }: Typed): Node {
    if (type !== "logical") throw this.card.error("a number stands where a logical value is needed");
    return node;
  }

  private nested(parse: () => Typed): Typed {
    if (++this.nesting > MAX_NESTING) throw this.card.error(`the expression is nested more than ${MAX_NESTING} deep`);
    const value = parse();
    this.nesting--;
    return value;
  }

  private take(candidates: readonly string[]): string | undefined {
    return candidates.includes(this.tokens[this.at]) ? this.tokens[this.at++] : undefined;
  }

  private unexpected(expected: string): Error {
    const found = this.at < this.tokens.length ? quoted(this.tokens[this.at]) : "its end";
    return this.card.error(
      `expected ${expected} in the expression ${quoted(this.tokens.join(""))}, but found ${found}`,
    );
  }
}

function commonType(operands: readonly Typed[]): FortranType {
  return operands.every(({ type }) => type === "integer") ? "integer" : "real";
}
