/**
 * The equations of a barrier method, (B + AᵀDA) p_x = −ĝ − Aᵀλ̂ and p_y = A p_x, over all m rows. They belong to another
 * method, so their solution is not the Newton step of (3.3): only their cost is of interest.
 */
import { addGram, gramFlops } from "../../linalg/operations/assembly.js";
import { addTransposed, multiply } from "../../linalg/operations/products.js";
import { gather, positionsOf, scatter } from "../../linalg/operations/vectors.js";
import { KernelMatrix } from "../../linalg/storage/kernel-matrix.js";
import { doubles, unsetDoubles } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { ExplicitForm, FormedEquations } from "../equations.js";
import { allRowsOf, withZeros } from "./free-part.js";
import { normalResidual } from "./normal-residual.js";

export const barrierForm: ExplicitForm = { name: "barrier", explicit: formBarrier, squaredRows: allRowsOf };

/** D is as on the central path: 1/μ in the active rows and μ in the others. The cost does not depend on it. */
function formBarrier(system: NewtonSystem): FormedEquations {
  const { mu, g, multipliers } = system;
  const [freeX, activeY] = [positionsOf(system.activeX, 0), positionsOf(system.activeY, 1)];
  const A = KernelMatrix.of(system.A).selectColumns(freeX);
  const B = KernelMatrix.of(system.B).selectRows(freeX).selectColumns(freeX);
  const D = scatter(unsetDoubles(activeY.length).fill(1 / mu), activeY, unsetDoubles(A.rows).fill(mu));
  return {
    matrix: addGram(B, A, D).toSparse(),
    nFree: freeX.length,
    rhs: addTransposed(gather(g, freeX, -1, doubles(freeX.length)), -1, A, multipliers),
    flops: gramFlops(A) + 4 * A.entries,
    residual: () => normalResidual(B, A, D, gather(g, freeX, 1, doubles(freeX.length)), multipliers),
    recover: (x) => ({ px: withZeros(x, freeX, g.length), py: multiply(A, x, unsetDoubles(A.rows)) }),
  };
}
