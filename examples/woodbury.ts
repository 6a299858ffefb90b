/**
 * One long active row makes S dense. This strategy keeps such rows U out of the sparse factor, and corrects for them:
 * with S = S₀ + UᵀU/μ and C = μI + U S₀⁻¹Uᵀ, the Woodbury identity gives S⁻¹ = S₀⁻¹ − S₀⁻¹Uᵀ C⁻¹ U S₀⁻¹.
 *
 *   slackbench bench --family=dense-row --n=50,100,200,400,800 --ratio=10 --plugin=examples/woodbury.ts \
 *     --strategy=woodbury,reduced-cholesky,augmented
 */
import {
  addGram,
  analyze,
  cutSystem,
  doubles,
  Factor,
  fromDense,
  gramFlops,
  multiply,
  multiplyTransposed,
  type Strategy,
  type SymmetricMatrix,
  solveFlops,
  submatrix,
} from "slackbench";

export default {
  id: "woodbury",
  description: "Cholesky on S without its long rows, and a Woodbury correction for those",
  options: { cut: 10 },
  traits: { form: "reduced", method: "direct" },

  step(system, { options, phase }) {
    const { B, A, rhs, recover, flops: cutFlops } = phase("assemble", () => cutSystem(system));
    let flops = cutFlops;

    const factored = (matrix: SymmetricMatrix): Factor | undefined => {
      const factor = new Factor(phase("analyze", () => analyze(matrix)));
      flops += factor.analysis.flops;
      return phase("factor", () => factor.factor()) ? factor : undefined;
    };
    const factoredWith = (rows: number[]): Factor | undefined => {
      const R = phase("assemble", () => submatrix(A, rows));
      flops += gramFlops(R);
      return factored(phase("assemble", () => addGram(B, R, 1 / system.mu)));
    };

    // A row is long if it has more than `cut` entries.
    const [short, long]: number[][] = [[], []];
    for (let i = 0; i < A.rows; i++) (A.start[i + 1] - A.start[i] > options.cut ? long : short).push(i);

    // S is formed whole where C would be as large, or where only the long rows make S definite.
    const sparse = long.length > 0 && long.length < B.rows ? factoredWith(short) : undefined;
    const factor = sparse ?? factoredWith([...short, ...long].sort((i, j) => i - j));
    if (!factor) return { status: "not-positive-definite" };
    const solve = (b: Float64Array): Float64Array => {
      flops += solveFlops(factor.analysis);
      return factor.solve(b);
    };

    const x = phase("solve", () => solve(rhs));
    let nnzFactor = factor.analysis.entries;
    if (sparse) {
      const U = phase("assemble", () => submatrix(A, long));
      const column = (k: number): Float64Array => {
        const entries = multiply(U, solve(multiplyTransposed(U, doubles(U.rows).fill(1, k, k + 1))));
        entries[k] += system.mu;
        return entries;
      };
      const columns = phase("factor", () => long.map((_, k) => column(k)));
      const small = factored(phase("assemble", () => fromDense(columns, { lower: true })));
      if (!small) return { status: "not-positive-definite" };
      phase("solve", () => {
        const correction = solve(multiplyTransposed(U, small.solve(multiply(U, x))));
        for (let j = 0; j < x.length; j++) x[j] -= correction[j];
      });
      flops += 4 * U.start[U.rows] * (U.rows + 1) + solveFlops(small.analysis) + x.length;
      nnzFactor += small.analysis.entries;
    }

    // `longRows` is a count of its own, which a run stores as count_longRows.
    const longRows = sparse ? long.length : 0;
    const counts = { dimension: B.rows + longRows, nnzFactor, flops, longRows };
    return { status: "ok", ...phase("recover", () => recover(x)), counts };
  },
} satisfies Strategy<{ cut: number }>;
