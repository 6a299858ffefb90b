/** A file may be valid both as MPS and as SIF, and mean two different problems. */
import type { SparseMatrix } from "../../../linalg/storage/sparse.js";
import { InputError } from "../../input-error.js";
import type { Problem } from "../../optimisation/problem.js";
import { quoted } from "../text.js";
import { parseSif } from "./parse.js";

type Numbers = ArrayLike<number>;

/** Tells how the rules of SIF would change `asMps`, the problem that `text` gives as MPS. */
export function warnWhereSifDiffers(asMps: Problem, text: string, file: string, warn: (message: string) => void): void {
  let asSif: Problem;
  try {
    asSif = parseSif(text, file);
  } catch (error) {
    if (error instanceof InputError) return;
    throw error;
  }
  for (const difference of differences(asMps, asSif)) {
    warn(`${file}: the file is valid MPS and is read as such, but the rules of SIF ${difference}`);
  }
}

function* differences(mps: Problem, sif: Problem): Generator<string> {
  const [columns, rows] = [mps.variableNames ?? [], mps.constraintNames ?? []];
  if (`${columns};${rows}` !== `${sif.variableNames};${sif.constraintNames}`) return yield "give other names";
  const sides = [
    ["variable", columns, mps, sif],
    ["constraint", rows, mps.constraints, sif.constraints],
  ] as const;
  for (const [kind, names, ours, theirs] of sides) {
    const boundsOf = (holder: typeof ours, k: number): number[] => [holder?.lower?.[k] ?? 0, holder?.upper?.[k] ?? 0];
    const at = names.findIndex((_, k) => !agree(boundsOf(ours, k), boundsOf(theirs, k)));
    if (at < 0) continue;
    const [read, other] = [ours, theirs].map((holder) =>
      boundsOf(holder, at).join(" and ").replaceAll("Infinity", "∞"),
    );
    yield `give other bounds: the ${kind} ${quoted(names[at])} would have ${other}, not ${read}`;
  }
  const [ours, theirs] = [mps, sif].map(coefficientsOf);
  if (!agree(ours.linear, theirs.linear))
    yield "give another objective: MPS takes only its first N row, and SIF sums them";
  if (!agree(ours.quadratic, theirs.quadratic)) yield "give another quadratic term: in SIF, QMATRIX lists one triangle";
  if (!agree(ours.rows, theirs.rows))
    yield "give other coefficients: in SIF, a number is cut off at the end of its field";
}

/** Both readings of such a file are made of matrices. */
function coefficientsOf({ objective, constraints }: Problem): Record<"linear" | "quadratic" | "rows", Numbers> {
  const nonzero = (matrix?: SparseMatrix): Numbers => matrix?.value.filter((value) => value !== 0) ?? [];
  const given = "linear" in objective ? objective : undefined;
  return {
    linear: [given?.constant ?? 0, ...Array.from(given?.linear ?? [])],
    quadratic: nonzero(given?.quadratic),
    rows: nonzero(constraints && "matrix" in constraints ? constraints.matrix : undefined),
  };
}

function agree(a: Numbers, b: Numbers): boolean {
  const close = (value: number, k: number): boolean =>
    value === b[k] || Math.abs(value - b[k]) <= 1e-6 * Math.min(Math.abs(value), Math.abs(b[k]));
  return a.length === b.length && Array.from(a).every(close);
}
