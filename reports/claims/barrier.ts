/** Claim 7: the reduced step costs no more than a barrier method's. */
import type { YardstickRow } from "../../harness/store/records.js";
import { NO_PAIRING, type Pairing, pairingsOf } from "../analysis/lineup.js";
import { costRatio, ratioOfLeast } from "../analysis/ratios.js";
import { cellsOf, FINISHED, type Instance, type RunView, TIME, withCosts } from "../analysis/run-view.js";
import { type Comparison, MORE, under } from "../analysis/verdict.js";
import { sweepChart } from "../charts/along-sweeps.js";
import { intervalOf, type Reading, readCells } from "../charts/readings.js";
import type { Finding } from "../sections/section.js";
import { costTitle, pairingLabel, sideName } from "../words/names.js";
import { findingOf } from "./claim.js";

const BARRIER = "barrier step";

export function barrierClaim(whole: RunView): Finding {
  const run = withCosts(whole);
  const { cost } = run;
  const ways = pairingsOf(run.lineup, "direct")
    .filter(({ refine, ordering }) => !refine && ordering === run.ordering)
    .map((pairing) => ({
      ...pairing,
      label: pairingLabel(pairing),
      comparisons: run.instances.flatMap((one) => comparisonOf(run, one, pairing)),
    }))
    .filter(({ comparisons }) => comparisons.length > 0)
    .sort((a, b) => +(b.reuse === "analysis") - +(a.reuse === "analysis"));
  const [judged = { ...NO_PAIRING, label: "", comparisons: [] }, ...others] = ways;
  const read = (instance: Instance): Reading[] => {
    const barrier = barrierOf(instance, judged);
    if (!barrier) return [];
    const interval = cost === TIME ? intervalOf(barrier) : undefined;
    const reference = {
      series: BARRIER,
      y: cost === TIME ? barrier.time_s : barrier.flops,
      interval,
      status: barrier.status,
    };
    return [reference, ...readCells(judged.reduced, cost.column)(instance)];
  };
  return findingOf({
    id: "barrier",
    number: "7",
    line: MORE,
    holdsBelow: true,
    title: "The reduced step costs no more than a barrier method's",
    rule:
      "A barrier method's step forms and factors B + AᵀDA over all m rows, here with the same kernels. An instance " +
      `supports the claim if the reduced step takes less than ${MORE}× its time (flops, in an untimed run). Both ` +
      "reuse their analysis if the run has that, since a barrier method's pattern never changes. The barrier step " +
      "solves another system and is not graded, so here the reduced step need not be accurate either.",
    measure: `The reduced step over the barrier step, in ${cost.noun}`,
    needs: "an unrefined direct strategy on S, beside which the barrier step is measured",
    ways: [judged, ...others],
    phrase: (factor) => `${sideName(judged.reduced)} takes ${factor} the ${cost.noun} of the barrier step`,
    remarks: () => [
      judged.reuse !== "analysis" &&
        "Both sides include their analysis here, which favours the reduced step: a barrier method would do it only " +
          `once. For the stricter test, add the strategy ${judged.reduced[0]}:reuse=analysis.`,
    ],
    charts: [
      sweepChart(run, {
        id: "barrier",
        title: "The reduced step beside a barrier method's",
        caption: `The barrier step forms and factors B + AᵀDA over all m rows. Both have the ${judged.label}.`,
        y: { field: cost.column, title: costTitle(cost) },
        references: [BARRIER],
        read,
      }),
    ],
  });
}

function barrierOf({ yardsticks }: Instance, { reuse }: Pairing): YardstickRow | undefined {
  return yardsticks.find((row) => (row.reuse ?? "none") === reuse);
}

function comparisonOf({ cost }: RunView, subject: Instance, pairing: Pairing): Comparison<Instance>[] {
  const barrier = barrierOf(subject, pairing);
  const tried = cellsOf(subject, pairing.reduced).filter(({ status }) => status !== "not-positive-definite");
  if (barrier?.status !== "ok" || tried.length === 0) return [];
  const finished = tried.filter(({ status }) => FINISHED.includes(status));
  if (finished.length === 0) return [{ subject, bearing: "against" }];
  const ratio = ratioOfLeast<YardstickRow>(finished, [barrier], (one, other) => costRatio(one, other, cost));
  return ratio ? [{ subject, factor: ratio.ratio, interval: ratio, bearing: under(ratio, MORE) }] : [];
}
