/** How near a strategy that chooses its form comes to the best of those it could have chosen. */
import { max } from "simple-statistics";
import { groupBy } from "../analysis/collections.js";
import { factorsOf } from "../analysis/comparisons.js";
import { countedOnce, headlineOf } from "../analysis/counting.js";
import { idsOf } from "../analysis/lineup.js";
import { ratioOn } from "../analysis/ratios.js";
import { accurateCells, type Instance, type RunView } from "../analysis/run-view.js";
import { type Comparison, tally, under } from "../analysis/verdict.js";
import { count, paragraph, plural, times } from "../words/numbers.js";
import { type Column, tableOf } from "../words/table.js";
import { headlineText } from "../words/verdict.js";
import type { Section } from "./section.js";

/** How near to the best direct strategy `auto` sets out to be. */
const NEAR_BEST = 1.3;

const SOURCES = {
  user: "your systems, families and problems",
  sif: "SIF problems",
  "built-in": "built-in problems",
  generated: "generated families",
};
const sourceOf = ({ users, problem }: Instance): keyof typeof SOURCES =>
  users ? "user" : (problem?.origin ?? "generated");

export function autoSection({ instances, lineup, cost }: RunView): Section {
  const chooser = lineup.find(({ origin, form }) => origin === "built-in" && form === "chosen");
  const { id = "", reuse, ordering } = chooser ?? {};
  const choices = idsOf(
    lineup.filter(({ form, updates }) => form !== "chosen" && !updates),
    { method: "direct", reuse, ordering },
  );
  const comparisons = countedOnce(
    instances.flatMap((subject): Comparison<Instance>[] => {
      const [cell, rivals] = [subject.cells.get(id), accurateCells(subject, choices, cost)];
      if (!cell || rivals.length === 0) return [];
      const ratio = cell.status === "ok" && ratioOn(subject, [id], choices, cost);
      return [
        ratio ? { subject, factor: ratio.ratio, bearing: under(ratio, NEAR_BEST) } : { subject, bearing: "against" },
      ];
    }),
  );
  const bySource = groupBy(comparisons, ({ subject }) => sourceOf(subject));
  const rows = Object.entries(SOURCES).flatMap(([source, name]) => {
    const own = bySource.get(source);
    return own ? [{ source, name, own, factors: factorsOf(own) }] : [];
  });
  const measures: Column<(typeof rows)[number]>[] = [
    ["instances", ({ own }) => count(own.length)],
    ["within", ({ own }) => count(tally(own, "supports"))],
    ["inconclusive", ({ own }) => count(tally(own, "inconclusive"))],
    ["beyond", ({ own, factors }) => count(tally(own, "against") - (own.length - factors.length))],
    ["failed", ({ own, factors }) => count(own.length - factors.length)],
    ["median", ({ own }) => headlineText(headlineOf(own)), "text"],
    ["most", ({ factors }) => times(factors.length > 0 ? max(factors) : undefined)],
  ];
  const unsure = tally(comparisons, "inconclusive");
  return {
    id: "auto",
    title: "Choosing the form for each system",
    text: paragraph(
      `On ${count(tally(comparisons, "supports"))} of ${plural(comparisons.length, "instance")}, ${id} is accurate and within ${NEAR_BEST}× the ${cost.noun} of the best accurate direct strategy.`,
      unsure > 0 && `On ${count(unsure)}, the interval straddles that line.`,
    ),
    charts: [],
    tables: [
      tableOf(
        "auto",
        `The ${cost.noun} of ${id} over that of the best direct strategy, against a line of ${NEAR_BEST}×`,
        [["systems from", ({ name }) => name, "text"], ...measures],
        rows,
      ),
    ],
    figures: Object.fromEntries(
      rows.flatMap((row) => measures.map(([name, text]) => [`${row.source}.${name}`, text(row)])),
    ),
  };
}
