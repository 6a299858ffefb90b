/** B as a dense secant approximation to the Hessian of the Lagrangian, for problems without second derivatives. */
import { multiplySymmetric, multiplyTransposed } from "../../linalg/operations/products.js";
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";
import type { HessianKind } from "../result.js";
import type { Point } from "./point.js";
import { dot } from "./vectors.js";

/** SR1 skips an update whose denominator is below this share of its greatest possible size. */
const LEAST_COSINE = 1e-8;
/** Powell's damping: BFGS keeps at least this share of the old curvature along the step. */
const DAMPING = 0.2;

export class Secant {
  private B: SymmetricMatrix;
  private last?: Pick<Point, "x" | "g" | "A">;

  constructor(
    private readonly kind: Exclude<HessianKind, "exact">,
    n: number,
    private readonly linearConstraints: boolean,
  ) {
    this.B = denseIdentity(n);
  }

  /** B at the next point, from the step s to it and the change y in the gradient of the Lagrangian. */
  update(point: Point, multipliers: Float64Array): SymmetricMatrix {
    const { last, linearConstraints } = this;
    const { x, g, A } = point;
    this.last = { x: x.slice(), g: g.slice(), A: linearConstraints ? A : copyOf(A) };
    if (last === undefined) return this.B;

    const s = x.map((value, j) => value - last.x[j]);
    const y = g.map((value, j) => value - last.g[j]);
    if (!linearConstraints) {
      const [now, before] = [A, last.A].map((each) =>
        multiplyTransposed(each, multipliers, new Float64Array(x.length)),
      );
      for (let j = 0; j < y.length; j++) y[j] += now[j] - before[j];
    }
    const Bs = multiplySymmetric(this.B, s, new Float64Array(s.length));
    const next = this.kind === "sr1" ? sr1(this.B, s, y, Bs) : bfgs(this.B, s, y, Bs);
    if (next.value.every(Number.isFinite)) this.B = next;
    return this.B;
  }
}

function sr1(B: SymmetricMatrix, s: Float64Array, y: Float64Array, Bs: Float64Array): SymmetricMatrix {
  const r = y.map((value, j) => value - Bs[j]);
  const rs = dot(r, s);
  return Math.abs(rs) > LEAST_COSINE * Math.sqrt(dot(r, r) * dot(s, s)) ? plusOuter(B, 1 / rs, r) : B;
}

function bfgs(B: SymmetricMatrix, s: Float64Array, y: Float64Array, Bs: Float64Array): SymmetricMatrix {
  const [sBs, sy] = [dot(s, Bs), dot(s, y)];
  if (!(sBs > 0)) return B;
  const share = sy >= DAMPING * sBs ? 1 : ((1 - DAMPING) * sBs) / (sBs - sy);
  const r = y.map((value, j) => share * value + (1 - share) * Bs[j]);
  return plusOuter(plusOuter(B, 1 / dot(r, s), r), -1 / sBs, Bs);
}

/** B + weight · v vᵀ */
function plusOuter(B: SymmetricMatrix, weight: number, v: Float64Array): SymmetricMatrix {
  const value = new Float64Array(B.value.length);
  for (let i = 0, p = 0; i < v.length; i++) {
    const scale = weight * v[i];
    for (let j = 0; j <= i; j++, p++) value[p] = B.value[p] + scale * v[j];
  }
  return { ...B, value };
}

function denseIdentity(n: number): SymmetricMatrix {
  const start = Int32Array.from({ length: n + 1 }, (_, i) => (i * (i + 1)) / 2);
  const [index, value] = [new Int32Array(start[n]), new Float64Array(start[n])];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) index[start[i] + j] = j;
    value[start[i] + i] = 1;
  }
  return { rows: n, columns: n, start, index, value };
}

function copyOf({ rows, columns, start, index, value }: SparseMatrix): SparseMatrix {
  return { rows, columns, start: start.slice(), index: index.slice(), value: value.slice() };
}
