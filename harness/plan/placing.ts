import type { UnitSource } from "./units.js";

/** Where a system or a solve lies among the others of its model. */
export interface Placing {
  /** The name given to files or folders that are one model at several sizes. */
  series?: string;
  /** One column for each parameter of a family or a problem. */
  [column: `param_${string}`]: number | undefined;
}

/** The columns that every row of a unit has. A problem's size counts as a parameter. */
export function placingOf(unit: UnitSource): Placing {
  const columns = Object.entries(parametersOf(unit)).map(([name, value]) => [`param_${name}`, value]);
  const series = unit.kind === "family" ? undefined : unit.series;
  return { ...(series !== undefined && { series }), ...Object.fromEntries(columns) };
}

function parametersOf(unit: UnitSource): Readonly<Record<string, number>> {
  if (unit.kind === "system") return {};
  if (unit.kind === "family") return unit.parameters.parameters ?? {};
  return { ...unit.parameters, ...(unit.size !== undefined && { size: unit.size }) };
}
