import { Matrix, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { forEachFactorEntry } from "#dist/linalg/direct/factor-pattern.js";
import { analyze, analyzeTrailingFirst, Factor } from "#dist/linalg/direct/ldl.js";
import { CapacityError } from "#dist/linalg/storage/capacity-error.js";
import { fromDense, fromTriplets, toDense } from "#dist/linalg/storage/sparse.js";
import { doubles, withWorkspace } from "#dist/linalg/storage/workspace.js";
import { bytesPerRepetition } from "../support/allocation.js";
import { dice, forSeeds, randomDefinite, randomRows, relativeError } from "../support/random-systems.js";

/** The entries of L as "row,column" by pivot, from eliminating a table of booleans. */
function bruteForcePattern(dense, order) {
  const table = [...order].map((i) => [...order].map((j) => i === j || dense[i][j] !== 0));
  const entries = [];
  for (let k = 0; k < table.length; k++) {
    const below = [...table.keys()].filter((i) => i >= k && table[i][k]);
    for (const i of below) {
      entries.push(`${i},${k}`);
      for (const j of below) table[i][j] = true;
    }
  }
  return entries;
}

/** A matrix that ends in a diagonal block, as K does. */
function bordered(random, n, m) {
  const rows = randomRows(random, m, n);
  const corner = randomDefinite(random, n).map((row, j) => row.map((x, k) => (j === k ? x + m : x)));
  return [
    ...corner.map((row, j) => [...row, ...rows.map((border) => border[j])]),
    ...rows.map((row, i) => [...row, ...rows.map((_, k) => (k === i ? n + 1 : 0))]),
  ];
}

const anyDefinite = (random) =>
  random.chance(0.5)
    ? randomDefinite(random, random.whole(1, 70))
    : bordered(random, random.whole(1, 20), random.whole(1, 60));

function expectSolves(factor, dense, random) {
  const b = random.vector(dense.length);
  const expected = solve(new Matrix(dense), Matrix.columnVector([...b])).getColumn(0);
  expect(relativeError(factor.solve(b), expected)).toBeLessThan(1e-12);
}

describe.each(["simplicial", "supernodal"])("the %s method", (method) => {
  test("agrees with a dense solve, and counts the entries of L as brute force does, in any order", () => {
    forSeeds(150, (random) => {
      const dense = anyDefinite(random);
      const shuffled = Int32Array.from(dense.map((_, i) => [random.uniform(0, 1), i]).sort(), ([, i]) => i);
      const ordering = random.pick(["amd", "natural", shuffled]);
      withWorkspace(() => {
        const analysis = analyze(fromDense(dense, { lower: true }), { method, ordering });
        expect(analysis.method).toBe(method);
        expect([...analysis.order].sort((a, b) => a - b)).toEqual([...dense.keys()]);
        expect(analysis.entries).toBe(bruteForcePattern(dense, analysis.order).length);
        if (ordering === shuffled) expect(analysis.entries).toBe(bruteForcePattern(dense, shuffled).length);
        const factor = new Factor(analysis);
        expect(factor.factor()).toBe(true);
        expectSolves(factor, dense, random);
      });
    });
  });

  test.each([
    [300, 1],
    [257, 1],
    [401, 0.02],
  ])("solves order %i, where a supernode is cut into panels", (n, share) => {
    const dense = randomDefinite(dice(n), n, share);
    withWorkspace(() => {
      const factor = new Factor(analyze(fromDense(dense, { lower: true }), { method }));
      expect(factor.factor()).toBe(true);
      expectSolves(factor, dense, dice(1));
    });
  });

  test("factors new values on the same pattern, even after a failure", () => {
    forSeeds(30, (random) => {
      const dense = anyDefinite(random);
      const matrix = fromDense(dense, { lower: true });
      withWorkspace(() => {
        const factor = new Factor(analyze(matrix, { method }));
        const spoilt = matrix.value.with(matrix.start[random.whole(1, dense.length)] - 1, random.pick([-1, 0, NaN]));
        expect(factor.factor(spoilt)).toBe(false);
        expect(factor.factor(matrix.value.map((x) => 3 * x))).toBe(true);
        expectSolves(factor, Matrix.mul(dense, 3).to2DArray(), random);
      });
    });
  });

  test("with floors, takes pivots of either sign and replaces only those too small", () => {
    withWorkspace(() => {
      const matrix = fromDense([[1], [1, 1], [0, 0, -5]], { lower: true, columns: 3 });
      const factor = new Factor(analyze(matrix, { method, ordering: "natural" }), Float64Array.of(0.5, -0.25, 1));
      expect(factor.factor()).toBe(true);
      expect([...factor.pivots]).toEqual([1, -0.25, -5]);
    });
  });

  test("allocates nothing to factor and solve again", () => {
    const { heap, workspace } = bytesPerRepetition(`
      import { analyze, Factor, findFamily, formFull, doubles } from "#dist/index.js";
      const system = findFamily("mesh").generate({ n: 25, ratio: 3, mu: 0.1, seed: 1 });
      function run(count) {
        const { matrix, rhs } = formFull(system);
        const [factor, x] = [new Factor(analyze(matrix, { method: "${method}" })), doubles(rhs.length)];
        for (let k = 0; k < count; k++) if (factor.factor(matrix.value)) factor.solve(rhs, x);
      }`);
    expect(workspace).toBe(0);
    expect(Math.abs(heap)).toBeLessThan(1);
  });
});

test("the Schur complement of the trailing block is what its pivots leave", () => {
  forSeeds(40, (random) => {
    const [n, m] = [random.whole(1, 12), random.whole(1, 40)];
    const dense = bordered(random, n, m);
    const border = new Matrix(dense).subMatrix(n, n + m - 1, 0, n - 1);
    const expected = new Matrix(dense).subMatrix(0, n - 1, 0, n - 1).sub(
      border
        .transpose()
        .mmul(border)
        .div(n + 1),
    );
    withWorkspace(() => {
      const analysis = analyzeTrailingFirst(fromDense(dense, { lower: true }), m, "amd");
      expect([...analysis.order.subarray(0, m)].every((variable) => variable >= n)).toBe(true);
      expect(analysis.entries).toBe(bruteForcePattern(dense, analysis.order).length);
      new Factor(analysis).factor();
      const found = toDense(analysis.schurComplement(), { symmetric: true });
      expect(relativeError(found.flat(), expected.to1DArray())).toBeLessThan(1e-14);
    });
  });
});

test("forEachFactorEntry visits the entries that brute force finds", () => {
  forSeeds(30, (random) => {
    const dense = anyDefinite(random);
    const order = Int32Array.from(dense.keys()).reverse();
    const visited = [];
    forEachFactorEntry(fromDense(dense, { lower: true }), order, (row, column) => visited.push(`${row},${column}`));
    expect(visited.sort()).toEqual(bruteForcePattern(dense, order).sort());
  });
});

describe("minimum degree", () => {
  function graph(n, edges) {
    const all = [...edges, ...Array.from({ length: n }, (_, i) => [i, i])];
    const [row, column] = [all.map((edge) => Math.max(...edge)), all.map((edge) => Math.min(...edge))];
    return fromTriplets(n, n, { row, column, value: all.map(() => 1) });
  }
  const entriesOf = (matrix, ordering = "amd") => withWorkspace(() => analyze(matrix, { ordering }).entries);

  test("leaves no fill in a tree", () => {
    forSeeds(20, (random) => {
      const n = random.whole(2, 400);
      const edges = Array.from({ length: n - 1 }, (_, i) => [i + 1, random.whole(Math.max(0, i - 30), i)]);
      expect(entriesOf(graph(n, edges))).toBe(2 * n - 1);
    });
  });

  test("leaves no fill where hubs, too sparse to be set aside, lie on a tree with a clique at every leaf", () => {
    forSeeds(10, (random) => {
      const hubs = random.whole(20, 60);
      const parent = Array.from({ length: hubs }, (_, i) => (i - 1) >> 1);
      const edges = parent.slice(1).map((above, i) => [i + 1, above]);
      const n = hubs + 100 * hubs;
      for (let leaf = hubs; leaf < n; leaf++) {
        const hub = 1 + (leaf % (hubs - 1));
        edges.push([leaf, hub], [leaf, parent[hub]]);
      }
      expect(entriesOf(graph(n, edges))).toBe(n + edges.length);
    });
  });

  test("sets a dense row aside, so that an arrow of order 200,000 has no fill", () => {
    const edges = Array.from({ length: 199_999 }, (_, i) => [i + 1, 0]);
    expect(entriesOf(graph(200_000, edges))).toBe(399_999);
  });

  test("beats George's nested dissection bound, 31/4 n log₂ k, on a k × k grid, and the band by far", () => {
    const k = 100;
    const cells = [...new Array(k * k).keys()];
    const edges = [...cells.filter((i) => i % k).map((i) => [i, i - 1]), ...cells.slice(k).map((i) => [i, i - k])];
    const grid = graph(k * k, edges);
    expect(entriesOf(grid)).toBeLessThan((31 / 4) * k * k * Math.log2(k));
    expect(entriesOf(grid)).toBeLessThan(entriesOf(grid, "natural") / 4);
  });

  test("refuses a factor past 32-bit indices from the analysis alone", () => {
    const edges = Array.from({ length: 69_999 }, (_, i) => [i + 1, 0]);
    expect(() => entriesOf(graph(70_000, edges), "natural")).toThrow(/2450035000 entries.*32-bit/);
  });
});

describe("bad input", () => {
  const matrix = fromDense([[2], [1, 2]], { lower: true, columns: 2 });

  function factored() {
    const factor = new Factor(analyze(matrix));
    factor.factor();
    return factor;
  }

  test("order 0 is no error", () => {
    withWorkspace(() => {
      const factor = new Factor(analyze(fromDense([])));
      expect(factor.factor()).toBe(true);
      expect(factor.solve(doubles(0))).toHaveLength(0);
    });
  });

  test.each([
    ["both triangles", () => analyze(fromDense(toDense(matrix, { symmetric: true }))), /lower triangle/],
    ["a repeated pivot", () => analyze(matrix, { ordering: Int32Array.of(1, 1) }), /permutation/],
    ["a pivot out of range", () => analyze(matrix, { ordering: Int32Array.of(0, 2) }), /permutation/],
    ["a short right-hand side", () => factored().solve(doubles(1)), /1 values where 2/],
    ["a solve before a factorization", () => new Factor(analyze(matrix)).solve(doubles(2)), /no factor/],
    ["too few values", () => new Factor(analyze(matrix)).factor(doubles(2)), /fewer values/],
    ["more memory than can be addressed", () => doubles(6e8), CapacityError],
  ])("%s is refused", (_name, work, message) => {
    expect(() => withWorkspace(work)).toThrow(message);
  });

  test("a call outside a workspace says what to do", () => {
    expect(() => analyze(matrix)).toThrow(/withWorkspace/);
  });
});

test.each([1e-290, 1, 1e290])(
  "fill that decays is dropped before it is subnormal, and costs no accuracy, at scale %d",
  (scale) => {
    // A chain whose first variable also meets the last few, so that their rows of L fall by 1e-6 at each column.
    const n = 64;
    const entry = (i, j) => (i === j ? 1 : i - j === 1 || (j === 0 && i >= n - 8) ? 1e-6 : 0);
    const dense = Array.from({ length: n }, (_, i) =>
      Array.from({ length: n }, (_, j) => entry(Math.max(i, j), Math.min(i, j))),
    );
    const scaled = fromDense(
      dense.map((row) => row.map((x) => scale * x)),
      { lower: true },
    );
    const b = dice(1).vector(n);
    withWorkspace(() => {
      const factor = new Factor(analyze(scaled, { ordering: "natural", method: "supernodal" }));
      expect(factor.factor()).toBe(true);
      const expected = solve(new Matrix(dense), Matrix.columnVector([...b])).getColumn(0);
      expect(relativeError(factor.solve(b.map((x) => scale * x)), expected)).toBeLessThan(1e-14);
      const sizes = factor
        .columns()
        .value.map(Math.abs)
        .filter((size) => size > 0);
      if (scale === 1) expect(Math.min(...sizes)).toBeGreaterThan(1e-170);
    });
  },
);
