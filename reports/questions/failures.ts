/** How often does each form fail on the systems that a solver really meets, and at what μ? */
import { max, min } from "simple-statistics";
import { groupBy } from "../analysis/collections.js";
import { groupsOf } from "../analysis/counting.js";
import { decadeOf, type FailureRecord, failuresOf } from "../analysis/failures.js";
import type { Instance, RunView } from "../analysis/run-view.js";
import { linesChart } from "../charts/lines.js";
import { stylesOf } from "../charts/series.js";
import type { Section } from "../sections/section.js";
import { axisTitle } from "../words/names.js";
import { ABSENT, count, figure, paragraph, percent, plural, shortList } from "../words/numbers.js";
import { type Column, tableOf } from "../words/table.js";

const mus = (systems: readonly Instance[]): number[] => systems.map(({ mu }) => mu);

const MEASURED: [id: string, column: Column<FailureRecord>][] = [
  ["count", ["failures", ({ failures }) => count(failures.length)]],
  ["rate", ["rate", ({ rate }) => percent(rate)]],
  [
    "without",
    ["without one group", ({ withoutOne: span }) => (span ? `${percent(span.low)} to ${percent(span.high)}` : ABSENT)],
  ],
  ["groups", ["groups hit", ({ failures }) => count(groupsOf(failures).length)]],
  ["mu", ["largest μ", ({ failures }) => (failures.length > 0 ? figure(max(mus(failures))) : ABSENT)]],
];

export function failuresSection(run: RunView): Section | undefined {
  const found = failuresOf(run);
  if (found === undefined) return undefined;
  const { systems, setAside, records } = found;
  const decades = [...groupBy(systems, (one) => String(decadeOf(one))).values()]
    .map((own) => ({ mu: decadeOf(own[0]), own }))
    .sort((a, b) => b.mu - a.mu);
  const among = ({ failures }: FailureRecord, some: readonly Instance[]): number =>
    some.filter((one) => failures.includes(one)).length;
  const breakdown = (id: string, caption: string, heading: string, rows: [string, Instance[]][]) =>
    tableOf<(typeof rows)[number]>(
      id,
      caption,
      [
        [heading, ([name]) => name, "text"],
        ["systems", ([, own]) => count(own.length)],
        ...records.map(
          (record): Column<(typeof rows)[number]> => [record.competitor.id, ([, own]) => count(among(record, own))],
        ),
      ],
      rows,
    );
  const hit = [...groupBy(systems, ({ model }) => model)].filter(([, own]) =>
    records.some((one) => among(one, own) > 0),
  );
  const scope = `${plural(systems.length, "raw system")} in ${plural(groupsOf(systems).length, "group")}`;
  const leastMu = figure(min(mus(systems)));
  return {
    id: "failures",
    title: "Failures on the systems of real solves",
    text: paragraph(
      `These are ${scope}, with no proximal term and with μ down to ${leastMu}.`,
      setAside.length > 0 &&
        `Another ${count(setAside.length)} are set aside, since S is not positive definite, or is too near singular for a reference step, or a strategy was stopped (${shortList(groupsOf(setAside))}).`,
    ),
    charts: [
      linesChart(
        {
          id: "failures",
          title: "Failures on the systems of real solves",
          caption: "Each system counts at the power of ten that is nearest to its μ.",
          x: { field: "mu", title: axisTitle("mu") },
          y: { field: "failed_percent", title: "systems on which it fails (%)", scale: "linear" },
          styles: stylesOf(records.map(({ competitor }) => competitor)),
        },
        records.flatMap((record) =>
          decades.map(({ mu, own }) => ({
            ...{ panel: "", series: record.competitor.id, x: mu, y: (100 * among(record, own)) / own.length },
            columns: { systems: own.length },
          })),
        ),
      ),
    ],
    tables: [
      {
        ...tableOf(
          "failures",
          `Failures on ${scope}`,
          [["strategy", ({ competitor }) => competitor.id, "text"], ...MEASURED.map(([, column]) => column)],
          records,
        ),
        notes: [
          `A failure is no step, or a relative error above ${figure(run.accuracy)}. The rate gives each group the same weight.`,
        ],
      },
    ],
    details: {
      charts: [],
      tables: [
        breakdown(
          "failures.mu",
          "Failures by μ",
          "μ",
          decades.map(({ mu, own }) => [figure(mu), own]),
        ),
        breakdown("failures.problems", "Failures by problem", "problem", hit),
      ],
    },
    figures: Object.fromEntries([
      ...records.flatMap((record) => MEASURED.map(([id, [, text]]) => [`${record.competitor.id}.${id}`, text(record)])),
      ...Object.entries({ systems: count(systems.length), "set-aside": count(setAside.length), "least-mu": leastMu }),
    ]),
  };
}
