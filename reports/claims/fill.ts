/** Claim 2: pivoting on the slacks first still gives bad orderings and needless fill. */
import type { ResultRow } from "../../harness/store/records.js";
import { compareCounts, contested, slacksFirst, testableIf } from "../analysis/comparisons.js";
import { bothSides, pairingsOf } from "../analysis/lineup.js";
import { cellsOf, type Instance, type RunView } from "../analysis/run-view.js";
import { MORE } from "../analysis/verdict.js";
import { sweepChart } from "../charts/along-sweeps.js";
import { readCells } from "../charts/readings.js";
import { spyChart } from "../charts/spy.js";
import type { Finding } from "../sections/section.js";
import { findingOf } from "./claim.js";

type Count = "nnz_factor" | "nnz_factor_x";

export function fillClaim(run: RunView): Finding {
  const direct = pairingsOf(run.lineup, "direct");
  const [judged] = contested(direct.map(slacksFirst), run.instances);
  const counted = (instance: Instance, side: readonly string[]): ResultRow | undefined =>
    cellsOf(instance, side).find(({ nnz_factor }) => nnz_factor !== undefined);
  const against = (column: Count) =>
    run.instances.flatMap((one) =>
      compareCounts(one, [counted(one, judged.full)?.[column], counted(one, judged.reduced)?.nnz_factor], MORE),
    );
  const canShow = (one: Instance): boolean =>
    hasRoom(one.nFree, counted(one, judged.full), counted(one, judged.reduced));
  const shown = bothSides(contested(direct, run.instances)[0]);
  return findingOf({
    id: "fill",
    number: "2",
    line: MORE,
    title: "Slack-first pivoting still gives bad orderings and needless fill",
    rule:
      `An instance supports the claim if, with the slacks pivoted first, the x block of the factor of K has at least ` +
      `${MORE}× the entries of the factor of S. In exact arithmetic the two factor the same matrix, so the excess is ` +
      "needless. The slacks' own columns of L are not counted. An instance is testable if its inactive rows couple " +
      `variables that S leaves apart, and a dense factor would have ${MORE}× the entries of that of S.`,
    measure: "Entries in the x block of the L of K over those in the L of S",
    needs: "a direct strategy on K that pivots on the slacks first, and one on S",
    untestable: "S already holds the pattern of the inactive rows, or its factor is all but dense",
    ways: [
      { id: "x-block", label: "the x block", comparisons: testableIf(canShow, against("nnz_factor_x")) },
      {
        id: "whole",
        label: "all of L with the slacks' columns, on every instance",
        comparisons: against("nnz_factor"),
      },
    ],
    phrase: (factor) => `the x block of ${judged.full[0]}'s factor has ${factor} the entries of the factor of S`,
    charts: [
      sweepChart(run, {
        id: "factor-x",
        title: "Entries of L in the x block",
        caption: "The entries whose row and column both belong to x. For the reduced system that is all of L.",
        y: { field: "nnz_factor_x", title: "nnz(L) in the x block" },
        read: readCells(shown, "nnz_factor_x"),
      }),
      spyChart(run),
    ],
  });
}

/**
 * The slacks' columns of L are those of K, with no fill. So K less those columns is the pattern of B + AᵀA, which is
 * what the ordering is given in place of S.
 */
function hasRoom(nFree: number, full: ResultRow | undefined, reduced: ResultRow | undefined): boolean {
  const { nnz_matrix = NaN, nnz_factor = NaN, nnz_factor_x = NaN } = full ?? {};
  const holdsInactiveRows = nnz_matrix - (nnz_factor - nnz_factor_x) === reduced?.nnz_matrix;
  return !holdsInactiveRows && (nFree * (nFree + 1)) / 2 >= MORE * (reduced?.nnz_factor ?? 0);
}
