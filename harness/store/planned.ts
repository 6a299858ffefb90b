/** A run's rows beside its plan. */

import { parseNumber } from "../../problems/formats/numbers.js";
import { isInstanceOf, strategiesOf, type Unit, unitNameOf } from "../plan/units.js";
import { FILES } from "./files.js";
import type { ResultRow, SolveRow, YardstickRow } from "./records.js";
import { cellName, keyOf, RESULTS, SOLVES, type Table, YARDSTICKS } from "./tables.js";

interface Rows {
  readonly rows: ResultRow[];
  readonly yardsticks: YardstickRow[];
  readonly solves: SolveRow[];
}

/** Whether a run lacks a cell of these units. A problem's replays are not known beforehand, but its solves come last. */
export function lacksCells(units: readonly Unit[], { rows, solves }: Rows): boolean {
  const stored = new Set([...rows.map((row) => keyOf(RESULTS, row)), ...solves.map((row) => keyOf(SOLVES, row))]);
  const keysOf = ({ kind, name, strategies, solves: planned }: Unit): string[] =>
    kind === "problem"
      ? planned.map((solve) => keyOf(SOLVES, { problem: name, ...solve }))
      : strategies.map((strategy) => keyOf(RESULTS, { instance: name, strategy }));
  return units.flatMap(keysOf).some((key) => !stored.has(key));
}
/** The first row that belongs to no cell of these units. */
export function strayRow(units: readonly Unit[], run: Rows): { file: string; cell: string } | undefined {
  const named = new Map(units.map((unit) => [unit.name, unit]));
  const row = run.rows.find((each) => {
    const unit = named.get(unitNameOf(each));
    return !(unit && isInstanceOf(unit, each.instance) && unit.strategies.includes(each.strategy));
  });
  if (row) return { file: FILES.rows, cell: cellName(RESULTS, row) };
  const solve = run.solves.find(
    ({ problem, mode, strategy }) =>
      !named.get(problem)?.solves.some((planned) => planned.mode === mode && planned.strategy === strategy),
  );
  if (solve) return { file: FILES.solves, cell: cellName(SOLVES, solve) };
  const yardstick = run.yardsticks.find(({ instance }) => !units.some((unit) => isInstanceOf(unit, instance)));
  return yardstick && { file: FILES.yardsticks, cell: cellName(YARDSTICKS, yardstick) };
}

/**
 * A spreadsheet saves 001 as 1, and true as TRUE. Such a name is restored where just one name of the plan has its
 * value, and the restored row does not repeat another.
 */
export function withPlannedNames(units: readonly Unit[], { rows, yardsticks, solves }: Rows): Rows {
  const unit = restorer(units.map(({ name }) => name));
  const id = restorer(units.flatMap(strategiesOf));
  const restored = <Row>(table: Table<Row>, stored: Row[], names: (row: Row) => Partial<Row>): Row[] => {
    const taken = new Set(stored.map((row) => keyOf(table, row)));
    return stored.map((row) => {
      const key = keyOf(table, { ...row, ...names(row) });
      if (taken.has(key)) return row;
      taken.add(key);
      return { ...row, ...names(row) };
    });
  };
  return {
    rows: restored(RESULTS, rows, (row) => ({ instance: unit(row.instance), strategy: id(row.strategy) })),
    yardsticks: restored(YARDSTICKS, yardsticks, (row) => ({ instance: unit(row.instance) })),
    solves: restored(SOLVES, solves, (row) => ({ problem: unit(row.problem), strategy: id(row.strategy) })),
  };
}

function restorer(planned: readonly string[]): (stored: string) => string {
  const cellValue = (text: string): number | string => parseNumber(text.replace(",", ".")) ?? text.toUpperCase();
  const byValue = new Map<number | string, string[]>();
  for (const name of new Set(planned)) byValue.set(cellValue(name), [...(byValue.get(cellValue(name)) ?? []), name]);
  return (stored) => {
    const alike = byValue.get(cellValue(stored)) ?? [];
    return alike.length === 1 ? alike[0] : stored;
  };
}
