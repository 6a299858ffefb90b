/** The step that was timed must be the step that was graded, or one as good. */
import type { StepResult } from "../../strategies/contract.js";
import { CellFailure } from "../isolation/cell-failure.js";
import type { CellSite } from "./site.js";

/** A strategy that is not reproducible to the bit may be this many times less accurate than when it was graded. */
const LATITUDE = 10;

/** Throws a `CellFailure` for a timed step that does not stand for `graded`. */
export function repeatCheck(
  { instance, settings }: CellSite,
  graded: StepResult,
): (timed: StepResult) => Promise<void> {
  let passed = graded;
  return async (timed) => {
    if (timed.status !== "ok") throw new CellFailure("error", `ended as ${timed.status} on a repeat of the same call`);
    if (isSame(timed, graded) || isSame(timed, passed)) return;
    const truncated = graded.status === "ok" && graded.truncated;
    const first = await instance.call("grade", { result: graded, accuracy: settings.accuracy });
    const accuracy = Math.max(settings.accuracy, LATITUDE * (first.forward_error ?? first.backward_error ?? 0));
    const { status, reason } = await instance.call("grade", { result: { ...timed, truncated }, accuracy });
    if (status !== "ok") throw new CellFailure("error", `gave another step on a repeat of the same call: ${reason}`);
    passed = timed;
  };
}

function isSame(a: StepResult, b: StepResult): boolean {
  const equal = (x: Float64Array, y: Float64Array): boolean => x.length === y.length && x.every((v, i) => v === y[i]);
  return "px" in a && "px" in b && equal(a.px, b.px) && equal(a.py, b.py);
}
