import { describe, expect, it } from "vitest";
import { addTermsTransposed, scaleEntries } from "#dist/linalg/operations/entrywise.js";
import { RepeatedProducts } from "#dist/linalg/operations/repeated-products.js";
import { PiecewiseQuadratic } from "#dist/linalg/search/line.js";
import * as scans from "#dist/linalg/search/scans.js";
import { fromDense, nonzeros, toDense } from "#dist/linalg/storage/sparse.js";
import { doubles, resident, withWorkspace } from "#dist/linalg/storage/workspace.js";
import { seededRandom } from "#dist/problems/random.js";
import { EliminatedSlacks } from "#dist/solver/inner/eliminated-slacks.js";
import { ExplicitSlacks } from "#dist/solver/inner/explicit-slacks.js";

const clip = (value, lower, upper) => Math.max(lower, Math.min(value, upper));
const sum = (terms) => terms.reduce((total, term) => total + term, 0);
const near = (values) => Array.from(values, (value) => expect.closeTo(value, 10));

/** Every length up to a few strips, odd and even, several times over. */
function forEachLength(check) {
  const random = seededRandom(3);
  const vector = (length, share = 1) =>
    Float64Array.from({ length }, () => (random.uniform(0, 1) < share ? random.uniform(-2, 2) : 0));
  for (let trial = 0; trial < 150; trial++) withWorkspace(() => check(trial % 30, vector, trial));
}

function padded(values) {
  const copy = doubles(values.length);
  copy.set(values);
  return copy;
}

/** Rows of every kind: an equality, two sides, one side and none. */
function someBounds(m, vector) {
  const [centre, kind] = [vector(m), vector(m).map((value) => Math.floor(2.5 * Math.abs(value)))];
  return {
    lower: padded(centre.map((value, i) => value - [0, 1, Infinity, 0, Infinity][kind[i]])),
    upper: padded(centre.map((value, i) => value + [0, 1, 0, Infinity, Infinity][kind[i]])),
  };
}

describe.each([
  ["eliminated", EliminatedSlacks],
  ["explicit", ExplicitSlacks],
])("%s slacks", (kind, Slacks) => {
  it("follow the definition of the model through a search", () => {
    forEachLength((m, vector) => {
      const [mu, radius, horizon] = [0.5, 0.75, 3];
      const { lower, upper } = someBounds(m, vector);
      const [c, lambda, change, py] = [vector(m), vector(m, 0.5), vector(m, 0.8), vector(m, 0.8)];
      const w = (alpha) => c.map((value, i) => value + alpha * change[i] + mu * lambda[i]);
      const origin = c.map((value, i) => clip(value, lower[i], upper[i]));
      const [least, most] = [-radius, radius].map((side) =>
        origin.map((value, i) => clip(kind === "explicit" ? value + side : side * Infinity, lower[i], upper[i])),
      );
      const y = (alpha) =>
        w(alpha).map((value, i) => clip(kind === "explicit" ? origin[i] + alpha * py[i] : value, least[i], most[i]));
      const multipliers = (alpha) => y(alpha).map((value, i) => (w(alpha)[i] - value) / mu);
      const slope = -3 * m;
      const model = (alpha) => alpha * slope + (mu / 2) * sum(multipliers(alpha).map((value) => value * value));

      const products = new RepeatedProducts(m, 1, m);
      products.use(
        fromDense(
          Array.from(change, (rate) => [rate]),
          { columns: 1 },
        ),
      );
      const [slacks, line] = [new Slacks({ lower, upper }, products), new PiecewiseQuadratic(2 * m)];
      slacks.start(c);
      slacks.reset(c, lambda, mu, radius);
      expect([...slacks.multipliers]).toEqual(near(multipliers(0)));
      slacks.aim(py);
      line.reset(slope, 0);
      slacks.follow(doubles(1), doubles(1).fill(1), horizon);
      slacks.addTo(line, horizon);
      const alpha = line.minimise(horizon);
      expect(line.decrease).toBeCloseTo(model(0) - model(alpha), 10);
      for (const beside of [-1e-4, 1e-4]) {
        expect(model(clip(alpha + beside, 0, horizon))).toBeGreaterThanOrEqual(model(alpha));
      }

      slacks.advance(alpha);
      expect([...slacks.multipliers]).toEqual(near(multipliers(alpha)));
      const isOn = (bounds) => y(alpha).map((value, i) => Math.abs(value - bounds[i]) < 1e-12);
      expect([...slacks.active]).toEqual(Array.from(isOn(least), (low, i) => low | isOn(most)[i]));
      const out = doubles(m);
      slacks.trialMultipliers(
        c.map((value, i) => value + alpha * change[i]),
        lambda,
        out,
      );
      expect([...out]).toEqual(near(multipliers(alpha)));
      slacks.accept(out);
      expect([...out]).toEqual(near(multipliers(alpha).map((value, i) => value * isOn(value > 0 ? upper : lower)[i])));
    });
  });
});

it.each([3, 20])("wakes each row in time, and where x has brought it, with %d columns", (n) => {
  const random = seededRandom(n);
  const vector = (length, size) => Float64Array.from({ length }, () => random.uniform(-size, size));
  const [m, mu] = [1001, 0.5];
  const rows = Array.from({ length: m }, () => vector(n, 2));
  withWorkspace(() => {
    // The later the row, the further its bounds.
    const upper = padded(rows.map((_, i) => 1e-4 * 1.012 ** i));
    const products = new RepeatedProducts(m, n, m * n);
    products.use(fromDense(rows));
    const slacks = new EliminatedSlacks({ lower: padded(upper.map((bound) => -bound)), upper }, products);
    for (let model = 0; model < 2; model++) {
      const [c, step] = [vector(m, 1e-3), doubles(n)];
      slacks.reset(c, doubles(m), mu);
      for (let size = 1e-5; size < 10; size *= 3) {
        const chord = padded(vector(n, size));
        slacks.follow(step, chord, 0.5);
        slacks.extend(step, chord, 2);
        slacks.advance(2);
        step.set(step.map((value, j) => value + 2 * chord[j]));
        const w = rows.map((row, i) => c[i] + sum(row.map((entry, j) => entry * step[j])));
        expect([...slacks.multipliers]).toEqual(
          near(w.map((value, i) => (value - clip(value, -upper[i], upper[i])) / mu)),
        );
      }
    }
  });
});

it("multiplies by short rows and by long ones as the definition does", () => {
  forEachLength((m, vector, trial) => {
    const n = [1, 2, 5, 12, 13, 3, 4][trial % 7];
    const products = new RepeatedProducts(m, n, m * n);
    for (const share of [1, 0.6]) {
      const rows = Array.from({ length: m }, () => vector(n, share));
      const [A, x, y] = [fromDense(rows, { columns: n }), vector(n), vector(m, 0.3)];
      const [Ax, Aty, terms] = [doubles(m), doubles(n), new Float64Array(n)];
      products.use(A);
      products.multiply(x, Ax);
      products.multiplyTransposed(y, Aty);
      addTermsTransposed(A, y, terms);
      expect([...Ax]).toEqual(near(rows.map((row) => sum(row.map((entry, j) => entry * x[j])))));
      expect([...Aty]).toEqual(near(x.map((_, j) => sum(rows.map((row, i) => row[j] * y[i])))));
      expect([...terms]).toEqual(near(x.map((_, j) => sum(rows.map((row, i) => Math.abs(row[j] * y[i]))))));

      const unit = vector(m);
      expect(scaleEntries(A, unit, x)).toBe(true);
      expect(toDense(A)).toEqual(rows.map((row, i) => near(row.map((entry, j) => unit[i] * entry * x[j]))));
      expect(scaleEntries(A, unit.fill(Infinity), x)).toBe(nonzeros(A) === 0);
    }
  });
});

function visited(forEach, ...vectors) {
  const positions = [];
  forEach(...vectors, (i) => positions.push(i));
  return positions;
}

it("scans a vector to its end and no further", () => {
  forEachLength((m, vector) => {
    const followedByNaN = (values) => resident(Float64Array.of(...values, Number.NaN)).subarray(0, m);
    const [x, y, { lower, upper }] = [followedByNaN(vector(m, 0.15)), followedByNaN(vector(m)), someBounds(m, vector)];
    const positions = (holds) => [...x.keys()].filter(holds);
    expect(visited(scans.forEachNonzero, x)).toEqual(positions((i) => x[i] !== 0));
    expect(visited(scans.forEachOutside, y, lower, upper)).toEqual(
      positions((i) => y[i] < lower[i] || y[i] > upper[i]),
    );
    expect(scans.largestDifference(x, y)).toBe(Math.max(0, ...x.map((value, i) => Math.abs(value - y[i]))));
    expect(scans.allFinite(y)).toBe(true);
    expect(scans.allFinite(y.fill(-Infinity, m - 1))).toBe(m === 0);
  });
});
