/** Exact rational arithmetic, as an oracle. A fraction is [numerator, denominator]. */
import { toDense } from "#dist/linalg/storage/sparse.js";
import { where } from "./random-systems.js";

const size = (a) => (a < 0n ? -a : a);

function reduced(top, bottom) {
  let [a, b] = [size(top), size(bottom)];
  while (b) [a, b] = [b, a % b];
  const divisor = bottom < 0n ? -a : a;
  return [top / divisor, bottom / divisor];
}

export function exact(value) {
  let [scaled, bottom] = [value, 1n];
  for (; !Number.isInteger(scaled); scaled *= 2) bottom *= 2n;
  return [BigInt(scaled), bottom];
}

export const plus = ([a, b], [c, d]) => reduced(a * d + c * b, b * d);
export const minus = (x, [c, d]) => plus(x, [-c, d]);
export const times = ([a, b], [c, d]) => reduced(a * c, b * d);
export const over = (x, [c, d]) => times(x, [d, c]);
export const total = (terms) => terms.reduce(plus, [0n, 1n]);

export function rounded([top, bottom]) {
  const shift = 80 + bottom.toString(2).length - size(top).toString(2).length;
  return Number(shift >= 0 ? (top << BigInt(shift)) / bottom : top / (bottom << BigInt(-shift))) * 2 ** -shift;
}

export function exactReducedMatrix({ B, A, mu, activeX, activeY }) {
  const [free, denseB] = [where(activeX, 0), toDense(B, { symmetric: true })];
  const rows = toDense(A).filter((_, i) => activeY[i]);
  const gram = (j, k) => total(rows.map((row) => times(exact(row[j]), exact(row[k]))));
  return free.map((j) => free.map((k) => plus(exact(denseB[j][k]), over(gram(j, k), exact(mu)))));
}

/** The step as fractions, p_x then p_y, by Gauss-Jordan elimination on (3.8). Nothing if S is not positive definite. */
export function exactStep(system) {
  const { A, g, multipliers, mu, activeX, activeY } = system;
  const [free, rows] = [where(activeX, 0), toDense(A)];
  const rhs = (j) =>
    total([exact(-g[j]), ...where(activeY, 1).map((i) => times(exact(-rows[i][j]), exact(multipliers[i])))]);
  const table = exactReducedMatrix(system).map((row, k) => [...row, rhs(free[k])]);
  for (let k = 0; k < free.length; k++) {
    const pivot = table[k][k];
    if (pivot[0] <= 0n) return undefined;
    table[k] = table[k].map((x) => over(x, pivot));
    for (const [i, row] of table.entries()) {
      if (i !== k) table[i] = row.map((x, j) => minus(x, times(row[k], table[k][j])));
    }
  }
  const px = [...g].map((_, j) => (activeX[j] ? exact(0) : table[free.indexOf(j)].at(-1)));
  const slack = (row, i) =>
    total([times(exact(mu), exact(multipliers[i])), ...row.map((a, j) => times(exact(a), px[j]))]);
  return [...px, ...rows.map((row, i) => (activeY[i] ? exact(0) : slack(row, i)))];
}

/** ‖p − p*‖₂/‖p*‖₂, with the differences taken exactly. */
export function exactError({ px, py }, step) {
  const differences = [...px, ...py].map((x, i) => rounded(minus(exact(x), step[i])));
  return Math.hypot(...differences) / Math.hypot(...step.map(rounded));
}
