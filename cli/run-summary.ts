/** A run as the terminal shows it: one block for each instance and each problem, then the crossovers and the ranking. */
import type { StoredRun } from "../harness/store/read-run.js";
import type { ResultRow, SolveRow, Timing } from "../harness/store/records.js";
import { type Analysis, analyse } from "../reports/analysis/analysis.js";
import { groupBy } from "../reports/analysis/collections.js";
import { costRatio, type Ratio } from "../reports/analysis/ratios.js";
import { statusOf, TIME } from "../reports/analysis/run-view.js";
import { shiftSentence } from "../reports/words/names.js";
import { figure, span } from "../reports/words/numbers.js";
import { rankingSentences, rankingTable, rankingTitle } from "../reports/words/ranking.js";
import { crossoverSentences, growthSentence } from "../reports/words/sweeps.js";
import { bytes, count, plural, scientific, seconds, table, wrapped } from "./terminal.js";

type Cell = Timing &
  Pick<ResultRow, "truncated"> & { status: string; reason?: string; strategy: string; mode?: string };
type Column<Row> = readonly [heading: string, text: (row: Row) => string];

export function runSummary(stored: StoredRun): string {
  const { rows, solves } = stored;
  const run = analyse(stored);
  const blocks = [
    ...groups(rows, ({ instance }) => instance).map((alike) => instanceBlock(alike, run.reference.id)),
    ...groups(solves, ({ problem }) => problem).map((alike) => problemBlock(alike, run.reference.id)),
  ];
  const shifted = shiftSentence(run);
  const tally = groups(rows, statusOf).map((alike) => `${count(alike.length)} ${statusOf(alike[0])}`);
  const total = `${plural(rows.length, "cell")}${rows.length > 0 ? `: ${tally.join(", ")}` : ""}`;
  return [
    ...blocks,
    ...(shifted ? [wrapped(shifted).join("\n")] : []),
    ...sweepBlocks(run),
    ...rankingBlocks(run),
    total,
  ].join("\n\n");
}

/** Where the order changes, and how the cost grows. */
function sweepBlocks(run: Analysis): string[] {
  const lines = [...crossoverSentences(run), growthSentence(run) || ""].flatMap(wrapped);
  return lines.length > 0 ? [["Along the sweeps:", ...lines].join("\n  ")] : [];
}

/** The first ranking whole, and the others in a sentence or two. */
function rankingBlocks(run: Analysis): string[] {
  return run.rankings.map((ranking, k) => {
    const { columns, textColumns, rows, notes = [] } = rankingTable(ranking, run);
    const headings = columns.map((name, j) => (textColumns.includes(j) ? name : `>${name}`));
    const lines = [
      ...(k === 0 ? [...table(headings, rows).split("\n"), ...notes.flatMap(wrapped), ""] : []),
      ...rankingSentences(ranking, run).flatMap(wrapped),
    ];
    return [`${rankingTitle(ranking)}:`, ...lines.map((line) => line && `  ${line}`)].join("\n");
  });
}

export function instanceBlock(rows: readonly ResultRow[], versus?: string): string {
  const [{ instance, n, m, mu, n_free, m_active = 0, proximal_shift }] = rows;
  const built =
    n_free === undefined
      ? ""
      : `, ${count(n_free)} x free, ${plural(m_active, "slack")} active, μ = ${Number(mu.toPrecision(6))}`;
  const shift = proximal_shift ? `, proximal shift ${figure(proximal_shift)}` : "";
  return block(`${instance}: n = ${count(n)}, m = ${count(m)}${built}${shift}`, rows, [
    ["strategy", (row) => row.strategy],
    ["status", statusOf],
    ...timeColumns(rows, "ok", versus),
    [">nnz(L)", (row) => count(row.nnz_factor)],
    [">CG its", (row) => count(row.cg_iterations)],
    [">flops", (row) => scientific(row.flops)],
    [">memory", (row) => bytes(row.memory_bytes)],
    [">error", (row) => scientific(row.forward_error)],
    [">residue", (row) => scientific(row.residue_max)],
  ]);
}

function problemBlock(rows: readonly SolveRow[], versus: string): string {
  const [{ problem, n, m }] = rows;
  return block(`${problem}, whole solves: n = ${count(n)}, m = ${count(m)}`, rows, [
    ["strategy", (row) => row.strategy],
    ["mode", (row) => row.mode],
    ["status", (row) => row.status],
    ...timeColumns(rows, "optimal", versus),
    [">objective", (row) => row.objective?.toPrecision(8) ?? ""],
    [">iterations", (row) => count(row.iterations)],
    [">systems", (row) => count(row.systems)],
    [">in strategy", (row) => percentage(row.linear_algebra_share)],
  ]);
}

const percentage = (share?: number): string => (share === undefined ? "" : `${Math.round(100 * share)}%`);

/** Ratios are of successes alone. Where the reference has none, the first strategy that has takes its place. */
function timeColumns(rows: readonly Cell[], success: string, reference?: string): Column<Cell>[] {
  const successes = rows.filter((row) => statusOf(row) === success && row.time_s).map(({ strategy }) => strategy);
  const versus = successes.find((id) => id === reference) ?? successes[0];
  const ratioOf = (row: Cell): Ratio | undefined => {
    const below = rows.find(({ strategy, mode }) => strategy === versus && mode === row.mode);
    return below && [row, below].every((one) => statusOf(one) === success) ? costRatio(row, below, TIME) : undefined;
  };
  const interval = (ratio?: Ratio): string => (ratio && ratio.low < ratio.high ? span(ratio) : "");
  const spread = ({ time_s, time_lo_s = 0, time_hi_s = 0 }: Timing): string => {
    if (!time_s) return "";
    const percent = Math.round((50 * (time_hi_s - time_lo_s)) / time_s);
    return percent < 100 ? `±${percent}%` : "wide";
  };
  return [
    [">time", (row) => seconds(row.time_s)],
    [">95%", spread],
    [">disturbed", (row) => percentage(row.disturbed_share)],
    [`>× ${versus}`, (row) => (ratioOf(row) ? figure(ratioOf(row)?.ratio) : "")],
    [">95% interval", (row) => interval(ratioOf(row))],
  ];
}

/** Columns that are empty throughout are left out, and the reasons of failures follow the table. */
function block<Row extends Cell>(title: string, rows: readonly Row[], columns: readonly Column<Row>[]): string {
  const shown = columns.filter(([, text]) => rows.some((row) => text(row) !== ""));
  const body = table(
    shown.map(([heading]) => heading),
    rows.map((row) => shown.map(([, text]) => text(row))),
  );
  const failed = rows.filter(({ status, reason }) => reason !== undefined && !["ok", "optimal"].includes(status));
  const notes = groups(failed, ({ reason = "" }) => reason).map(
    (alike) => `* ${[...new Set(alike.map(({ strategy }) => strategy))].join(", ")}: ${alike[0].reason}`,
  );
  return [title, ...[...body.split("\n"), ...notes].map((line) => `  ${line}`)].join("\n");
}

export function groups<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  return [...groupBy(items, keyOf).values()];
}
