/** Hard spheres: N. Krejic, J. M. Martinez, M. Mello and E. A. Pilotta, report RP 29/98, IMECC-UNICAMP, 1998. */
import { type BuiltInProblem, coordinate, nonPositive } from "./entry.js";

const D = 3;

/** CUTEst's first twelve points. Any others start at the origin. */
const START = [
  [-0.10890604, 0.85395078, -0.4546168],
  [0.49883922, -0.18439316, -0.04798594],
  [0.28262888, -0.4805407, 0.46715332],
  [-0.00580106, -0.49987584, -0.44130302],
  [0.8171254, -0.36874258, -0.68321896],
  [0.29642426, 0.82315508, 0.3593815],
  [0.09215152, -0.53564686, 0.00191436],
  [0.11700318, 0.9672276, -0.14916438],
  [0.01791524, 0.17759446, -0.61875872],
  [-0.6383363, 0.80830972, 0.45846734],
  [0.28446456, 0.45686938, 0.1636898],
  [0.76557382, 0.16700944, -0.31647534],
];

function dot(x: Float64Array, p: number, q: number): number {
  let sum = 0;
  for (let d = 0; d < D; d++) sum += x[D * p + d] * x[D * q + d];
  return sum;
}

/** The variables are the points, then z. The rows are P·Q − z ≤ 0 for each pair, then P·P − 1 = 0 for each point. */
export const KISSING: BuiltInProblem = {
  name: "KISSING",
  description: "nonconvex: points spread over a sphere",
  size: { usual: 12, least: 2 },
  entries: (points) => 4 * points * points,
  define(points) {
    const z = D * points;
    const pairs = (points * (points - 1)) / 2;
    const forEachRow = (visit: (row: number, p: number, q: number) => void): void => {
      let row = 0;
      for (let p = 0; p < points; p++) for (let q = p + 1; q < points; q++) visit(row++, p, q);
      for (let p = 0; p < points; p++) visit(row++, p, p);
    };
    const start = new Float64Array(z + 1);
    start.set(START.slice(0, points).flat());
    const { lower, upper } = nonPositive(pairs + points);
    return {
      start,
      objective: coordinate(z + 1, z),
      constraints: {
        lower: lower.fill(0, pairs),
        upper,
        values: (x, out) =>
          forEachRow((row, p, q) => {
            out[row] = dot(x, p, q) - (p === q ? 1 : x[z]);
          }),
        jacobian: (x, add) =>
          forEachRow((row, p, q) => {
            for (let d = 0; d < D; d++) add(row, D * p + d, (p === q ? 2 : 1) * x[D * q + d]);
            if (p === q) return;
            for (let d = 0; d < D; d++) add(row, D * q + d, x[D * p + d]);
            add(row, z, -1);
          }),
        hessian: (_x, weights, add) =>
          forEachRow((row, p, q) => {
            if (weights[row] === 0) return;
            for (let d = 0; d < D; d++) add(D * q + d, D * p + d, (p === q ? 2 : 1) * weights[row]);
          }),
      },
    };
  },
};
