/** A banded problem with a few budget constraints on all the variables. One of them active makes S dense. */
import type { Random } from "../random.js";
import { type Constraints, defineFamily, type Family, type OwnParameters } from "./family.js";
import { buildRows, spreadMask, tridiagonalHessian } from "./parts.js";

/** The variables in each of the other rows, which are neighbours. */
const BAND = 3;

export const denseRow: Family = defineFamily({
  name: "dense-row",
  description: "A sparse problem with a few dense active rows, where forming any AᵀA is the wrong move",
  defaults: { n: [1000], ratio: [1, 3, 10, 30, 100], mu: [1e-3] },
  smallestN: 4,
  parameters: { longRows: { usual: 3, range: () => [0, Infinity] } },
  nonzeros: (n, m, { longRows }) => entriesOfA(n, m, longRows) + 2 * n - 1,
  naturalActive: (n, _m, { longRows }) => longRows + Math.floor(n / 10),
  hessian: tridiagonalHessian,
  constraints: bandAndBudgets,
});

function entriesOfA(n: number, m: number, longRows: number): number {
  const budgets = Math.min(longRows, m);
  return budgets * n + (m - budgets) * BAND;
}

/** The budgets are the last rows and the first to be active. Every row has a norm near 1. */
function bandAndBudgets(
  n: number,
  m: number,
  active: number,
  random: Random,
  { longRows }: OwnParameters<"longRows">,
): Constraints {
  const banded = Math.max(0, m - longRows);
  const activeBudgets = Math.min(active, m - banded);
  const activeY = new Uint8Array(m).fill(1, m - activeBudgets);
  activeY.set(spreadMask(banded, active - activeBudgets, random.fork()));
  const A = buildRows(m, n, entriesOfA(n, m, longRows), (i, append) => {
    if (i < banded) {
      const first = Math.floor((i * (n - BAND + 1)) / banded);
      for (let j = first; j < first + BAND; j++) append(j, random.uniform(-1, 1));
    } else {
      for (let j = 0; j < n; j++) append(j, random.uniform(0.1, 1.7) / Math.sqrt(n));
    }
  });
  return { A, activeY };
}
