/** A measure as a table, with a row for each setting that ran and a column for each strategy. */
import { mean } from "simple-statistics";
import type { ResultRow } from "../../harness/store/records.js";
import { distinct, groupBy } from "../analysis/collections.js";
import type { Lineup } from "../analysis/lineup.js";
import { meanRatio } from "../analysis/ratios.js";
import {
  type Cell,
  type Contest,
  type Cost,
  type Instance,
  type RunView,
  type Setting,
  statusOf,
  TIME,
} from "../analysis/run-view.js";
import { ranOn, repetitionsOf } from "../analysis/sweeps.js";
import type { NumberColumn } from "../charts/readings.js";
import { axisName, ownCounts, settingWords, shortName, valueText } from "../words/names.js";
import { ABSENT, count, figure, paragraph, scientific, threeDigits } from "../words/numbers.js";
import { type Column, type Table, tableOf } from "../words/table.js";

const MOST_ROWS = 120;
/** As many as fit across a printed page. */
const MOST_COUNTS = 6;
const MOST_RATIOS = 4;

/** The repetitions of one setting, or one recorded system. */
type Row<C extends Contest = Contest> = readonly C[];

function rowsOf<C extends Contest>(contests: readonly C[]): Row<C>[] {
  const bySetting = ([{ setting: a }]: Row, [{ setting: b }]: Row): number =>
    Object.keys(a)
      .map((axis) => a[axis] - (b[axis] ?? 0))
      .find(Boolean) ?? 0;
  return [...groupBy(contests, ({ model }) => model).values()].flatMap((own) =>
    (own[0].problem && !own[0].mode ? own.map((one) => [one]) : repetitionsOf(own)).sort(bySetting),
  );
}

/** The columns that tell the rows apart, and in words what they all share. */
function keysOf(rows: readonly Row<Contest & { mu?: number; proximalShift?: number }>[]): {
  keys: Column<Row>[];
  held: string;
} {
  const firsts = rows.map(([first]) => first);
  const [first] = firsts;
  const isOneModel = firsts.every(({ model, problem, mode }) => model === first.model && (!problem || mode));
  const valuesOf = ({ setting, n, m, mu, generated }: (typeof firsts)[number]): Setting =>
    isOneModel && generated
      ? { ...setting, n, m }
      : { ...(isOneModel && setting), n, m, ...(mu !== undefined && { mu }) };
  const axes = distinct(firsts.flatMap((one) => Object.keys(valuesOf(one))));
  const varied = axes.filter((axis) => firsts.some((one) => valuesOf(one)[axis] !== valuesOf(first)[axis]));
  const shiftOf = ([one]: Row): number | undefined => firsts.find((other) => other === one)?.proximalShift;
  const keys: (Column<Row> | false)[] = [
    (!isOneModel || varied.length === 0) && [first.mode ? "problem" : "system", ([one]) => shortName(one), "text"],
    ...varied.map(
      (axis): Column<Row> => [
        axisName(axis),
        ([one]) => (axis in valuesOf(one) ? valueText(axis, valuesOf(one)[axis]) : ABSENT),
      ],
    ),
    rows.some(shiftOf) && ["proximal shift", (row) => scientific(shiftOf(row))],
  ];
  const held = Object.entries(valuesOf(first)).filter(([axis]) => !varied.includes(axis));
  const words = [...(isOneModel && varied.length > 0 ? [first.model] : []), ...settingWords(Object.fromEntries(held))];
  return { keys: keys.filter((key) => key !== false), held: words.join(", ") };
}

interface Layout<C extends Contest> {
  readonly id: string;
  readonly caption: string;
  readonly notes: (string | false)[];
  /** Columns that every part of the table has. */
  readonly fixed?: Column<Row<C>>[];
  readonly strategies: readonly string[];
  readonly abreast: number;
  cell(row: Row<C>, strategy: string): string;
}

/** Several tables, where the strategies are too many for one. */
function tablesOf<C extends Contest>(contests: readonly C[], layout: Layout<C>): Table[] {
  const { id, caption, strategies, abreast, fixed = [], cell } = layout;
  const all = rowsOf(contests.filter(({ n }) => n > 0));
  const parts = Math.max(1, Math.ceil(strategies.length / abreast));
  const size = Math.ceil(strategies.length / parts);
  return Array.from({ length: parts }, (_, k) => strategies.slice(k * size, (k + 1) * size)).flatMap((part, k) => {
    const columns = [...fixed, ...part.map((name): Column<Row<C>> => [name, (row) => cell(row, name)])];
    const rows = all.filter((row) =>
      (part.length > 0 ? columns.slice(fixed.length) : fixed).some(([, text]) => text(row) !== ABSENT),
    );
    if (rows.length === 0) return [];
    const { keys, held } = keysOf(rows);
    const title = `${caption}${held && `: ${held}`}${parts > 1 ? ` (part ${k + 1} of ${parts})` : ""}`;
    const notes = paragraph(
      ...layout.notes,
      rows.some(({ length }) => length > 1) &&
        "A figure is the geometric mean over the seeds, and a failure under any seed is shown.",
      keys.some(([name]) => name === "proximal shift") &&
        "A system with a proximal shift was recorded with that multiple of the identity added to B.",
      rows.length > MOST_ROWS && `Shown: the first ${MOST_ROWS} of ${count(rows.length)} rows.`,
    );
    const table = tableOf(k === 0 ? id : `${id}.${k + 1}`, title, [...keys, ...columns], rows.slice(0, MOST_ROWS));
    return [{ ...table, keyColumns: keys.length, notes: notes ? [notes] : [] }];
  });
}

const typical = (values: readonly number[]): number | undefined =>
  values.length > 1 ? Math.exp(mean(values.map((value) => Math.log(value)))) : values[0];

const cellsIn = <C extends Cell>(row: Row<Contest<C>>, id: string): C[] =>
  row.flatMap(({ cells, truncated }) => cells.get(id) ?? truncated.get(id) ?? []);

const failureIn = (row: Row, id: string): string | undefined =>
  cellsIn(row, id)
    .map(statusOf)
    .find((status) => status !== "ok");

export interface Tabulated {
  readonly id: string;
  readonly caption: string;
  readonly column: NumberColumn;
  readonly format: (value: number | undefined) => string;
  readonly notes?: (string | false)[];
}

export function havingMeasure(
  { instances, lineup }: Pick<RunView, "instances" | "lineup">,
  column: NumberColumn,
): Lineup {
  return lineup.filter(({ id }) => cellsIn<ResultRow>(instances, id).some((cell) => cell[column] !== undefined));
}

/** A step that is not accurate keeps its figure, with a mark. */
export function measureTables(run: RunView, { id, caption, column, format, notes = [] }: Tabulated): Table[] {
  const valuesIn = (row: Row<Instance>, strategy: string): number[] =>
    cellsIn<ResultRow>(row, strategy).flatMap((cell) => cell[column] ?? []);
  const cell = (row: Row<Instance>, strategy: string): string => {
    const [values, failure] = [valuesIn(row, strategy), failureIn(row, strategy)];
    if (values.length === 0) return failure ?? ABSENT;
    return format(values.every((value) => value > 0) ? typical(values) : mean(values)) + (failure ? "*" : "");
  };
  const strategies = havingMeasure(run, column).map((one) => one.id);
  return tablesOf(run.instances, { id, caption, strategies, abreast: MOST_COUNTS, cell, notes }).map((table) =>
    table.rows.flat().some((text) => /\d\*$/.test(text))
      ? { ...table, notes: [...(table.notes ?? []), `* Not accurate to ${figure(run.accuracy)}, or cut short.`] }
      : table,
  );
}

/** The reference's own cost, and every other strategy's ratio to it. */
export function ratioTables(id: string, what: string, contests: readonly Contest[], run: RunView, cost: Cost): Table[] {
  const ran = ranOn(contests, run.lineup);
  const reference = ran.find((one) => one.id === run.reference.id)?.id ?? ran[0]?.id;
  const own = (row: Row): string =>
    failureIn(row, reference) ??
    scientific(typical(cellsIn(row, reference).flatMap((cell) => cell[cost.column] ?? [])));
  const cell = (row: Row, strategy: string): string => {
    const ratio = meanRatio(row, strategy, reference, cost);
    const interval = ratio && ratio.low < ratio.high && `(${threeDigits(ratio.low)}–${threeDigits(ratio.high)})`;
    return failureIn(row, strategy) ?? paragraph(threeDigits(ratio?.ratio), interval);
  };
  return tablesOf(contests, {
    id,
    caption: `${cost === TIME ? "Time" : "Flops"} of ${what} with ${reference}, and the other strategies' ratios to it`,
    notes: [cost === TIME ? "In brackets, the 95% interval of the ratio." : ownCounts(ran, cost.noun)],
    fixed: [[cost === TIME ? `${reference} (s)` : reference, own]],
    strategies: ran.map((one) => one.id).filter((one) => one !== reference),
    abreast: MOST_RATIOS,
    cell,
  });
}
