/** The summaries, every result and the provenance, as tables. */
import type { Manifest } from "../../harness/store/manifest.js";
import type { ResultRow, SolveRow, Timing } from "../../harness/store/records.js";
import { distinct, groupBy } from "../analysis/collections.js";
import { type Instance, isSolved, type RunView, statusOf } from "../analysis/run-view.js";
import { oneOfEachSolve, repetitionsOf, representatives } from "../analysis/sweeps.js";
import { describe, ownCounts, settingWords } from "../words/names.js";
import { ABSENT, count, figure, paragraph, percent, plural, scientific } from "../words/numbers.js";
import { type Column, type Table, tableOf } from "../words/table.js";
import { havingMeasure } from "./measure-tables.js";

const TIME: Column<Timing> = ["time (s)", (row) => scientific(row.time_s)];
const NOISE: readonly Column<Timing>[] = [
  ["95% from", (row) => scientific(row.time_lo_s)],
  ["to", (row) => scientific(row.time_hi_s)],
  ["disturbed", (row) => percent(row.disturbed_share)],
];
const RESULT: readonly Column<ResultRow>[] = [
  ["strategy", (row) => row.strategy, "text"],
  ["status", statusOf, "text"],
  TIME,
];
const COUNTS: readonly Column<ResultRow>[] = [
  ["flops", (row) => scientific(row.flops)],
  ["nnz(L)", (row) => count(row.nnz_factor)],
  ["CG its.", (row) => count(row.cg_iterations)],
  ["forward error", (row) => scientific(row.forward_error)],
];
const SHIFT: Column<ResultRow> = ["proximal shift", (row) => scientific(row.proximal_shift)];
const SOLVE: readonly Column<SolveRow>[] = [
  ["problem", (row) => row.problem, "text"],
  ["n", (row) => count(row.n)],
  ["m", (row) => count(row.m)],
  ["mode", (row) => row.mode, "text"],
  ["strategy", (row) => row.strategy, "text"],
  ["status", (row) => row.status, "text"],
  TIME,
];
const SOLVE_COUNTS: readonly Column<SolveRow>[] = [
  ["steps' share", (row) => percent(row.linear_algebra_share)],
  ["systems", (row) => count(row.systems)],
  ["objective", (row) => row.objective?.toPrecision(9) ?? ABSENT],
];

/** A summary with more rows than this has only the end of each sweep. */
const MOST_SUMMARY_ROWS = 150;

/** One table of steps and one of whole solves, short enough for a paper. */
export function summaryTables({ instances, solves, lineup }: RunView, solveRows: readonly SolveRow[]): Table[] {
  const rowsOf = (instance: Instance) =>
    lineup
      .flatMap(({ id }) => instance.cells.get(id) ?? instance.truncated.get(id) ?? [])
      .map((row) => ({ row, instance }));
  const models = [...groupBy(oneOfEachSolve(instances), ({ model }) => model).values()];
  const all = models.flatMap((own) => repetitionsOf(own)).map(([first]) => first);
  const isWhole = all.flatMap(rowsOf).length <= MOST_SUMMARY_ROWS;
  const shown = isWhole ? all.sort((a, b) => +b.users - +a.users) : representatives(instances.filter(isSolved), lineup);
  const rows = shown.flatMap(rowsOf);
  const settingOf = ({ setting: { n: _n, m: _m, ratio: _ratio, mu: _mu, ...setting } }: Instance): string =>
    settingWords(setting).join(", ");
  const stored: Column<ResultRow>[] = [
    ["family", (row) => (row.family === "system" ? row.instance : row.family), "text"],
    ["n", (row) => count(row.n)],
    ["m", (row) => count(row.m)],
    ["μ", (row) => figure(row.mu)],
    ...RESULT,
    ...COUNTS,
  ];
  const columns = stored.map(
    ([name, text, kind]): Column<(typeof rows)[number]> => [name, ({ row }) => text(row), kind],
  );
  if (shown.some(settingOf)) columns.push(["setting", ({ instance }) => settingOf(instance), "text"]);
  const note = paragraph(
    shown.length < instances.length &&
      `Shown: ${count(shown.length)} of ${plural(instances.length, "system")}, with one seed, one system of each solve${isWhole ? "" : " and the end of each sweep"}. results.csv has all.`,
    ownCounts(havingMeasure({ instances, lineup }, "flops"), "flops"),
  );
  const solveOf = new Map(solves.map((solve) => [`${solve.problem.unit} ${solve.mode}`, solve]));
  const problemOf = ({ problem, mode }: SolveRow): string => {
    const solve = solveOf.get(`${problem} ${mode}`);
    return `${solve ? describe(solve) : problem}, mode: ${mode}`;
  };
  return [
    {
      ...tableOf("summary", "One Newton step", columns, rows),
      notes: note ? [note] : [],
      bands: { replace: ["family", "n", "m", "μ", "setting"], labels: rows.map(({ instance }) => describe(instance)) },
    },
    {
      ...tableOf("summary-solves", "Whole solves", [...SOLVE, ...SOLVE_COUNTS], solveRows),
      bands: { replace: ["problem", "n", "m", "mode"], labels: solveRows.map(problemOf) },
    },
  ];
}

export function stepsTable(rows: readonly ResultRow[]): Table {
  const columns: Column<ResultRow>[] = [
    ["instance", (row) => row.instance, "text"],
    ["n", (row) => count(row.n)],
    ["m/n", (row) => figure(row.ratio)],
    ["m_a", (row) => count(row.m_active)],
    ["μ", (row) => figure(row.mu)],
    ...(rows.some((row) => row.proximal_shift) ? [SHIFT] : []),
    ...RESULT.slice(0, 2),
    ["reason", (row) => row.reason ?? "", "text"],
    TIME,
    ...NOISE,
    ...COUNTS,
    ["residue", (row) => scientific(row.residue_max)],
    ["memory (bytes)", (row) => scientific(row.memory_bytes)],
  ];
  const labels = rows.map(({ instance, n, m, mu }) => `${instance}: ${settingWords({ n, m, mu }).join(", ")}`);
  return {
    ...tableOf("steps", "All steps", columns, rows),
    bands: { replace: ["instance", "n", "m/n", "m_a", "μ"], labels },
  };
}

export function solvesTable(rows: readonly SolveRow[]): Table {
  const columns: Column<SolveRow>[] = [
    ...SOLVE,
    ...NOISE,
    ["iterations", (row) => count(row.iterations)],
    ...SOLVE_COUNTS,
    ["reason", (row) => row.reason ?? "", "text"],
  ];
  const labels = rows.map(({ problem, n, m, mode }) => `${problem}: ${settingWords({ n, m, mode }).join(", ")}`);
  return {
    ...tableOf("solves", "All whole solves", columns, rows),
    bands: { replace: ["problem", "n", "m", "mode"], labels },
  };
}

export function provenanceTable({ provenance }: Manifest): Table {
  const columns: Column<Manifest["provenance"][number]>[] = [
    ["date", ({ date }) => date, "text"],
    ["shard", ({ shard }) => (shard ? `${shard.index}/${shard.count}` : "whole run"), "text"],
    ["slackbench", ({ version }) => version, "text"],
    ["commit", ({ commit }) => commit ?? "", "text"],
    ["Node", ({ node }) => node, "text"],
    ["platform", ({ platform }) => platform, "text"],
    ["CPU", ({ cpu }) => cpu, "text"],
    ["cores", ({ cores }) => count(cores)],
  ];
  return tableOf("provenance", "Where it ran", columns, provenance);
}

export function settingsTable({ plan, provenance }: Manifest): Table {
  const { ordering, accuracy, rounds, timeout, maxBytes, maxFlops } = plan;
  const libraries = distinct(
    provenance.flatMap(({ libraries = {} }) => Object.entries(libraries).map((pair) => pair.join(" "))),
  );
  return {
    id: "settings",
    caption: "Settings",
    columns: ["setting", "value"],
    textColumns: [0, 1],
    rows: [
      ["ordering", ordering],
      ["largest forward error that is ok", figure(accuracy)],
      ["processes in which a step is timed", `${plan.adaptive ? "at least " : ""}${count(rounds)}`],
      ["time limit of a step or a solve (s)", figure(timeout)],
      ["budget of a step", `${figure(maxFlops)} flops, ${figure(maxBytes)} bytes`],
      ...(libraries.length > 0 ? [["native libraries", libraries.join("; ")]] : []),
    ],
  };
}
