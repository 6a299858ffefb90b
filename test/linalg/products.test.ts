import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { addGram } from "#dist/linalg/operations/assembly.js";
import { multiply, multiplySymmetric, multiplyTransposed } from "#dist/linalg/operations/products.js";
import { fromDense, fromTriplets, toDense } from "#dist/linalg/storage/sparse.js";
import { doubles, measureWorkspace, withWorkspace } from "#dist/linalg/storage/workspace.js";
import { forSeeds, randomDefinite, randomRows, relativeError } from "../support/random-systems.js";

const product = (dense, x) => new Matrix(dense).mmul(Matrix.columnVector([...x])).getColumn(0);

test("products with vectors agree with dense ones, into the workspace or out of it", () => {
  forSeeds(100, (random) => {
    const [m, n] = [random.whole(1, 40), random.whole(1, 20)];
    const [rows, square] = [randomRows(random, m, n), randomDefinite(random, n)];
    const [x, y] = [random.vector(n), random.vector(m).map((value) => (random.chance(0.3) ? 0 : value))];
    const out = (length) => random.pick([undefined, new Float64Array(length).fill(7), doubles(length).fill(7)]);
    withWorkspace(() => {
      const [A, B] = [fromDense(rows), fromDense(square, { lower: true })];
      expect(relativeError(multiply(A, x, out(m)), product(rows, x))).toBeLessThan(1e-13);
      expect(relativeError(multiplyTransposed(A, y, out(n)), product(new Matrix(rows).transpose(), y))).toBeLessThan(
        1e-13,
      );
      expect(relativeError(multiplySymmetric(B, x, out(n)), product(square, x))).toBeLessThan(1e-13);
    });
  });
});

test("a Gram product has the dense values, on exactly the structural pattern", () => {
  forSeeds(120, (random) => {
    const [m, n] = [random.whole(1, random.pick([10, 300])), random.whole(1, 45)];
    const [rows, base, weights] = [randomRows(random, m, n), randomDefinite(random, n), random.vector(m)];
    const R = new Matrix(rows);
    const expected = R.transpose()
      .mmul(R.clone().mulColumnVector([...weights]))
      .add(base);
    const reached = Matrix.abs(R).transpose().mmul(Matrix.abs(R)).add(Matrix.abs(base));
    withWorkspace(() => {
      const sum = addGram(fromDense(base, { lower: true }), fromDense(rows), weights).toSparse();
      expect(relativeError(toDense(sum, { symmetric: true }).flat(), expected.to1DArray())).toBeLessThan(1e-13);
      const pattern = fromDense(reached.to2DArray(), { lower: true });
      expect([[...sum.start], [...sum.index]]).toEqual([[...pattern.start], [...pattern.index]]);
    });
  });
});

test("so it has where a few short rows lie far apart in a large matrix", () => {
  forSeeds(10, (random) => {
    const n = 1500;
    const columns = () => [...new Set(Array.from({ length: random.whole(1, 5) }, () => random.whole(0, n - 1)))];
    const rows = Array.from({ length: 600 }, () => columns().map((j) => [j, random.whole(1, 9)]));
    const triplets = (entries) => ({
      row: entries.map(([i]) => i),
      column: entries.map(([, j]) => j),
      value: entries.map(([, , x]) => x),
    });
    const base = Array.from({ length: n }, (_, i) => [i, random.whole(0, i), 1]);
    const products = rows.flatMap((row) => row.flatMap(([i, a]) => row.map(([j, b]) => [i, j, 2 * a * b])));
    const diagonal = base.map(([i]) => [i, i, 0]);
    const expected = fromTriplets(n, n, triplets([...base, ...diagonal, ...products.filter(([i, j]) => j <= i)]));
    const R = fromTriplets(rows.length, n, triplets(rows.flatMap((row, i) => row.map((entry) => [i, ...entry]))));
    const text = ({ start, index, value }) => `${start} / ${index} / ${value}`;
    withWorkspace(() =>
      expect(text(addGram(fromTriplets(n, n, triplets(base)), R, 2).toSparse())).toBe(text(expected)),
    );
  });
});

test("triplets are sorted, and repeats summed", () => {
  const matrix = fromTriplets(2, 3, { row: [1, 0, 1, 1], column: [2, 1, 0, 2], value: [1, 2, 3, 4] });
  expect([[...matrix.start], [...matrix.index], [...matrix.value]]).toEqual([
    [0, 1, 3],
    [1, 0, 2],
    [2, 3, 5],
  ]);
  expect(() => fromTriplets(2, 3, { row: [2], column: [0], value: [1] })).toThrow(/outside a 2 × 3 matrix/);
});

test("an array stays valid while the workspace grows, and the peak counts what was held at once", () => {
  const { peakBytes } = measureWorkspace(() => {
    const early = doubles(2).fill(3);
    withWorkspace(() => doubles(4e6));
    withWorkspace(() => doubles(5e6));
    expect([...multiply(fromDense([[1, 2]]), early)]).toEqual([9]);
  });
  expect(peakBytes).toBe(8 * (2 + 5e6));
});
