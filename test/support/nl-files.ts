/**
 * Writes small .nl files, as text or as bytes. An expression is a number, "vN" for a variable, or an array of an
 * operator's code and its operands.
 */

const COUNTED = [11, 12, 54, 59, 60, 70, 71];

/** A line is a list of items: a string is a letter, `{ real }`, `{ short }` and `{ name }` are those, and a number an integer. */
function expressionLines(expression, lines) {
  if (typeof expression === "number") {
    const isShort = Number.isInteger(expression) && Math.abs(expression) < 100;
    const isLong = Number.isInteger(expression) && Math.abs(expression) < 1e9;
    lines.push(isShort ? ["s", { short: expression }] : isLong ? ["l", expression] : ["n", { real: expression }]);
  } else if (typeof expression === "string") {
    lines.push(["v", Number(expression.slice(1))]);
  } else {
    const [code, ...operands] = expression;
    lines.push(["o", code]);
    if (COUNTED.includes(code)) lines.push([operands.length]);
    if (code === 64) lines.push([operands.length / 2]);
    for (const operand of operands) expressionLines(operand, lines);
  }
}

function boundLine([lower, upper] = [-Infinity, Infinity]) {
  if (lower === upper) return ["4", { real: lower }];
  const finite = [lower, upper].filter(Number.isFinite).map((real) => ({ real }));
  return [finite.length === 2 ? "0" : finite.length === 0 ? "3" : Number.isFinite(upper) ? "1" : "2", ...finite];
}

/** A constraint, an objective or a defined variable has a `body`, and `linear` terms as pairs of variable and factor. */
function segmentsOf({ start, bounds = [], constraints = [], objectives = [], defined = [], suffix = undefined }) {
  const lines = [];
  const pairs = (terms) => {
    for (const [j, real] of terms) lines.push([j, { real }]);
  };
  if (suffix) lines.push(["S", 4, 1, { name: suffix }], [0, { real: 0.5 }]);
  defined.forEach(({ body = 0, linear = [] }, k) => {
    lines.push(["V", start.length + k, linear.length, 0]);
    pairs(linear);
    expressionLines(body, lines);
  });
  [...constraints, ...objectives].forEach(({ body = 0, maximise }, i) => {
    lines.push(i < constraints.length ? ["C", i] : ["O", i - constraints.length, maximise ? 1 : 0]);
    expressionLines(body, lines);
  });
  lines.push(["x", start.length]);
  pairs(start.entries());
  lines.push(["r"]);
  for (const { range } of constraints) lines.push(boundLine(range));
  lines.push(["b"]);
  for (const j of start.keys()) lines.push(boundLine(bounds[j]));
  for (const [letter, rows] of Object.entries({ J: constraints, G: objectives })) {
    rows.forEach(({ linear }, i) => {
      if (linear) lines.push([letter, i, linear.length]);
      pairs(linear ?? []);
    });
  }
  return lines;
}

function headerOf({ start, constraints = [], objectives = [], defined = [], integers = 0 }, letter, arithmetic) {
  const entries = (rows) => rows.reduce((sum, { linear = [] }) => sum + linear.length, 0);
  return `${letter}3 1 1 0\t# problem test
 ${start.length} ${constraints.length} ${objectives.length} 0 0\t# vars, constraints, objectives, ranges, eqns
 ${constraints.length} ${objectives.length}
 0 0
 0 0 0
 0 0 ${arithmetic} 1
 0 ${integers} 0 0 0
 ${entries(constraints)} ${entries(objectives)}
 0 0
 ${defined.length} 0 0 0 0
`;
}

export function nlText(model) {
  const word = (item) => (typeof item === "object" ? Object.values(item)[0] : item);
  const lines = segmentsOf(model).map((items) =>
    items
      .map(word)
      .join(" ")
      .replace(/^([a-z]) /i, "$1"),
  );
  return `${headerOf(model, "g", 0)}${lines.join("\n")}\n`;
}

export function nlBytes(model, { bigEndian = false } = {}) {
  const number = (numbers) => (bigEndian ? Buffer.from(numbers.buffer).reverse() : Buffer.from(numbers.buffer));
  const bytes = (item) => {
    if (typeof item === "string") return Buffer.from(item);
    if (typeof item === "number") return number(Int32Array.of(item));
    if ("name" in item) return Buffer.concat([bytes(item.name.length), bytes(item.name)]);
    return number("real" in item ? Float64Array.of(item.real) : Int16Array.of(item.short));
  };
  return Buffer.concat([headerOf(model, "b", bigEndian ? 2 : 1), ...segmentsOf(model).flat()].map(bytes));
}

/** Problem 71 of Hock and Schittkowski, whose optimum is 17.0140173. The product x₀x₃ is a defined variable. */
export const HS71 = {
  start: [1, 5, 5, 1],
  bounds: [0, 1, 2, 3].map(() => [1, 5]),
  suffix: "scaling_factor",
  defined: [{ body: [2, "v0", "v3"] }],
  constraints: [
    { body: [2, "v4", [2, "v1", "v2"]], range: [25, Infinity] },
    { body: [54, ...["v0", "v1", "v2", "v3"].map((v) => [5, v, 2])], range: [40, 40], linear: [[0, 0]] },
  ],
  objectives: [{ body: [2, "v4", [54, "v0", "v1", "v2"]], linear: [[2, 1]] }],
};
