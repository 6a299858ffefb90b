// The numeric factorization: the leaves, if the analysis found any, and then the core by either method.
import { Analysis } from "../analysis/analysis";
import { eliminateLeaves } from "../analysis/leaves";
import { addTransposed, multiply } from "../operations/products";
import { gather, scatter } from "../operations/submatrix";
import { Doubles, newDoubles } from "../storage/arrays";
import { Matrix } from "../storage/matrix";
import { record } from "../storage/stack";
import { Pivots } from "./pivots";
import { Simplicial } from "./simplicial";
import { Supernodal } from "./supernodal";

@unmanaged
export class Factor {
  analysis: Analysis;
  pivots: Pivots;
  /** The same arrays from the first pivot of the core on. */
  corePivots: Pivots;
  simplicial: Simplicial | null;
  supernodal: Supernodal | null;
  /** −1/d for each leaf. */
  weight: Doubles;
  /** A vector in pivot order, one in the numbering of the core, and one value for each leaf. */
  permuted: Doubles;
  coreVector: Doubles;
  leafVector: Doubles;
}

/** All the storage that factoring and solving need. */
export function createFactor(analysis: Analysis, floor: Doubles | null): Factor {
  const n = analysis.matrix.rows;
  const factor = record<Factor>();
  const panels = analysis.panels;
  if (panels !== null) factor.supernodal = Supernodal.create(analysis.symbolic, panels);
  else factor.simplicial = Simplicial.create(analysis.symbolic);
  factor.analysis = analysis;
  factor.pivots = record<Pivots>();
  factor.pivots.d = newDoubles(n);
  factor.pivots.variable = analysis.order;
  factor.pivots.floor = floor;
  factor.corePivots = record<Pivots>();
  factor.corePivots.d = factor.pivots.d.from(analysis.leafCount);
  factor.corePivots.variable = analysis.order.from(analysis.leafCount);
  factor.corePivots.floor = floor;
  factor.weight = newDoubles(analysis.leafCount);
  factor.permuted = newDoubles(n);
  factor.coreVector = newDoubles(analysis.leaves === null ? 0 : analysis.core.rows);
  factor.leafVector = newDoubles(analysis.leafCount);
  return factor;
}

/** False if a pivot was refused. */
export function factorValues(factor: Factor, values: Doubles): bool {
  const analysis = factor.analysis;
  const leaves = analysis.leaves;
  analysis.matrix.value = values;
  if (leaves !== null) {
    const pivots = factor.pivots;
    const weight = factor.weight;
    const diagonal = leaves.rows.end;
    for (let k = 0, count = leaves.count; k < count; k++) {
      if (!pivots.accept(k, values[diagonal[k]])) return false;
      weight[k] = -1 / pivots.d[k];
    }
    eliminateLeaves(analysis.matrix, leaves, weight);
  }
  const supernodal = factor.supernodal;
  if (supernodal !== null) return supernodal.factor(analysis.core.value, factor.corePivots);
  return (factor.simplicial as Simplicial).factor(analysis.core.value, factor.corePivots);
}

function solveCore(factor: Factor, b: Doubles, x: Doubles): void {
  const symbolic = factor.analysis.symbolic;
  const permuted = factor.permuted.from(factor.analysis.leafCount);
  const supernodal = factor.supernodal;
  gather(b, symbolic.order, symbolic.n, 1, permuted);
  if (supernodal !== null) supernodal.solve(factor.corePivots.d, permuted);
  else (factor.simplicial as Simplicial).solve(factor.corePivots.d, permuted);
  scatter(permuted, symbolic.order, symbolic.n, x);
}

/** x = A⁻¹b. They may be the same array. */
export function solveFactored(factor: Factor, b: Doubles, x: Doubles): void {
  const leaves = factor.analysis.leaves;
  if (leaves === null) {
    solveCore(factor, b, x);
    return;
  }
  const count = leaves.count;
  const variable = leaves.variable;
  const size = factor.analysis.core.rows;
  const weight = factor.weight;
  const scaled = factor.permuted;
  const core = factor.coreVector;
  const product = factor.leafVector;
  for (let k = 0; k < count; k++) scaled[k] = weight[k] * b[variable[k]];
  gather(b, variable.from(count), size, 1, core);
  addTransposed(leaves.rows, 1, scaled, core);
  solveCore(factor, core, core);
  multiply(leaves.rows, core, product);
  for (let k = 0; k < count; k++) x[variable[k]] = weight[k] * product[k] - scaled[k];
  scatter(core, variable.from(count), size, x);
}

export function pivotsOf(factor: Factor): Doubles {
  return factor.pivots.d;
}

/** The core's L below the diagonal, one column to a row of the result. */
export function columnsOf(factor: Factor): Matrix {
  const supernodal = factor.supernodal;
  return supernodal !== null ? supernodal.toColumns() : (factor.simplicial as Simplicial).L;
}
