// Matrix-vector products. Rows that hold every column take a SIMD path, four at a time, which reads no indices.
import { addProduct, Doubles, Ints } from "../storage/arrays";
import { Matrix } from "../storage/matrix";
import { nextNonzero } from "./scans";

@unmanaged
class Row {
  @inline static dot(index: Ints, value: Doubles, from: i32, to: i32, x: Doubles): f64 {
    let sum = 0.0;
    let at = index.from(from);
    let entry = value.from(from);
    const end = index.from(to);
    if ((to - from) & 1) {
      sum += entry[0] * x[at[0]];
      at = at.from(1);
      entry = entry.from(1);
    }
    for (; at.isBefore(end); at = at.from(2), entry = entry.from(2))
      sum = sum + entry[0] * x[at[0]] + entry[1] * x[at[1]];
    return sum;
  }

  @inline static addTo(index: Ints, value: Doubles, from: i32, to: i32, scale: f64, out: Doubles): void {
    for (let p = from; p < to; p++) out.add(index[p], scale * value[p]);
  }

  /** Whether rows i to i + 3 all hold n entries. */
  @inline static fourAreDense(start: Ints, end: Ints, i: i32, n: i32): bool {
    return i32x4.all_true(i32x4.eq(i32x4.sub(end.four(i), start.four(i)), i32x4.splat(n)));
  }

  /** out[0..3] = the products of the dense rows that begin at start[0..3] with x. */
  @inline static dotFour(value: Doubles, start: Ints, n: i32, x: Doubles, out: Doubles): void {
    const a = value.from(start[0]);
    const b = value.from(start[1]);
    const c = value.from(start[2]);
    const d = value.from(start[3]);
    let sumA = f64x2.splat(0);
    let sumB = sumA;
    let sumC = sumA;
    let sumD = sumA;
    let j = 0;
    for (; j + 1 < n; j += 2) {
      const xj = x.pair(j);
      sumA = addProduct(sumA, a.pair(j), xj);
      sumB = addProduct(sumB, b.pair(j), xj);
      sumC = addProduct(sumC, c.pair(j), xj);
      sumD = addProduct(sumD, d.pair(j), xj);
    }
    let ab = Row.sumBoth(sumA, sumB);
    let cd = Row.sumBoth(sumC, sumD);
    if (j < n) {
      const xj = f64x2.splat(x[j]);
      ab = addProduct(ab, f64x2(a[j], b[j]), xj);
      cd = addProduct(cd, f64x2(c[j], d[j]), xj);
    }
    out.setPair(0, ab);
    out.setPair(2, cd);
  }

  /** The sum of the lanes of a, and that of b. */
  @inline static sumBoth(a: v128, b: v128): v128 {
    return f64x2.add(v128.shuffle<f64>(a, b, 0, 2), v128.shuffle<f64>(a, b, 1, 3));
  }

  /** out += those rows times y[0..3]. */
  @inline static addFour(value: Doubles, start: Ints, n: i32, y: Doubles, out: Doubles): void {
    const a = value.from(start[0]);
    const b = value.from(start[1]);
    const c = value.from(start[2]);
    const d = value.from(start[3]);
    const yA = f64x2.splat(y[0]);
    const yB = f64x2.splat(y[1]);
    const yC = f64x2.splat(y[2]);
    const yD = f64x2.splat(y[3]);
    let j = 0;
    for (; j + 1 < n; j += 2) {
      const ab = addProduct(f64x2.mul(yA, a.pair(j)), yB, b.pair(j));
      const cd = addProduct(f64x2.mul(yC, c.pair(j)), yD, d.pair(j));
      out.addPair(j, f64x2.add(ab, cd));
    }
    if (j < n) out.add(j, y[0] * a[j] + y[1] * b[j] + (y[2] * c[j] + y[3] * d[j]));
  }
}

/** Room for four scalars between the two halves of a product. */
const FOUR = changetype<Doubles>(memory.data(32, 16));

/** out = A x */
export function multiply(A: Matrix, x: Doubles, out: Doubles): void {
  const m = A.rows;
  const n = A.columns;
  const start = A.start;
  const end = A.end;
  const index = A.index;
  const value = A.value;
  for (let i = 0; i < m; i++) {
    const from = start[i];
    const to = end[i];
    if (to - from !== n) {
      out[i] = Row.dot(index, value, from, to, x);
    } else if (i + 3 < m && Row.fourAreDense(start, end, i, n)) {
      Row.dotFour(value, start.from(i), n, x, out.from(i));
      i += 3;
    } else {
      out[i] = value.from(from).dot(x, n);
    }
  }
}

/** out = scale · y + A x in the rows where the mask is 0, and 0 in the others. */
export function multiplyUnmasked(A: Matrix, mask: usize, x: Doubles, scale: f64, y: Doubles, out: Doubles): void {
  const m = A.rows;
  const n = A.columns;
  const start = A.start;
  const end = A.end;
  const index = A.index;
  const value = A.value;
  const scales = f64x2.splat(scale);
  for (let i = 0; i < m; i++) {
    const from = start[i];
    const to = end[i];
    if (load<u8>(mask + usize(i)) !== 0) {
      out[i] = 0;
    } else if (to - from !== n) {
      out[i] = scale * y[i] + Row.dot(index, value, from, to, x);
    } else if (i + 3 < m && load<u32>(mask + usize(i)) === 0 && Row.fourAreDense(start, end, i, n)) {
      Row.dotFour(value, start.from(i), n, x, out.from(i));
      out.from(i).addFour(f64x2.mul(scales, y.pair(i)), f64x2.mul(scales, y.pair(i + 2)));
      i += 3;
    } else {
      out[i] = scale * y[i] + value.from(from).dot(x, n);
    }
  }
}

/** out += scale · Aᵀy. Rows where y is zero are not read. */
export function addTransposed(A: Matrix, scale: f64, y: Doubles, out: Doubles): void {
  const m = A.rows;
  const n = A.columns;
  const start = A.start;
  const end = A.end;
  const index = A.index;
  const value = A.value;
  for (let i = 0; i < m; i++) {
    if (y[i] === 0) i = nextNonzero(y, i, m);
    if (i === m) break;
    const from = start[i];
    const to = end[i];
    if (to - from !== n) {
      Row.addTo(index, value, from, to, scale * y[i], out);
    } else if (i + 3 < m && Row.fourAreDense(start, end, i, n)) {
      FOUR.setScaled(scale, y.from(i), 4);
      Row.addFour(value, start.from(i), n, FOUR, out);
      i += 3;
    } else {
      out.addScaled(scale * y[i], value.from(from), n);
    }
  }
}

/**
 * In one pass over A: t = scale · (A x − y), out += Aᵀt and outY = −t. This applies scale · [A, −I]ᵀ[A, −I] to (x, y).
 * Without `hasY`, y counts as zero and outY is not written.
 */
export function addNormal(
  A: Matrix,
  scale: f64,
  x: Doubles,
  out: Doubles,
  hasY: bool,
  y: Doubles,
  outY: Doubles,
): void {
  const m = A.rows;
  const n = A.columns;
  const start = A.start;
  const end = A.end;
  const index = A.index;
  const value = A.value;
  for (let i = 0; i < m; i++) {
    const from = start[i];
    const to = end[i];
    const dense = to - from === n;
    if (dense && i + 3 < m && Row.fourAreDense(start, end, i, n)) {
      Row.dotFour(value, start.from(i), n, x, FOUR);
      for (let k = 0; k < 4; k++) {
        const t = scale * (hasY ? FOUR[k] - y[i + k] : FOUR[k]);
        FOUR[k] = t;
        if (hasY) outY[i + k] = -t;
      }
      Row.addFour(value, start.from(i), n, FOUR, out);
      i += 3;
      continue;
    }
    const product = dense ? value.from(from).dot(x, n) : Row.dot(index, value, from, to, x);
    const t = scale * (hasY ? product - y[i] : product);
    if (hasY) outY[i] = -t;
    if (dense) out.addScaled(t, value.from(from), n);
    else Row.addTo(index, value, from, to, t, out);
  }
}

/** out = B x, from the lower triangle of B. */
export function multiplySymmetric(B: Matrix, x: Doubles, out: Doubles): void {
  const start = B.start;
  const end = B.end;
  const index = B.index;
  const value = B.value;
  for (let i = 0, n = B.rows; i < n; i++) {
    const from = start[i];
    let to = end[i];
    const xi = x[i];
    let sum = 0.0;
    if (to > from && index[to - 1] === i) sum = value[--to] * xi;
    if (to - from === i) {
      sum += value.from(from).dot(x, i);
      out.addScaled(xi, value.from(from), i);
    } else {
      for (let p = from; p < to; p++) {
        const j = index[p];
        const entry = value[p];
        sum += entry * x[j];
        out.add(j, entry * xi);
      }
    }
    out[i] = sum;
  }
}

/** Adds the 1-norm of each row to `byRow`, and of each column to `byColumn`. */
export function addMagnitudes(A: Matrix, byRow: Doubles, byColumn: Doubles): void {
  const index = A.index;
  const value = A.value;
  for (let i = 0, m = A.rows; i < m; i++) {
    let sum = 0.0;
    for (let p = A.start[i], to = A.end[i]; p < to; p++) {
      const size = abs(value[p]);
      sum += size;
      byColumn.add(index[p], size);
    }
    byRow.add(i, sum);
  }
}
