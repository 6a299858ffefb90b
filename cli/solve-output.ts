/** What a solve prints: a line of log for each outer iteration, and its result as text or as JSON. */
import type { Iteration, SolveResult } from "../solver/result.js";

const HEADINGS = [
  "outer",
  "iterations",
  "systems",
  "objective",
  "feasibility",
  "stationarity",
  "complement.",
  "mu",
  "m_a",
];
const WIDTHS = [5, 11, 8, 18, 12, 13, 12, 6, 8];

export function logIteration({ counts, objective, residuals, mu, mActive }: Iteration): void {
  const line = (cells: (string | number)[]): string =>
    cells.map((cell, k) => String(cell).padStart(WIDTHS[k])).join("");
  const { feasibility, stationarity, complementarity } = residuals;
  const errors = [feasibility, stationarity, complementarity].map((value) => value.toExponential(1));
  const totals = [counts.outerIterations, counts.iterations, counts.systems];
  if (counts.outerIterations === 1) console.error(line(HEADINGS));
  console.error(line([...totals, objective.toExponential(9), ...errors, mu.toExponential(0), mActive]));
}

/** Keys are in snake case, like the columns of results.csv. A number that is not finite becomes null. */
export function toJson(value: unknown): unknown {
  if (value instanceof Float64Array) return Array.from(value);
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const snake = (key: string): string => key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [snake(key), toJson(entry)]));
}

const SHOWN_VALUES = 8;

export function summary({ x, residuals, counts, seconds, ...result }: SolveResult): string {
  const values = Array.from(x.subarray(0, SHOWN_VALUES), (value, j) => {
    const name = result.variableNames?.[j];
    return `${name === undefined ? "" : `${name} = `}${Number(value.toPrecision(8))}`;
  });
  const rows = {
    problem: `${result.problem}: n = ${x.length}, m = ${result.multipliers.length}`,
    method: `${result.strategy}, mode ${result.mode}${result.hessian === "exact" ? "" : `, Hessian by ${result.hessian}`}`,
    status: result.reason === undefined ? result.status : `${result.status}: ${result.reason}`,
    objective: result.objective.toPrecision(10),
    x: `${values.join(", ")}${x.length > SHOWN_VALUES ? ", … (--json gives all)" : ""}`,
    residuals: Object.entries(residuals)
      .map(([name, value]) => `${name} ${Number.isNaN(value) ? "not defined" : value.toExponential(1)}`)
      .join(", "),
    work: `${counts.iterations} trust-region iterations, ${counts.systems} Newton systems`,
    time: `${seconds.total.toFixed(3)} s, of which ${seconds.strategy.toFixed(3)} s in the strategy`,
  };
  // A problem that was never loaded has no size and no point.
  return Object.entries(x.length === 0 ? { problem: result.problem, status: rows.status } : rows)
    .map(([name, text]) => `${name.padEnd(10)} ${text}`)
    .join("\n");
}
