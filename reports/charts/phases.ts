/** Where the time of a step goes. */
import { PHASES } from "../../strategies/contract.js";
import { cellsOf, type Instance } from "../analysis/run-view.js";
import { contestName } from "../words/names.js";
import { type Chart, chartOf, inPanels, plotted, tooltipOf } from "./chart.js";

// One hue from light to dark, since every other colour stands for a strategy.
const SHADES = ["#dcd9ea", "#b0aad0", "#7f76b0", "#51468a", "#241c4d"];

export function phasesChart(instances: readonly Instance[], strategies: readonly string[]): Chart | undefined {
  const data = instances.flatMap((instance) =>
    cellsOf(instance, strategies).flatMap((cell) => {
      const seconds = PHASES.map((phase) => cell[`${phase}_s`] ?? 0);
      const total = seconds.reduce((sum, part) => sum + part);
      if (cell.status !== "ok" || total === 0) return [];
      const panel = contestName(instance);
      return PHASES.map((phase, k) => ({
        panel,
        strategy: cell.strategy,
        phase,
        time_s: plotted(seconds[k]),
        share: plotted(seconds[k] / total),
        instance: instance.id,
      }));
    }),
  );
  const heading = {
    id: "phases",
    title: "Phases of a step",
    caption:
      "Each phase's share of the step, on the largest instance of a family or problem. Analysis includes the ordering.",
  };
  return chartOf(heading, data, () =>
    inPanels(data, {
      height: 25 * strategies.length,
      transform: [{ calculate: `indexof(${JSON.stringify(PHASES)}, datum.phase)`, as: "turn" }],
      params: [{ name: "picked", select: { type: "point", fields: ["phase"] }, bind: "legend" }],
      mark: { type: "bar", aria: false },
      encoding: {
        y: { field: "strategy", type: "nominal", title: null, scale: { domain: strategies } },
        x: {
          field: "share",
          type: "quantitative",
          title: "share of the step's time",
          scale: { domain: [0, 1] },
          axis: { format: "%", tickCount: 4 },
        },
        color: { field: "phase", type: "nominal", scale: { domain: PHASES, range: SHADES } },
        order: { field: "turn", type: "quantitative" },
        opacity: { condition: { param: "picked", value: 1 }, value: 0.1 },
        tooltip: tooltipOf(data),
      },
    }),
  );
}
