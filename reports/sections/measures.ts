/** What we exist to record beside time: fill-in, CG iterations and rounding residue. Then a strategy's own counts. */

import type { Analysis } from "../analysis/analysis.js";
import { distinct, groupBy, leastBy } from "../analysis/collections.js";
import { CG_BOUNDS } from "../analysis/comparisons.js";
import { type Competitor, contendersOf, type Lineup } from "../analysis/lineup.js";
import type { Instance, RunView } from "../analysis/run-view.js";
import { contestsOf, ranOn } from "../analysis/sweeps.js";
import { FORWARD_ERROR, type SweepChartOptions, sweepChart } from "../charts/along-sweeps.js";
import type { Axis } from "../charts/axes.js";
import type { Chart } from "../charts/chart.js";
import { type NumberColumn, type Reading, readCells } from "../charts/readings.js";
import { describe, ownCounts, slug, valueText } from "../words/names.js";
import { count, figure, paragraph, scientific } from "../words/numbers.js";
import { havingMeasure, measureTables } from "./measure-tables.js";
import type { Section } from "./section.js";

const MOST_OWN_COUNTS = 8;
const MOST_SERIES = 8;

/** Of more than fit in a chart: the user's, and the plainest built-in strategy of each kind. */
export function drawnOf(lineup: Lineup): { ids: string[]; note: string | false } {
  const kindOf = ({ id, origin, form, method, pivotOrder }: Competitor): string =>
    origin === "user" ? id : JSON.stringify([form, method, pivotOrder]);
  const kinds = [...groupBy(contendersOf(lineup), kindOf).values()].map(([first]) => first);
  const drawn = lineup.length <= MOST_SERIES ? lineup : kinds;
  const others = lineup.length - drawn.length;
  return {
    ids: drawn.map(({ id }) => id),
    note: others > 0 && `The tables have ${count(others)} more of the strategies.`,
  };
}

type Drawn = Omit<SweepChartOptions, "read" | "y"> & { readonly y: Axis & { readonly field: NumberColumn } };

function measureChart(
  run: Analysis,
  options: Drawn,
  more: (instance: Instance) => Reading[] = () => [],
): Chart | undefined {
  const { y, along } = options;
  const instances =
    along === undefined ? run.instances : run.sweeps.filter(({ axis }) => axis === along).flatMap(contestsOf);
  const { ids, note } = drawnOf(ranOn(instances, havingMeasure(run, y.field)));
  return sweepChart(run, {
    ...options,
    caption: paragraph(options.caption, note),
    crossovers: run.crossovers.filter(({ measure }) => measure === y.field),
    read: (instance) => [...more(instance), ...readCells(ids, y.field)(instance)],
  });
}

/** The least and the most of a measure on one system: the largest of the first model that has it. */
function extremes(
  run: RunView,
  column: NumberColumn,
  subject: string,
  format: (value?: number) => string,
): string | false {
  const valuesOn = ({ cells }: Instance) =>
    [...cells.values()]
      .filter((cell) => cell[column] !== undefined)
      .sort((a, b) => (a[column] ?? 0) - (b[column] ?? 0));
  const measured = run.instances.filter((one) => valuesOn(one).length > 0);
  const [first] = measured.toSorted((a, b) => +b.users - +a.users);
  const largest = leastBy(
    measured.filter(({ model }) => model === first.model),
    (one) => -one.m * valuesOn(one).length,
  );
  if (largest === undefined) return false;
  const cells = valuesOn(largest);
  const [least, most] = [cells[0], cells[cells.length - 1]];
  const at = (cell: typeof least): string => `${format(cell[column])} with ${cell.strategy}`;
  const range =
    cells.length === 1
      ? `is ${at(least)}`
      : least[column] === most[column]
        ? `is ${format(least[column])} with each strategy`
        : `runs from ${at(least)} to ${at(most)}`;
  return `On ${describe(largest)}, ${subject} ${range}.`;
}

export function fillSection(run: Analysis): Section {
  const own = ownCounts(havingMeasure(run, "nnz_factor"), "entries");
  const tables = (id: string, caption: string, column: NumberColumn) =>
    measureTables(run, { id, caption, column, format: count, notes: [own] });
  const found = extremes(run, "fill_in", "the fill-in", count);
  return {
    id: "fill-in",
    title: "Fill-in",
    text: found
      ? paragraph(
          "Fill-in is the entries of the factor L less those of the matrix's lower triangle, so a dense matrix has none.",
          found,
        )
      : "No strategy of this run reported its fill-in.",
    charts: [
      measureChart(run, {
        id: "fill-in",
        title: "Fill-in",
        caption: paragraph("Structural entries.", own),
        y: { field: "fill_in", title: "fill-in (entries)" },
      }),
      measureChart(run, {
        id: "factor",
        title: "Entries of L",
        caption: paragraph("Structural entries, diagonal included.", own),
        y: { field: "nnz_factor", title: "nnz(L)" },
      }),
    ],
    tables: tables("fill-in", "Fill-in", "fill_in"),
    details: { charts: [], tables: tables("factor", "Entries of L", "nnz_factor") },
  };
}

export function iterationsSection(run: Analysis): Section {
  const iterating = havingMeasure(run, "cg_iterations");
  const own = ownCounts(iterating, "iterations");
  const bounds = [...CG_BOUNDS].filter(([name]) => name === "n_f" || iterating.some(({ form }) => form === "full"));
  const found = extremes(run, "cg_iterations", "the number of iterations", count);
  const chart: Drawn = {
    id: "cg-iterations",
    title: "CG iterations beside their bounds in exact arithmetic",
    caption: paragraph(
      bounds.length > 1 && "K has at most 2 n_f + 1 distinct eigenvalues, which gives the sharper bound for CG on K.",
      "On S the bound is n_f.",
      own,
    ),
    y: { field: "cg_iterations", title: "iterations" },
    references: bounds.map(([name]) => name),
  };
  return {
    id: "iterations",
    title: "CG iterations",
    text: found || "No strategy of this run counted iterations of CG.",
    charts: [
      measureChart(run, chart, (one) =>
        Number.isNaN(one.nFree) ? [] : bounds.map(([series, bound]) => ({ series, y: bound(one) })),
      ),
    ],
    tables: measureTables(run, {
      id: "iterations",
      caption: "CG iterations",
      column: "cg_iterations",
      format: count,
      notes: [own],
    }),
  };
}

export function residueSection(run: Analysis): Section {
  const limit = `A step is accurate if its forward error is at most ${figure(run.accuracy)}`;
  // A chart's file is named for m/n whatever else it is drawn along, as it was when there was no other axis.
  const charts = (along?: "mu"): (Chart | undefined)[] => [
    measureChart(run, {
      id: `residue-${along ?? "ratio"}`,
      title: `Rounding residue${along ? " against μ" : ""}`,
      caption: "The largest entry of the n_f × n_f matrix that the strategy goes on to factor, less the exact S.",
      along,
      y: { field: "residue_max", title: "largest residue (absolute)" },
    }),
    measureChart(run, {
      id: `error-${along ?? "ratio"}`,
      title: `Forward error of the step${along ? " against μ" : ""}`,
      caption: `Against a reference step in double-double arithmetic. ${limit}, the dotted line.`,
      along,
      y: { ...FORWARD_ERROR, level: run.accuracy },
    }),
  ];
  const [againstMu, others] = [charts("mu"), charts()];
  const found = extremes(run, "residue_max", "the largest residue", scientific);
  const tables = (id: string, caption: string, column: NumberColumn) =>
    measureTables(run, { id, caption, column, format: scientific });
  return {
    id: "residue",
    title: "Rounding residue",
    text: paragraph(
      "The residue is the matrix that a strategy goes on to factor, less the exact S.",
      found || "No strategy of this run has one.",
      `${limit} (--accuracy).`,
    ),
    charts: againstMu.some(Boolean) ? againstMu : others,
    tables: tables("residue", "Largest rounding residue", "residue_max"),
    details: {
      charts: againstMu.some(Boolean) ? others : [],
      tables: tables("error", "Forward error of the step", "forward_error"),
    },
  };
}

export function ownCountsSection(run: Analysis): Section {
  const cells = run.instances.flatMap(({ cells, truncated }) => [...cells.values(), ...truncated.values()]);
  const isCount = (column: string): column is `count_${string}` => column.startsWith("count_");
  const columns = distinct(
    cells.flatMap((cell) =>
      Object.keys(cell)
        .filter(isCount)
        .filter((column) => cell[column] !== undefined),
    ),
  );
  const named = columns.slice(0, MOST_OWN_COUNTS).map((column, k) => {
    const name = column.slice("count_".length);
    return { column, name, id: `count-${slug(name) === name ? name : k + 1}` };
  });
  return {
    id: "counts",
    title: "The strategies' own counts",
    text: paragraph(
      "A strategy may count whatever it likes. These are stored as it gave them, and nothing is ranked by them.",
      named.length < columns.length && `Shown: ${named.length} of ${columns.length}; results.csv has all.`,
    ),
    charts: named.map(({ column, name, id }) => {
      const scale = cells.some((cell) => (cell[column] ?? 0) < 0) ? "signed" : "log";
      return measureChart(run, {
        id,
        title: `Own count: ${name}`,
        caption: "As the strategy reported it.",
        y: { field: column, title: name, scale },
      });
    }),
    tables: named.flatMap(({ column, name, id }) =>
      measureTables(run, {
        id,
        caption: `Own count “${name}”`,
        column,
        format: (value = NaN) => valueText(column, value),
      }),
    ),
  };
}
