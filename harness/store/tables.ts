/** The columns of a run's three CSV files, in the order written. */
import { type ResultRow, type SolveRow, STATUSES, type YardstickRow } from "./records.js";

/** The first three kinds are deterministic. The others are the same three, for what varies from run to run. */
export type ColumnKind = "text" | "count" | "float" | "note" | "tally" | "measured";

export interface Table<Row> {
  readonly columns: { readonly [Column in keyof Row]-?: ColumnKind };
  /** The rows may have any number of further columns, whose names open with these. */
  readonly prefixes?: Readonly<Record<string, ColumnKind>>;
  /** The columns that tell one row from another. */
  readonly key: readonly (keyof Row & string)[];
  /** Further columns that are never empty. */
  readonly required: readonly (keyof Row & string)[];
  /** Columns that the files of earlier releases lack. */
  readonly added: readonly (keyof Row & string)[];
  readonly statuses?: readonly string[];
}

const TIMING = { time_s: "measured", time_lo_s: "measured", time_hi_s: "measured", samples: "tally" } as const;
/** Added to every table at once. */
const LATER = { round_times_s: "note", timed_with: "note", failed_in: "note", thrown_at: "note" } as const;
const LATER_NAMES = Object.keys(LATER) as (keyof typeof LATER)[];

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
    ...LATER,
  },
  prefixes: { param_: "float", count_: "float" },
  key: ["instance", "strategy"],
  required: ["family", "n", "m", "ratio", "mu", "status"],
  added: ["truncated", "disturbed_share", "proximal_shift", "series", ...LATER_NAMES],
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
    ...LATER,
  },
  key: ["instance", "reuse"],
  required: ["status"],
  added: ["disturbed_share", "reuse", ...LATER_NAMES],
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
    ...LATER,
  },
  prefixes: { param_: "float" },
  key: ["problem", "mode", "strategy"],
  required: ["n", "m", "status"],
  added: ["disturbed_share", "series", ...LATER_NAMES],
};

type Column<Row> = keyof Row & string;

/** Nothing for a name that is not a column of this table. */
export function kindOf<Row>({ columns, prefixes = {} }: Table<Row>, name: string): ColumnKind | undefined {
  if (Object.hasOwn(columns, name)) return columns[name as Column<Row>];
  return Object.entries(prefixes).find(([prefix]) => name.startsWith(prefix))?.[1];
}

/** The table's own columns, and then those with a prefix that `rows` fill, in the order of their names. */
export function columnsOf<Row>(
  table: Table<Row>,
  rows: readonly Row[] = [],
  kinds?: readonly ColumnKind[],
): Column<Row>[] {
  const further = new Set<string>();
  for (const row of rows) {
    for (const name in row) if (!(name in table.columns) && row[name] !== undefined) further.add(name);
  }
  return ([...Object.keys(table.columns), ...[...further].sort()] as Column<Row>[]).filter((name) => {
    const kind = kindOf(table, name);
    return kind !== undefined && (kinds?.includes(kind) ?? true);
  });
}

export function deterministicColumns<Row>(table: Table<Row>, rows: readonly Row[] = []): Column<Row>[] {
  return columnsOf(table, rows, ["text", "count", "float"]);
}

export function keyOf<Row>(table: Table<Row>, row: Partial<Row>): string {
  return JSON.stringify(table.key.map((column) => row[column]));
}

/** A row's key as a message gives it. */
export function cellName<Row>(table: Table<Row>, row: Partial<Row>): string {
  return table.key.flatMap((column) => row[column] ?? []).join(" / ");
}
