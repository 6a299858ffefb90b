/** A run's rows beside its plan. */
import { SOLVER_MODES } from "../../solver/result.js";
import type { Unit } from "../plan/units.js";
import type { ResultRow, SolveRow } from "./records.js";
import { keyOf, RESULTS, SOLVES } from "./tables.js";

interface Rows {
  readonly rows: readonly ResultRow[];
  readonly solves: readonly SolveRow[];
}

/** Whether a run lacks a cell of these units. A problem's replays are not known beforehand, but its solves come last. */
export function lacksCells(units: readonly Unit[], { rows, solves }: Rows): boolean {
  const stored = new Set([...rows.map((row) => keyOf(RESULTS, row)), ...solves.map((row) => keyOf(SOLVES, row))]);
  const keysOf = ({ kind, name, strategies, solvers }: Unit): string[] =>
    kind === "problem"
      ? solvers.flatMap((strategy) => SOLVER_MODES.map((mode) => keyOf(SOLVES, { problem: name, mode, strategy })))
      : strategies.map((strategy) => keyOf(RESULTS, { instance: name, strategy }));
  return units.flatMap(keysOf).some((key) => !stored.has(key));
}
