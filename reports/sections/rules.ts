/** Reduced or augmented: the score of each rule for choosing. */

import { groupBy } from "../analysis/collections.js";
import { type Score, type Scoreboard, scoreboardsOf } from "../analysis/rules.js";
import type { RunView } from "../analysis/run-view.js";
import { describe, libraryName, slug } from "../words/names.js";
import { ABSENT, count, figure, span, times } from "../words/numbers.js";
import { type Column, type Table, tableOf } from "../words/table.js";
import type { Section } from "./section.js";

const SOURCE_NAMES = { yours: "your own", real: "real", generated: "generated" };

const ruleName = ({ competitor: { id, form } }: Score): string => (form === "chosen" ? id : `always ${form}`);

type Row = Score & { readonly board: Scoreboard };

const MEASURED: Column<Row>[] = [
  ["mean loss", ({ mean }) => times(mean?.ratio)],
  ["95% interval", ({ mean }) => (mean && mean.low < mean.high ? span(mean) : ABSENT)],
  ["without one group", ({ withoutOne }) => (withoutOne ? span(withoutOne) : ABSENT)],
  ["worst loss", ({ worst }) => times(worst?.loss)],
  ["failures", ({ failures }) => count(failures)],
];

export function rulesSection(run: RunView): Section {
  const boards = scoreboardsOf(run);
  const rowsOf = (some: readonly Scoreboard[]): Row[] =>
    some.flatMap((board) => board.scores.map((score) => ({ ...score, board })));
  const columns: Column<Row>[] = [
    ["systems", ({ board }) => `${count(board.instances.length)} ${SOURCE_NAMES[board.source]}`, "text"],
    ["rule", ruleName, "text"],
    ...MEASURED,
    ["worst on", ({ worst }) => (worst && worst.loss > 1 ? describe(worst.on) : ABSENT), "text"],
  ];
  const note =
    `A loss is a rule's ${run.cost.noun} over that of the better accurate form. Its mean is geometric, with the same ` +
    `weight for each group, and leaves out the rule's failures: no step, or an error above ${figure(run.accuracy)}.`;
  const tables = [...groupBy(boards, ({ library = "" }) => library)].map(([library, own]): Table => {
    const caption = `Rules for choosing between the reduced and the augmented form${library && `, with ${libraryName(library)}`}`;
    return {
      ...tableOf(library ? `auto.${slug(library)}` : "auto", caption, columns, rowsOf(own)),
      keyColumns: 2,
      notes: [note],
    };
  });
  return {
    id: "auto",
    title: "Reduced or augmented",
    text:
      "Each rule is scored against the best accurate choice. All are scored on the same systems: those that each was " +
      "given, and on which one of the two forms was accurate. The default rule of auto was fitted on the built-in " +
      "families and on some real problems, so this is no held-out test of it.",
    charts: [],
    tables,
    figures: Object.fromEntries(
      rowsOf(boards).flatMap((row) =>
        MEASURED.map(([name, text]) => [
          `${row.board.source}.${row.competitor.id}.${name.replace(/ loss|95% | one group/, "")}`,
          text(row),
        ]),
      ),
    ),
  };
}
