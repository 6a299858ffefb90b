/** Derivatives of an expression, as further nodes of its graph. */
import { type Graph, inOrder, type Node } from "./graph.js";
import { TWO_OVER_ROOT_PI } from "./special-functions.js";

export function differentiate(graph: Graph, root: Node, variables: readonly Node[]): Node[] {
  const nodes = inOrder([root]).filter(({ degree }) => degree > 0);
  const present = new Set(nodes);
  return variables.map((variable) => {
    if (!present.has(variable)) return graph.zero;
    const derivatives = new Map([[variable, graph.one]]);
    const derivativeOf = (node: Node): Node => derivatives.get(node) ?? graph.zero;
    for (const node of nodes) {
      const inner = node.operands.map(derivativeOf);
      if (inner.some((derivative) => derivative !== graph.zero)) derivatives.set(node, chainRule(graph, node, inner));
    }
    return derivativeOf(root);
  });
}

function chainRule(graph: Graph, node: Node, [da, db, dc]: readonly Node[]): Node {
  const { zero, one } = graph;
  const [a, b] = node.operands;
  const f = graph.apply.bind(graph);
  const times = (u: Node, v: Node): Node => f("multiply", u, v);
  const square = (u: Node): Node => times(u, u);
  switch (node.operation) {
    case "add":
    case "subtract":
      return f(node.operation, da, db);
    case "negate":
      return f("negate", da);
    case "multiply":
      return f("add", times(da, b), times(a, db));
    case "divide":
      return f("divide", f("subtract", da, times(node, db)), b);
    case "power": {
      // 0ᵇ does not change with b, as in a fit of tᵇ to points that include t = 0.
      const logarithm = f("select", f("equal", a, zero), zero, f("log", a));
      return f("add", times(times(b, f("power", a, f("subtract", b, one))), da), times(times(node, logarithm), db));
    }
    case "remainder":
      return f("subtract", da, times(f("trunc", f("divide", a, b)), db));
    case "select":
      return f("select", a, db, dc);
    case "max":
      return f("select", f("less", a, b), db, da);
    case "min":
      return f("select", f("less", b, a), db, da);
    case "abs":
      return f("select", f("less", a, zero), f("negate", da), da);
    case "sqrt":
      return f("divide", da, f("add", node, node));
    case "exp":
      return times(node, da);
    case "log":
      return f("divide", da, a);
    case "log10":
      return f("divide", da, times(graph.constant(Math.LN10), a));
    case "sin":
      return times(f("cos", a), da);
    case "cos":
      return f("negate", times(f("sin", a), da));
    case "tan":
      return times(f("add", one, square(node)), da);
    case "asin":
    case "acos":
      return f("divide", node.operation === "asin" ? da : f("negate", da), f("sqrt", f("subtract", one, square(a))));
    case "atan":
      return f("divide", da, f("add", one, square(a)));
    case "atan2":
      return f("divide", f("subtract", times(b, da), times(a, db)), f("add", square(a), square(b)));
    case "sinh":
      return times(f("cosh", a), da);
    case "cosh":
      return times(f("sinh", a), da);
    case "tanh":
      return times(f("subtract", one, square(node)), da);
    case "asinh":
      return f("divide", da, f("hypot", a, one));
    case "acosh":
      return f("divide", da, f("sqrt", f("subtract", square(a), one)));
    case "atanh":
      return f("divide", da, f("subtract", one, square(a)));
    case "hypot":
      return f("divide", f("add", times(a, da), times(b, db)), node);
    case "erf":
    case "erfc": {
      const factor = graph.constant(node.operation === "erf" ? TWO_OVER_ROOT_PI : -TWO_OVER_ROOT_PI);
      return times(times(factor, f("exp", f("negate", square(a)))), da);
    }
    case "gamma":
      return times(times(node, f("digamma", a)), da);
    case "logGamma":
      return times(f("digamma", a), da);
    case "digamma":
      return times(f("trigamma", a), da);
    case "trigamma":
      throw new RangeError("the gamma function has derivatives up to the second only");
    case "less":
    case "atMost":
    case "equal":
    case "trunc":
    case "floor":
    case "ceil":
    case "round":
    case "constant":
    case "variable":
    case "parameter":
      return zero;
  }
}
