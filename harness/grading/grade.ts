/** Judges a strategy's step, untimed. A strategy never grades itself, and no code of strategies/ runs here. */
import type { SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { withWorkspace } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { Step, StepResult } from "../../strategies/contract.js";
import { DEFINITENESS, type ResultRow } from "../store/records.js";
import { cutOf } from "./cut.js";
import { backwardErrorOf, forwardErrorOf, fullSystemSizes, slopeOf } from "./errors.js";
import { exactReduced, type Residue, residueOf } from "./exact-reduced.js";
import { referenceStep } from "./reference.js";

/** It has a reason only where the grader has something to say that the strategy did not. */
export type Grade = Pick<ResultRow, "status" | "reason" | "backward_error" | "forward_error" | "slope">;

export interface Grader {
  grade(result: StepResult, accuracy: number): Grade;
  /** Of the n_f × n_f matrix that a strategy went on to factor. */
  residue(observed: SymmetricMatrix): Residue;
}

function once<T>(work: () => T): () => T {
  let kept: { value: T } | undefined;
  return () => {
    kept ??= { value: withWorkspace(work) };
    return kept.value;
  };
}

const finite = (value: number | undefined): number | undefined => (Number.isFinite(value) ? value : undefined);
const short = (value: number): string => value.toExponential(1);

/** What does not depend on the step is computed once, when first needed. */
export function createGrader(system: NewtonSystem): Grader {
  const reference = once(() => referenceStep(system));
  const sizes = once(() => fullSystemSizes(system));
  const exact = once(() => exactReduced(cutOf(system)));

  function grade(result: StepResult, accuracy: number): Grade {
    if (result.status === "not-positive-definite") {
      if (!reference()?.definite) return { status: result.status };
      const said = result.reason ?? "it reported a matrix that is not positive definite";
      return { status: result.status, reason: `${said}, ${DEFINITENESS.denied}` };
    }
    const malformed = malformation(system, result);
    if (malformed) return result.status === "ok" ? { status: "error", reason: malformed } : { status: result.status };

    const known = reference();
    const forward = known && forwardErrorOf(known, result);
    const [backward, slope] = [backwardErrorOf(system, sizes(), result), slopeOf(system, sizes(), result)];
    const backward_error = backward.least === backward.most ? finite(backward.most) : undefined;
    const measures = { backward_error, forward_error: finite(forward), slope: finite(slope) };
    if (result.status !== "ok") return { status: result.status, ...measures };

    const exceeds = (name: string, error: number): string | undefined =>
      error <= accuracy ? undefined : `${name} ${short(error)} exceeds ${short(accuracy)}`;
    const ascends = slope < 0 || sizes().rhs === 0 ? undefined : `a truncated step has the slope ${short(slope)}`;
    const backwardFault = exceeds(
      `backward error${backward.least < backward.most ? " of at least" : ""}`,
      backward.least,
    );
    const fault =
      movesOffBound(system, result) ??
      (result.truncated ? ascends : forward === undefined ? backwardFault : exceeds("forward error", forward));
    if (fault) return { status: "inaccurate", reason: fault, ...measures };
    if (!result.truncated && forward === undefined && !(backward.most <= accuracy)) {
      const range = `between ${short(backward.least)} and ${short(backward.most)}`;
      return {
        status: "ungraded",
        reason: `there is no reference step, and the backward error is ${range}`,
        ...measures,
      };
    }
    if (known?.definite !== false || result.truncated) return { status: "ok", ...measures };
    return { status: "ok", reason: DEFINITENESS.missed, ...measures };
  }

  function residue(observed: SymmetricMatrix): Residue {
    return observed.rows === exact().pattern.rows ? residueOf(observed, exact()) : {};
  }

  return { grade, residue };
}

function malformation({ A }: NewtonSystem, step: Step): string | undefined {
  for (const [name, length] of [["px", A.columns] as const, ["py", A.rows] as const]) {
    const values = step[name];
    if (values.length !== length) return `${name} has ${values.length} values, and should have ${length}`;
    const at = values.findIndex((value) => !Number.isFinite(value));
    if (at >= 0) return `${name}[${at}] is ${values[at]}`;
  }
  return undefined;
}

function movesOffBound({ activeX, activeY }: NewtonSystem, step: Step): string | undefined {
  for (const [name, mask] of [["px", activeX] as const, ["py", activeY] as const]) {
    const at = step[name].findIndex((value, i) => mask[i] !== 0 && value !== 0);
    if (at >= 0) return `${name}[${at}] is on a bound, and its step is not zero`;
  }
  return undefined;
}
