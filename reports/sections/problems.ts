/** The problems of a run: which were solved, and why the others were not. */

import { distinct, groupBy } from "../analysis/collections.js";
import { groupsOf } from "../analysis/counting.js";
import { isSolved, type RunView, type Solve } from "../analysis/run-view.js";
import { ABSENT, count, list, paragraph, plural } from "../words/numbers.js";
import { type Column, tableOf } from "../words/table.js";
import type { Section } from "./section.js";

type Modes = readonly Solve[];

export function problemsSection({ solves }: RunView): Section {
  const units: Modes[] = [...groupBy(solves, ({ problem }) => problem.unit).values()];
  const main = units.filter(([{ problem }]) => problem.role !== "variant");
  const [tall, few] = [
    main.filter(([one]) => one.tall),
    main.filter(([one]) => !one.tall && (one.n > 0 || one.problem.role)),
  ];
  const solved = (some: readonly Modes[]): Modes[] => some.filter((modes) => modes.some(isSolved));
  const names = (some: readonly Modes[]): number => distinct(some.map(([{ problem }]) => problem.name)).length;
  const groups = groupsOf(solved(tall).flat()).length;
  const cells = (modes: Modes) => modes.flatMap((solve) => [...solve.cells.values()]);
  const label: Column<Modes>[] = [
    ["problem", ([{ model }]) => model, "text"],
    ["group", ([{ group }]) => group, "text"],
    ["n", ([{ n }]) => (n > 0 ? count(n) : ABSENT)],
    ["m", ([{ n, m }]) => (n > 0 ? count(m) : ABSENT)],
    ["m ≫ n", ([one]) => (one.tall ? "yes" : one.n > 0 ? "no" : ABSENT), "text"],
  ];
  const optimal: Column<Modes> = [
    "solves that ended optimal",
    (modes) => `${cells(modes).filter(({ status }) => status === "ok").length} of ${cells(modes).length}`,
  ];
  const why: Column<Modes>[] = [
    ["status", (modes) => list(distinct(cells(modes).map(({ status }) => status))), "text"],
    ["first reason given", (modes) => cells(modes).find(({ reason }) => reason)?.reason ?? "", "text"],
  ];
  const unsolved = units.filter((modes) => !modes.some(isSolved));
  return {
    id: "problems",
    title: "The problems",
    text: paragraph(
      "A problem is solved if some strategy reached its optimum in some mode.",
      tall.length > 0 &&
        `Of ${plural(names(tall), "problem")} with m ≫ n, that is ${count(names(solved(tall)))}, in ${plural(groups, "group")} of relatives.`,
      few.length > 0 && `Of ${plural(names(few), "problem")} with m near n, it is ${count(names(solved(few)))}.`,
    ),
    charts: [],
    tables: [
      tableOf("problems", "Problems that were solved", [...label, optimal], solved([...tall, ...few])),
      tableOf("unsolved", "Problems that no strategy solved", [...label, ...why], unsolved),
    ],
    figures: {
      tall: count(names(tall)),
      "tall-solved": count(names(solved(tall))),
      "tall-groups": count(groups),
      few: count(names(few)),
      "few-solved": count(names(solved(few))),
    },
  };
}
