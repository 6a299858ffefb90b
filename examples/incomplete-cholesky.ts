/**
 * CG preconditioned by a Cholesky factorization with no fill, on both forms, so that neither has an advantage.
 *
 *   slackbench bench --family=mesh --n=400 --ratio=10 --plugin=examples/incomplete-cholesky.ts \
 *     --strategy=reduced-ic,full-ic,reduced-cg,full-cg
 */
import { doubles, fullForm, iterative, type Preconditioner, reducedForm, type SymmetricMatrix } from "slackbench";

/**
 * L with LᵀL equal to the matrix on its pattern, where each row ends with its diagonal. The pivots run from the last
 * unknown to the first, so that K's slacks come first, which suits it best. No L is given if a pivot is not positive.
 */
function factor({ rows, start, index, value }: SymmetricMatrix, boost: number): { L?: Float64Array; flops: number } {
  const [L, row, least] = [doubles(start[rows]), doubles(rows), doubles(rows)];
  L.set(value);
  for (let i = 0; i < rows; i++) {
    const last = start[i + 1] - 1;
    L[last] = (1 + boost) * (Math.abs(L[last]) || 1);
    least[i] = 1e-14 * L[last];
  }
  let flops = 0;
  for (let i = rows - 1; i >= 0; i--) {
    const last = start[i + 1] - 1;
    if (L[last] < least[i]) return { flops };
    L[last] = Math.sqrt(L[last]);
    for (let p = start[i]; p < last; p++) row[index[p]] = L[p] /= L[last];
    for (let p = start[i]; p < last; p++) {
      const j = index[p];
      for (let q = start[j]; q < start[j + 1]; q++) L[q] -= L[p] * row[index[q]];
      flops += 2 * (start[j + 1] - start[j]) + 1;
    }
    for (let p = start[i]; p < last; p++) row[index[p]] = 0;
  }
  return { L, flops };
}

const incompleteCholesky: Preconditioner = {
  name: "incomplete-cholesky",
  build({ matrix }) {
    const formed = matrix();
    const { rows, start, index } = formed;
    // Dropping the fill can make a pivot negative. The diagonal is then raised (Manteuffel, Math. Comp. 34, 1980).
    for (let boost = 0, restarts = 0, build = 0; ; boost = Math.max(1e-3, 4 * boost), restarts++) {
      const { L, flops } = factor(formed, boost);
      build += flops;
      if (L === undefined) continue;
      const apply = (r: Float64Array, z: Float64Array): void => {
        z.set(r);
        for (let i = rows - 1; i >= 0; i--) {
          const last = start[i + 1] - 1;
          z[i] /= L[last];
          for (let p = start[i]; p < last; p++) z[index[p]] -= L[p] * z[i];
        }
        for (let i = 0; i < rows; i++) {
          const last = start[i + 1] - 1;
          for (let p = start[i]; p < last; p++) z[i] -= L[p] * z[index[p]];
          z[i] /= L[last];
        }
      };
      return { apply, flops: { build, apply: 4 * L.length - 2 * rows }, counts: { restarts } };
    }
  },
};

const preconditioned = { preconditioner: incompleteCholesky };

export default [
  { id: "reduced-ic", description: "CG on S with incomplete Cholesky", ...iterative(reducedForm, preconditioned) },
  { id: "full-ic", description: "CG on K with incomplete Cholesky", ...iterative(fullForm, preconditioned) },
];
