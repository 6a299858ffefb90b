/** Runs the statements of one element or group type on symbols, which gives its value and derivatives as graphs. */

import { differentiate } from "../../expressions/differentiate.js";
import { type Formulas, hessianEntries } from "../../expressions/formulas.js";
import { Graph, type Node } from "../../expressions/graph.js";
import { quoted } from "../text.js";
import type { Card } from "./card.js";
import { type FortranType, parseExpression, type Scope, type Typed } from "./expressions.js";
import { declaredName, type FunctionPart, type Statement } from "./function-parts.js";
import type { Signature } from "./model.js";
import { fortranName, position } from "./nonlinear-sections.js";

export function formulasOf(type: Signature, kind: "element" | "group", part: FunctionPart): Formulas {
  const definition = part.definitions.get(type.name);
  if (definition === undefined) {
    const where = kind === "element" ? "ELEMENTS" : "GROUPS";
    throw type.card.error(`the ${kind} type ${quoted(type.name)} is not defined in a part ${where} after ENDATA`);
  }
  const graph = new Graph((cause) => definition.card.error(cause));
  const scope = new Assignments(graph, part);
  for (const statement of part.globals) scope.assign(statement);

  const variables = type.variables.map((_, k) => graph.variable(k));
  const W = transformation(type, definition.statements, definition.card);
  const list = type.internals.length > 0 ? "internals" : "variables";
  const internals = W.map((row) => graph.combination(row, variables));
  scope.bind(type.variables, variables);
  scope.bind(type[list], internals);
  scope.bind(
    type.parameters,
    type.parameters.map((_, k) => graph.parameter(k)),
  );

  let value: Node | undefined;
  let G: Node[] | undefined;
  let H: Node[][] | undefined;
  const given = new Set<string>();
  const zeros = (): Node[] => W.map(() => graph.zero);
  for (const statement of definition.statements) {
    const { card } = statement;
    const at = (field: 2 | 3): number => (kind === "group" ? 0 : position(card, type, list, fortranName(card, field)));
    if ("FGH".includes(card.code)) {
      const entry = [card.code, ...([2, 3] as const).slice(0, "FGH".indexOf(card.code)).map(at).sort()].join();
      if (given.has(entry)) card.warn(`an earlier ${card.code} card gives the same value: the last counts`);
      given.add(entry);
    }
    if (card.code === "F") {
      value = scope.evaluate(statement, "real");
    } else if (card.code === "G") {
      G ??= zeros();
      G[at(2)] = scope.evaluate(statement, "real");
    } else if (card.code === "H") {
      H ??= W.map(zeros);
      H[at(2)][at(3)] = H[at(3)][at(2)] = scope.evaluate(statement, "real");
    } else if (!card.code.startsWith("R")) {
      scope.assign(statement);
    }
  }
  if (value === undefined) throw definition.card.error(`the type ${quoted(type.name)} has no F card`);

  const gradientOf = (node: Node): Node[] => differentiate(graph, node, variables);
  const columns = variables.map((_, k) => W.map((row) => row[k]));
  const transposeTimes = (vector: readonly Node[]): Node[] =>
    list === "variables" ? [...vector] : columns.map((column) => graph.combination(column, vector));
  const gradient = G ? transposeTimes(G) : gradientOf(value);
  const HW = H?.map(transposeTimes);
  const full = HW ? variables.map((_, k) => transposeTimes(HW.map((row) => row[k]))) : gradient.map(gradientOf);
  const hessian = hessianEntries(graph, full);
  if (value.degree > 2) return { value, gradient, hessian, checks: [] };
  const slopes = gradientOf(value);
  const derived = [slopes, ...slopes.map(gradientOf)].flat();
  const pairs = [gradient, ...full].flat().map((node, k) => [node, derived[k]] as const);
  return { value, gradient, hessian, checks: pairs.filter(([a, b]) => a !== b) };
}

/** The matrix W of the internal variables u = W v, which is the identity for a type that has none. */
function transformation(type: Signature, statements: readonly Statement[], typeCard: Card): number[][] {
  const { variables, internals } = type;
  const cards = statements.map(({ card }) => card).filter(({ code }) => code.startsWith("R"));
  if (internals.length > 0 && cards.length === 0) {
    throw typeCard.error(`the type ${quoted(type.name)} has internal variables, but no R card defines them`);
  }
  const W = internals.map(() => variables.map(() => 0));
  let row = "";
  for (const card of cards) {
    row = fortranName(card, 2) || row;
    const entries = W[position(card, type, "internals", row)];
    for (const field of [3, 5] as const) {
      if (card.name(field) === "") continue;
      entries[position(card, type, "variables", fortranName(card, field))] += card.number(field === 3 ? 4 : 6);
    }
    card.finish();
  }
  return internals.length > 0 ? W : variables.map((_, i) => variables.map((_, j) => Number(i === j)));
}

/** The current value of each name, as the statements assign them in turn. */
class Assignments implements Scope {
  private readonly values = new Map<string, Typed>();

  constructor(
    readonly graph: Graph,
    private readonly part: FunctionPart,
  ) {}

  bind(names: readonly string[], nodes: readonly Node[]): void {
    for (const [k, name] of names.entries()) this.values.set(name, { node: nodes[k], type: "real" });
  }

  isExternal(name: string): boolean {
    return this.part.externals.has(name);
  }

  isArray(name: string): boolean {
    return this.part.temporaries.has(`${name}(`);
  }

  lookUp(name: string, card: Card): Typed {
    const known = this.values.get(name);
    if (known) return known;
    const value = { node: this.graph.zero, type: this.typeOf(name, card) };
    card.warn(`${name} is used before it has a value, and is taken to be zero`);
    this.values.set(name, value);
    return value;
  }

  /** An A card assigns always, an I card if its logical name is true, and an E card if it is false. */
  assign(statement: Statement): void {
    const { card } = statement;
    const target = fortranName(card, card.code === "A" ? 2 : 3);
    const type = this.typeOf(target, card);
    const condition = card.code === "A" ? undefined : this.lookUp(fortranName(card, 2), card);
    let node = this.evaluate(statement, type);
    if (condition) {
      if (condition.type !== "logical") throw card.error(`${quoted(card.name(2))} is not a logical name`);
      const old = this.values.get(target)?.node ?? this.graph.zero;
      node = this.graph.apply("select", condition.node, ...(card.code === "I" ? [node, old] : [old, node]));
    }
    this.values.set(target, { node, type });
  }

  evaluate({ card, continuations }: Statement, wanted: FortranType): Node {
    const text = [card, ...continuations].map((piece) => piece.expression()).join("");
    for (const piece of [card, ...continuations]) piece.finish();
    const { node, type } = parseExpression(text, card, this);
    if ((type === "logical") !== (wanted === "logical")) throw card.error(`the expression is ${type}, not ${wanted}`);
    return wanted === "integer" && type === "real" ? this.graph.apply("trunc", node) : node;
  }

  private typeOf(name: string, card: Card): FortranType {
    const type = this.values.get(name)?.type ?? this.part.temporaries.get(declaredName(name));
    if (type) return type;
    throw card.error(`${quoted(name)} is neither a variable nor a parameter of this type, and is not in TEMPORARIES`);
  }
}
