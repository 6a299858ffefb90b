// The vector work of one CG iteration. Its scalars stay in memory, so that the loop in JavaScript boxes no number.
import { addProduct, Doubles, sumLanes } from "../storage/arrays";

@unmanaged
export class Scalars {
  /** rᵀr */
  residualSquared: f64;
  /** rᵀz of the last direction; 0 before the first. */
  rho: f64;
}

/** d ← z + βd, where z is the preconditioned residual: r itself if there is no preconditioner. */
export function nextDirection(scalars: Scalars, n: i32, r: Doubles, z: Doubles, d: Doubles): void {
  const rho = r === z ? scalars.residualSquared : r.dot(z, n);
  const beta = scalars.rho === 0 ? 0 : rho / scalars.rho;
  scalars.rho = rho;
  const betas = f64x2.splat(beta);
  let i = 0;
  for (; i + 1 < n; i += 2) d.setPair(i, addProduct(z.pair(i), betas, d.pair(i)));
  if (i < n) d[i] = z[i] + beta * d[i];
}

/** x ← x + αd and r ← r − αq, where q is the operator times d. False, with nothing changed, unless dᵀq > 0. */
export function advanceAlong(scalars: Scalars, n: i32, d: Doubles, q: Doubles, x: Doubles, r: Doubles): bool {
  const curvature = d.dot(q, n);
  if (!(curvature > 0)) return false;
  const alpha = scalars.rho / curvature;
  const alphas = f64x2.splat(alpha);
  let squares = f64x2.splat(0);
  let i = 0;
  for (; i + 1 < n; i += 2) {
    x.addPair(i, f64x2.mul(alphas, d.pair(i)));
    const residual = f64x2.sub(r.pair(i), f64x2.mul(alphas, q.pair(i)));
    r.setPair(i, residual);
    squares = addProduct(squares, residual, residual);
  }
  let sum = sumLanes(squares);
  if (i < n) {
    x.add(i, alpha * d[i]);
    r.add(i, -alpha * q[i]);
    sum += r[i] * r[i];
  }
  scalars.residualSquared = sum;
  return true;
}
