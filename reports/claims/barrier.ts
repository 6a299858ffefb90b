/** Claim 7: the reduced step costs no more than a barrier method's. */
import { intervalOf, type Reading, readCells, sweepChart } from "../charts/along-sweeps.js";
import type { Finding } from "../finding.js";
import { REDUCED } from "../roles.js";
import { type Instance, type RunView, TIME } from "../run-view.js";
import { judge, MORE } from "../verdict.js";
import { familyTable, type InstanceComparison, needs, quotient, summarise } from "./comparisons.js";

const YARDSTICK = "barrier yardstick";

export function barrierClaim(run: RunView): Finding {
  const { column, noun, axis } = run.cost;
  const comparisons = run.instances.flatMap((subject): InstanceComparison[] => {
    const cell = subject.cells.get(REDUCED);
    const [reduced, barrier] = [cell?.[column], subject.yardstick?.[column]];
    if (!cell || barrier === undefined || subject.yardstick?.status !== "ok") return [];
    if (cell.status === "not-positive-definite") return [];
    if (cell.status !== "ok" && cell.status !== "inaccurate") return [{ subject, supports: false }];
    if (reduced === undefined) return [];
    const factor = quotient(reduced, barrier);
    return [{ subject, factor, supports: factor < MORE }];
  });
  const read = (instance: Instance): Reading[] => {
    const { yardstick } = instance;
    if (!yardstick) return [];
    const interval = run.cost === TIME ? intervalOf(yardstick) : undefined;
    const reference = { series: YARDSTICK, y: yardstick[column], interval, status: yardstick.status };
    return [reference, ...readCells([REDUCED], column)(instance)];
  };
  return {
    id: "barrier",
    title: "The reduced step costs no more than a barrier method's",
    verdict: judge(comparisons),
    text:
      comparisons.length === 0
        ? needs(`${REDUCED} and the barrier yardstick on one instance`)
        : summarise(comparisons, (factor) => `The whole reduced step takes ${factor} the ${noun} of the yardstick`),
    rule:
      "The yardstick forms and factors B + AᵀDA over all m rows with the same kernels; it solves another system, so " +
      `it is not a strategy. An instance supports the claim if ${REDUCED} takes less than ${MORE}× its time ` +
      "(flops, in an untimed run). The yardstick's accuracy is not graded, so here the step's is not either.",
    charts: [
      sweepChart(run, {
        id: "barrier",
        title: "The reduced step beside a barrier method's linear algebra",
        caption: "The yardstick forms and factors B + AᵀDA over all m rows.",
        y: { field: column, title: axis },
        references: [YARDSTICK],
        read,
      }),
    ],
    tables: [familyTable(`${REDUCED} over the yardstick, in ${noun}`, comparisons)],
  };
}
