import { analyze, configure, Factor, formReduced, multiplySymmetric, type Strategy } from "slackbench";

const refined: Strategy<{ sweeps: number }> = {
  id: "refined",
  description: "Cholesky on S (3.8), then iterative refinement",
  options: { sweeps: 1 },
  step(system, { options, phase }) {
    const { matrix, rhs, recover } = phase("assemble", () => formReduced(system));
    const factor = new Factor(phase("analyze", () => analyze(matrix)));
    if (!phase("factor", () => factor.factor())) return { status: "not-positive-definite" };
    const x = phase("solve", () => factor.solve(rhs));
    for (let sweep = 0; sweep < options.sweeps; sweep++) {
      const change = phase("solve", () => factor.solve(multiplySymmetric(matrix, x).map((sx, j) => rhs[j] - sx)));
      for (let j = 0; j < x.length; j++) x[j] += change[j];
    }
    const counts = { dimension: matrix.rows, nnzFactor: factor.analysis.entries };
    return { status: "ok", ...phase("recover", () => recover(x)), counts };
  },
};

export default [refined, configure(refined, "refined-twice", { sweeps: 2 })];
