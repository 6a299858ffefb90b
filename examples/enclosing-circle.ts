/**
 * A nonlinear problem of your own: the smallest circle round M points of the curve (2 cos t, sin t + 1).
 * The variables are the centre (a, b) and the radius r. The answer is a = 0, b = 1, r = 2.
 *
 *   slackbench check-derivatives examples/enclosing-circle.ts
 *   slackbench solve examples/enclosing-circle.ts --size=5000
 */
import type { Problem } from "slackbench";

export default function enclosingCircle(M = 1000): Problem {
  const points = Array.from({ length: M }, (_, i) => {
    const t = (2 * Math.PI * i) / M;
    return [2 * Math.cos(t), Math.sin(t) + 1];
  });
  return {
    name: "enclosing circle",
    start: [1, 0, 1],
    lower: [-Infinity, -Infinity, 0],
    // The area, πr².
    objective: {
      value: ([, , r]) => Math.PI * r * r,
      gradient([, , r], out) {
        out[2] = 2 * Math.PI * r;
      },
      hessian: (_x, add) => add(2, 2, 2 * Math.PI),
    },
    // (a − p)² + (b − q)² − r² ≤ 0 for each point (p, q).
    constraints: {
      lower: new Array(M).fill(-Infinity),
      upper: new Array(M).fill(0),
      values([a, b, r], out) {
        points.forEach(([p, q], i) => {
          out[i] = (a - p) * (a - p) + (b - q) * (b - q) - r * r;
        });
      },
      jacobian([a, b, r], add) {
        points.forEach(([p, q], i) => {
          add(i, 0, 2 * (a - p));
          add(i, 1, 2 * (b - q));
          add(i, 2, -2 * r);
        });
      },
      hessian(_x, weights, add) {
        const total = weights.reduce((sum, weight) => sum + weight, 0);
        add(0, 0, 2 * total);
        add(1, 1, 2 * total);
        add(2, 2, -2 * total);
      },
    },
  };
}
