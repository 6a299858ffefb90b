import type { Stop } from "./progress.js";
import type { Answer } from "./result.js";

/** The answer of a solve that ended before it had evaluated its start. */
export function unstarted({ status, message }: Stop, x: Float64Array, m: number): Answer {
  const unknown = Number.NaN;
  return {
    status,
    reason: message,
    objective: unknown,
    x,
    constraintValues: new Float64Array(m).fill(unknown),
    multipliers: new Float64Array(m),
    boundMultipliers: new Float64Array(x.length),
    residuals: { feasibility: unknown, stationarity: unknown, complementarity: unknown },
    maxViolation: unknown,
  };
}
