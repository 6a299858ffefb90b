/** A plugin is not type-checked, so what it returns is checked here. Its numbers are the grader's business. */
import type { Counts, StepResult } from "../../strategies/contract.js";

/** A strategy broke the contract. The message is the cell's reason. */
export class ContractError extends Error {
  override readonly name = "ContractError";
}

const STEP_STATUSES = ["ok", "not-converged", "not-positive-definite"];
const COUNTS = ["dimension", "nnzMatrix", "nnzFactor", "nnzFactorX", "flops", "cgIterations"] as const;

/** A plain copy of what `step` returned, which outlives the workspace and can be sent to another process. */
export function checkedResult(returned: unknown): StepResult {
  if (returned instanceof Promise) {
    returned.catch(() => undefined);
    throw new ContractError("returned a promise: step must be synchronous");
  }
  const { status, px, py, truncated, reason, counts } = Object(returned) as Record<string, unknown>;
  if (typeof status !== "string" || !STEP_STATUSES.includes(status)) {
    const what = status === undefined ? "no status" : `the status "${String(status)}"`;
    throw new ContractError(`returned ${what}, where it must be one of ${STEP_STATUSES.join(", ")}`);
  }
  const outcome = { reason: reason === undefined ? undefined : String(reason), counts: checkedCounts(Object(counts)) };
  if (status === "not-positive-definite") return { ...outcome, status };
  const step = { ...outcome, px: checkedVector("px", px), py: checkedVector("py", py) };
  return status === "ok" ? { ...step, status, truncated: truncated === true } : { ...step, status: "not-converged" };
}

function checkedVector(name: string, vector: unknown): Float64Array {
  if (Array.isArray(vector) || ArrayBuffer.isView(vector)) return new Float64Array(vector as ArrayLike<number>);
  throw new ContractError(`returned no array ${name}`);
}

function checkedCounts(counts: Record<string, unknown>): Counts {
  const given = COUNTS.filter((name) => counts[name] !== undefined).map((name) => {
    const count = counts[name];
    if (typeof count === "number" && Number.isFinite(count) && count >= 0) return [name, Math.round(count)];
    throw new ContractError(`returned counts.${name} = ${String(count)}, which is not a count`);
  });
  return Object.fromEntries(given);
}
