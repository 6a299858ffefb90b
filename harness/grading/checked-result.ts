/** A plugin is not type-checked, so what it returns is checked here. Its numbers are the grader's business. */
import type { Counts, StepResult } from "../../strategies/contract.js";

/** A strategy broke the contract. The message is the cell's reason. */
export class ContractError extends Error {
  override readonly name = "ContractError";
}

const STEP_STATUSES = ["ok", "not-converged", "not-positive-definite"];
const COUNTS: readonly string[] = ["dimension", "nnzMatrix", "nnzFactor", "nnzFactorX", "flops", "cgIterations"];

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
  const outcome = checkedAccount(reason, Object(counts));
  if (status === "not-positive-definite") return { ...outcome, status };
  const step = { ...outcome, px: checkedVector("px", px), py: checkedVector("py", py) };
  return status === "ok" ? { ...step, status, truncated: truncated === true } : { ...step, status: "not-converged" };
}

function checkedVector(name: string, vector: unknown): Float64Array {
  if (Array.isArray(vector) || ArrayBuffer.isView(vector)) return new Float64Array(vector as ArrayLike<number>);
  throw new ContractError(`returned no array ${name}`);
}

/** Plugins have always been free to add to `counts`, so what cannot be stored is named, and costs them nothing. */
function checkedAccount(reason: unknown, counts: Record<string, unknown>): Pick<StepResult, "reason" | "counts"> {
  const own = Object.entries(counts).filter(([name, count]) => !COUNTS.includes(name) && count !== undefined);
  const kept = own.filter(([, count]) => Number.isFinite(count));
  const notes = own
    .filter(([, count]) => !Number.isFinite(count))
    .map(([name]) => `counts.${name} is not a finite number, and was not stored`);
  const reasons = reason === undefined ? notes : [String(reason), ...notes];
  return {
    reason: reasons.length > 0 ? reasons.join("; ") : undefined,
    counts: { ...Object.fromEntries(kept), ...checkedCounts(counts) },
  };
}

function checkedCounts(counts: Record<string, unknown>): Counts {
  const given = COUNTS.filter((name) => counts[name] !== undefined).map((name) => {
    const count = counts[name];
    if (typeof count === "number" && Number.isFinite(count) && count >= 0) return [name, Math.round(count)];
    throw new ContractError(`returned counts.${name} = ${String(count)}, which is not a count`);
  });
  return Object.fromEntries(given);
}
