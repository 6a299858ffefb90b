/** The columns of a run's three CSV files, in the order written. */
import { type ResultRow, type SolveRow, STATUSES, type YardstickRow } from "./records.js";

/** A "measured" or "tally" column varies from run to run; every other kind is deterministic. */
export type ColumnKind = "text" | "count" | "float" | "measured" | "tally";

export interface Table<Row> {
  readonly columns: { readonly [Column in keyof Row]-?: ColumnKind };
  /** The columns that tell one row from another. */
  readonly key: readonly (keyof Row & string)[];
  /** Further columns that are never empty. */
  readonly required: readonly (keyof Row & string)[];
  /** Columns that the files of earlier releases lack. */
  readonly added: readonly (keyof Row & string)[];
  readonly statuses?: readonly string[];
}

const TIMING = { time_s: "measured", time_lo_s: "measured", time_hi_s: "measured", samples: "tally" } as const;

export const RESULTS: Table<ResultRow> = {
  columns: {
    family: "text",
    instance: "text",
    seed: "count",
    n: "count",
    m: "count",
    ratio: "float",
    mu: "float",
    n_free: "count",
    m_free: "count",
    m_active: "count",
    strategy: "text",
    status: "text",
    reason: "text",
    dimension: "count",
    nnz_matrix: "count",
    nnz_factor: "count",
    fill_in: "count",
    flops: "count",
    cg_iterations: "count",
    ...TIMING,
    assemble_s: "measured",
    analyze_s: "measured",
    factor_s: "measured",
    solve_s: "measured",
    recover_s: "measured",
    memory_bytes: "tally",
    backward_error: "float",
    forward_error: "float",
    slope: "float",
    residue_max: "float",
    residue_rel: "float",
    residue_count: "count",
    nnz_factor_x: "count",
    active_share: "float",
    bound_share: "float",
    fingerprint: "text",
    truncated: "text",
    disturbed_share: "measured",
    proximal_shift: "float",
    series: "text",
  },
  key: ["instance", "strategy"],
  required: ["family", "n", "m", "ratio", "mu", "status"],
  added: ["truncated", "disturbed_share", "proximal_shift", "series"],
  statuses: STATUSES,
};

export const YARDSTICKS: Table<YardstickRow> = {
  columns: {
    instance: "text",
    status: "text",
    reason: "text",
    nnz_factor: "count",
    flops: "count",
    ...TIMING,
    disturbed_share: "measured",
    reuse: "text",
  },
  key: ["instance", "reuse"],
  required: ["status"],
  added: ["disturbed_share", "reuse"],
  statuses: STATUSES,
};

export const SOLVES: Table<SolveRow> = {
  columns: {
    problem: "text",
    n: "count",
    m: "count",
    strategy: "text",
    mode: "text",
    status: "text",
    reason: "text",
    objective: "float",
    outer_iterations: "count",
    iterations: "count",
    systems: "count",
    ...TIMING,
    linear_algebra_share: "measured",
    disturbed_share: "measured",
    series: "text",
  },
  key: ["problem", "mode", "strategy"],
  required: ["n", "m", "status"],
  added: ["disturbed_share", "series"],
};

export function columnsOf<Row>(table: Table<Row>, kinds?: readonly ColumnKind[]): (keyof Row & string)[] {
  const all = Object.keys(table.columns) as (keyof Row & string)[];
  return all.filter((column) => kinds?.includes(table.columns[column]) ?? true);
}

export function deterministicColumns<Row>(table: Table<Row>): (keyof Row & string)[] {
  return columnsOf(table, ["text", "count", "float"]);
}

export function keyOf<Row>(table: Table<Row>, row: Partial<Row>): string {
  return JSON.stringify(table.key.map((column) => row[column]));
}

/** A row's key as a message gives it. */
export function cellName<Row>(table: Table<Row>, row: Partial<Row>): string {
  return table.key.flatMap((column) => row[column] ?? []).join(" / ");
}
