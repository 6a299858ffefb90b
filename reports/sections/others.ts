/** The strategies and measures that no claim is about. */

import { groupBy } from "../analysis/collections.js";
import { contested, gainOf, reaching } from "../analysis/comparisons.js";
import { countedOnce, type Headline, headlineOf } from "../analysis/counting.js";
import { bothSides, idsOf, pairingsOf } from "../analysis/lineup.js";
import { type Contest, type Cost, FLOPS, type RunView, TIME } from "../analysis/run-view.js";
import { costChart, FORWARD_ERROR, sweepChart } from "../charts/along-sweeps.js";
import type { Chart } from "../charts/chart.js";
import { readCells } from "../charts/readings.js";
import { paragraph, times } from "../words/numbers.js";
import { type Column, tableOf } from "../words/table.js";
import { spreadText } from "../words/verdict.js";
import { guestsOf, wasRun } from "./profiles.js";
import type { Section } from "./section.js";

export function othersSection(run: RunView): Section {
  const { lineup, cost } = run;
  const [direct] = contested(pairingsOf(lineup, "direct"), run.instances);
  const reference = direct.reduced.slice(0, 1);
  const given = (strategies: readonly string[]): RunView => ({
    ...run,
    instances: run.instances.filter((one) => wasRun(one, strategies)),
  });
  const beside = (id: string, title: string, strategies: readonly string[]): Chart | undefined => {
    const caption = paragraph(
      `In ${cost.noun}${reference.length > 0 ? `, beside ${reference[0]} where it ran` : ""}.`,
      cost === FLOPS && "An accurate step that reports no flops has no marker.",
    );
    return costChart(given(strategies), { id, title, caption }, [...strategies, ...reference]);
  };
  const over = (contests: readonly Contest[], id: string, unit: Cost): Headline | undefined =>
    headlineOf(
      countedOnce(contests.flatMap((one) => reaching(one, gainOf(one, { full: [id], reduced: reference }, unit), 1))),
    );

  const guests = guestsOf(lineup);
  const beyond = idsOf(lineup, { method: "direct" }).filter((id) => !bothSides(direct).includes(id));
  const plainCg = idsOf(lineup, { method: "iterative", preconditioner: "none" });
  const augmented = idsOf(lineup, { form: "augmented" }).slice(0, 1);
  const updating = idsOf(lineup, { updates: true }).flatMap((id) => {
    const factor = over(run.solves, id, TIME);
    return factor ? [{ id, factor }] : [];
  });
  const panels = [...groupBy(run.instances, ({ problem, group }) => (problem ? "real problems" : group))];
  const ids = lineup.map(({ id }) => id).filter((id) => id !== reference[0] && over(run.instances, id, cost));
  return {
    id: "others",
    title: "Other strategies, and memory",
    text: paragraph(
      "These strategies and measures are not part of any claim.",
      ...updating.map(
        ({ id, factor }) =>
          `A whole solve with ${id} takes ${times(factor.factor)} the time of one with ${reference[0]}${spreadText(factor)}.`,
      ),
    ),
    charts: [
      sweepChart(run, {
        id: "memory",
        title: "Peak working storage",
        caption: "Beyond the Newton system itself.",
        y: { field: "memory_bytes", title: "memory (bytes)" },
        read: readCells(
          [...bothSides(direct), ...augmented, ...plainCg, ...idsOf(lineup, { origin: "user" })],
          "memory_bytes",
        ),
      }),
    ],
    tables: [
      tableOf(
        "over-reduced",
        `Each strategy's ${cost.noun} over that of ${reference[0]}: the median where both are accurate`,
        [
          ["strategy", (id) => id, "text"],
          ...panels.map(([name, members]): Column<string> => [name, (id) => times(over(members, id, cost)?.factor)]),
        ],
        ids,
      ),
    ],
    details: {
      charts: [
        beside("beyond", "Other direct strategies", beyond),
        beside("cg-cost", "A whole step by plain CG", plainCg),
        beside("guests", "Your strategies and other libraries", guests),
        sweepChart(given(guests), {
          id: "guest-errors",
          title: "Forward error of your strategies and other libraries",
          caption: "Against a reference step in double-double arithmetic.",
          y: FORWARD_ERROR,
          read: readCells([...guests, ...reference], "forward_error"),
        }),
      ],
      tables: [],
    },
    figures: Object.fromEntries([
      ...updating.map(({ id, factor }) => [`solves.${id}`, times(factor.factor)]),
      ...ids.map((id) => [id, times(over(run.instances, id, cost)?.factor)]),
    ]),
  };
}
