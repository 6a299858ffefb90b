import { expect, test } from "vitest";
import { CompensatedSum } from "#dist/linalg/precision/compensated-sum.js";
import { WideVector } from "#dist/linalg/precision/double-double.js";
import { WideLdl } from "#dist/linalg/precision/wide-ldl.js";
import { KernelMatrix } from "#dist/linalg/storage/kernel-matrix.js";
import { fromDense } from "#dist/linalg/storage/sparse.js";
import { withWorkspace } from "#dist/linalg/storage/workspace.js";
import { exact, minus, over, plus, rounded, times, total } from "../support/exact.js";
import { forSeeds, randomDefinite, randomRows } from "../support/random-systems.js";

const held = ({ high, low }, i = 0) => plus(exact(high[i]), exact(low[i]));
const errorOf = (found, expected) => Math.abs(rounded(minus(found, expected)));

test("a sum of products, then a quotient, is right to 30 digits", () => {
  forSeeds(100, (random) => {
    const [a, b, divisor] = [random.vector(8), random.vector(8), random.uniform(0.5, 2)];
    const sum = new WideVector(1);
    for (let i = 0; i < 8; i++) sum.addProduct(0, a[i], b[i]);
    const expected = total([...a].map((x, i) => times(exact(x), exact(b[i]))));
    expect(errorOf(held(sum), expected)).toBeLessThan(1e-30);
    sum.divide(0, divisor);
    expect(errorOf(held(sum), over(expected, exact(divisor)))).toBeLessThan(1e-30);
  });
});

test("the wide factorization solves Hilbert's matrix of order 13, whose condition number passes 1e17", () => {
  // The least common multiple of 1 to 25 makes every entry whole.
  const dense = Array.from({ length: 13 }, (_, i) =>
    Array.from({ length: 13 }, (_, j) => 26_771_144_400 / (i + j + 1)),
  );
  const matrix = fromDense(dense, { lower: true });
  const factor = new WideLdl(matrix, new WideVector(matrix.value));
  const x = factor.solve(new WideVector(Float64Array.from(dense, (row) => row.reduce((sum, entry) => sum + entry))));
  expect(factor.definite).toBe(true);
  for (const value of x.high) expect(Math.abs(value - 1)).toBeLessThan(1e-12);
});

test("a compensated residual is right to the last digit, though fifteen digits cancel", () => {
  forSeeds(60, (random) => {
    const n = random.whole(1, 9);
    const [B, A] = [randomDefinite(random, n), randomRows(random, random.whole(1, 9), n)];
    const [x, y] = [random.vector(n), random.vector(A.length)];
    const sums = B.map((row, j) =>
      total([...row.map((b, k) => times(exact(b), exact(x[k]))), ...A.map((a, i) => times(exact(a[j]), exact(y[i])))]),
    );
    const nearly = Float64Array.from(sums, rounded);
    withWorkspace(() => {
      const found = new CompensatedSum(n)
        .start(-1, nearly)
        .addSymmetric(KernelMatrix.of(fromDense(B, { lower: true })), x)
        .addTransposed(KernelMatrix.of(fromDense(A)), y)
        .rounded();
      for (let j = 0; j < n; j++)
        expect(errorOf(exact(found[j]), minus(sums[j], exact(nearly[j])))).toBeLessThan(1e-29);
    });
  });
});
