import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { fromDense, toDense } from "#dist/linalg/storage/sparse.js";
import { seededRandom } from "#dist/problems/random.js";

/** Checks `property` on a fixed series of seeded generators. A failure names the seed. */
export function forSeeds(numRuns, property) {
  const seeds = fc.noShrink(fc.integer({ min: 0, max: 2 ** 31 - 1 }));
  fc.assert(
    fc.property(seeds, (seed) => void property(dice(seed))),
    { seed: 1992, numRuns },
  );
}

export function dice(seed) {
  const { uniform } = seededRandom(seed);
  const whole = (least, most) => Math.min(most, Math.floor(uniform(least, most + 1)));
  return {
    uniform,
    whole,
    chance: (share) => uniform(0, 1) < share,
    pick: (choices) => choices[whole(0, choices.length - 1)],
    vector: (length) => Float64Array.from({ length }, () => uniform(-1, 1)),
  };
}

/** Rows of every kind that the kernels tell apart: dense, sparse, empty, and runs that share a pattern. */
export function randomRows(random, m, n) {
  const share = random.pick([0.1, 0.3, 0.6, 1]);
  const repeat = random.pick([0, 0.5, 0.9]);
  let pattern = [];
  return Array.from({ length: m }, (_, i) => {
    if (i === 0 || !random.chance(repeat)) {
      const own = random.chance(0.1) ? random.pick([0, 1]) : share;
      pattern = Array.from({ length: n }, () => random.chance(own));
    }
    return pattern.map((present) => (present ? random.uniform(-1, 1) : 0));
  });
}

/** Symmetric, with a dominant positive diagonal. */
export function randomDefinite(random, n, share = random.pick([0.02, 0.1, 0.3, 1])) {
  const dense = Array.from({ length: n }, () => new Array(n).fill(0));
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) if (random.chance(share)) dense[i][j] = dense[j][i] = random.uniform(-1, 1);
  }
  for (const [i, row] of dense.entries()) row[i] = row.reduce((sum, x) => sum + Math.abs(x), random.uniform(0.5, 2));
  return dense;
}

export function systemFrom(random, { B, A, mu, activeX = B.map(() => 0), activeY = A.map(() => 1) }) {
  return {
    B: fromDense(B, { lower: true }),
    A: fromDense(A, { columns: B.length }),
    g: random.vector(B.length),
    multipliers: random.vector(A.length),
    mu,
    activeX: Uint8Array.from(activeX),
    activeY: Uint8Array.from(activeY),
  };
}

/** With `shift` > 0, B may be indefinite. The first variable and the first slack are free. */
export function randomSystem(random, { mostN = 12, mostM = 40, shift = 0, mu = random.pick([1, 0.1, 0.01]) } = {}) {
  const [n, m] = [random.whole(1, mostN), random.whole(1, mostM)];
  const B = randomDefinite(random, n);
  for (let i = 0; i < n; i++) if (random.chance(0.3)) B[i][i] -= shift;
  const mask = (length, share) => Array.from({ length }, (_, i) => (i > 0 && random.chance(share) ? 1 : 0));
  const [activeX, activeY] = [mask(n, random.pick([0, 0.3])), mask(m, random.pick([0, 0.2, 0.5, 1]))];
  return systemFrom(random, { B, A: randomRows(random, m, n), mu, activeX, activeY });
}

export const where = (mask, flag) => [...mask.keys()].filter((i) => mask[i] === flag);

/** (3.3) and (3.8) as dense matrices, straight from the definition of Φ and with none of the product's code. */
export function denseForms({ B, A, g, multipliers, mu, activeX, activeY }) {
  const [freeX, freeY, n] = [where(activeX, 0), where(activeY, 0), g.length];
  const [denseB, rows] = [toDense(B, { symmetric: true }), toDense(A)];
  const variables = [...freeX, ...freeY.map((i) => n + i)];
  // Row i of [A, −I] at a variable.
  const J = (i, v) => (v < n ? rows[i][v] : -(v - n === i));
  const all = [...rows.keys()];
  const hessian = (among, over) =>
    new Matrix(
      among.map((u) =>
        among.map((v) => (u < n && v < n ? denseB[u][v] : 0) + over.reduce((s, i) => s + J(i, u) * J(i, v), 0) / mu),
      ),
    );
  const rhs = (among, over) => among.map((v) => over.reduce((s, i) => s - J(i, v) * multipliers[i], v < n ? -g[v] : 0));
  const active = where(activeY, 1);
  return {
    K: hessian(variables, all),
    r: rhs(variables, all),
    S: hessian(freeX, active),
    reducedRhs: rhs(freeX, active),
    freePart: ({ px, py }) => [...freeX.map((j) => px[j]), ...freeY.map((i) => py[i])],
  };
}

export function relativeError(found, expected) {
  const norm = (values) => Math.sqrt([...values].reduce((sum, x) => sum + x * x, 0));
  if (found.length !== expected.length) return Number.POSITIVE_INFINITY;
  return norm([...found].map((x, i) => x - expected[i])) / (norm(expected) || 1);
}
