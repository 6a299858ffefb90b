import { describe, expect, it } from "vitest";
import { differentiate } from "#dist/problems/expressions/differentiate.js";
import { Graph } from "#dist/problems/expressions/graph.js";
import { OPERATIONS } from "#dist/problems/expressions/operations.js";

function valueAt({ operation, operands, value }, x) {
  if (operation === "constant") return value;
  return operation === "variable" ? x[value] : OPERATIONS[operation](...operands.map((node) => valueAt(node, x)));
}

describe("expressions", () => {
  // The values are those of Python's math module.
  it.each([
    [-3.3, -0.9999969422902035, 1.9999969422902035, 0.4385173921987632, -0.824355805017426],
    [-0.4, -0.42839235504666845, 1.4283923550466684, -3.7229806220320425, 1.3145245899433897],
    [1e-9, 1.1283791670955127e-9, 0.9999999988716208, 999999999.4227841, 20.723265836369194],
    [0.99, 0.8385080695553698, 0.1614919304446302, 1.0058719796441076, 0.005854806764709897],
    [1.01, 0.8468104962282768, 0.1531895037717233, 0.9943258511915061, -0.005690307946070117],
    [2.5, 0.999593047982555, 0.0004069520174449589, 1.3293403881791372, 0.2846828704729196],
    [5, 0.9999999999984626, 1.5374597944280351e-12, 24.0, 3.178053830347945],
    [20.25, 1.0, 2.272956417880784e-180, 2.560401333284765e17, 40.084110597917345],
  ])("have erf, erfc, gamma and its logarithm at %d", (x, ...expected) => {
    ["erf", "erfc", "gamma", "logGamma"].forEach((name, k) => {
      expect(OPERATIONS[name](x) / expected[k], name).toBeCloseTo(1, 11);
    });
  });

  it.each(Object.keys(OPERATIONS).filter((name) => !/select|[di]gamma/.test(name)))(
    "have two derivatives of %s that agree with differences",
    (name) => {
      const graph = new Graph((cause) => new Error(cause));
      const variables = [graph.variable(0), graph.variable(1)];
      const value = graph.apply(name, ...variables.slice(0, OPERATIONS[name].length));
      const points = [
        [0.7, 0.3],
        [-0.4, 1.9],
        [1.2, -2.3],
      ].filter((x) => Number.isFinite(valueAt(value, x)));
      expect(points).not.toEqual([]);
      for (const node of [value, ...differentiate(graph, value, variables)]) {
        differentiate(graph, node, variables).forEach((derivative, j) => {
          for (const x of points) {
            const [above, below] = [1e-6, -1e-6].map((h) => valueAt(node, x.with(j, x[j] + h)));
            expect(valueAt(derivative, x)).toBeCloseTo((above - below) / 2e-6, 6);
          }
        });
      }
    },
  );
});
