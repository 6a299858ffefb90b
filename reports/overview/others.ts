/** The strategies and measures that no claim is about. */
import { costChart, readCells, sweepChart } from "../charts/along-sweeps.js";
import type { Chart } from "../charts/chart.js";
import type { Section } from "../finding.js";
import { DIRECT, guestsAmong, NOTE_DIRECT, PLAIN_CG, REDUCED } from "../roles.js";
import type { RunView } from "../run-view.js";

export function othersSection(run: RunView): Section {
  const besideReduced = (id: string, title: string, strategies: readonly string[]): Chart | undefined => {
    const instances = run.instances.filter(({ cells }) =>
      strategies.some((strategy) => cells.has(strategy) && cells.get(strategy)?.status !== "skipped"),
    );
    const caption = `In ${run.cost.noun}, beside ${REDUCED} where it ran.`;
    return costChart({ ...run, instances }, { id, title, caption }, [...strategies, REDUCED]);
  };
  return {
    id: "others",
    title: "Beyond the claims",
    text: "The cost of the other strategies of this run, and working storage.",
    charts: [
      besideReduced(
        "beyond",
        "Direct strategies that are not in the note",
        DIRECT.filter((id) => !NOTE_DIRECT.includes(id)),
      ),
      besideReduced("cg-cost", "A whole step by plain CG", PLAIN_CG),
      besideReduced("guests", "Peers, plugins and external programs", guestsAmong(run.strategies)),
      sweepChart(run, {
        id: "memory",
        title: "Peak working storage",
        caption: "Beyond the Newton system itself.",
        y: { field: "memory_bytes", title: "memory (bytes)" },
        read: readCells([...NOTE_DIRECT, "augmented", ...PLAIN_CG], "memory_bytes"),
      }),
    ],
    tables: [],
  };
}
