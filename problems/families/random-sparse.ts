/** Rows with a few entries each, in columns drawn at random: a pattern with no structure for an ordering to find. */
import type { Random } from "../random.js";
import { type Constraints, defineFamily, type Family, type OwnParameters } from "./family.js";
import { buildRows, spreadMask, tridiagonalHessian } from "./parts.js";

export const randomSparse: Family = defineFamily({
  name: "random-sparse",
  description: "A few entries in each row, anywhere: the inactive rows couple every variable with every other",
  defaults: { n: [400], ratio: [1, 3, 10, 30, 100], mu: [1e-3] },
  smallestN: 4,
  parameters: { rowLength: { usual: 3, range: (n) => [1, n] } },
  nonzeros: (n, m, { rowLength }) => rowLength * m + 2 * n - 1,
  naturalActive: (n) => Math.ceil(n / 4),
  hessian: tridiagonalHessian,
  constraints: scatteredRows,
});

function scatteredRows(
  n: number,
  m: number,
  active: number,
  random: Random,
  { rowLength }: OwnParameters<"rowLength">,
): Constraints {
  const activeY = spreadMask(m, active, random.fork());
  const A = buildRows(m, n, rowLength * m, (_, append) => {
    const columns = new Set<number>();
    while (columns.size < rowLength) columns.add(random.integer(0, n - 1));
    for (const column of [...columns].sort((a, b) => a - b)) append(column, random.uniform(-1, 1));
  });
  return { A, activeY };
}
