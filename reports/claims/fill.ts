/** Claim 2: pivoting on the slacks first still gives bad orderings and needless fill. */
import { readCells, sweepChart } from "../charts/along-sweeps.js";
import { stylesOf } from "../charts/series.js";
import { spyChart } from "../charts/spy.js";
import { leastBy } from "../collections.js";
import type { Finding } from "../finding.js";
import { NOTE_DIRECT, REDUCED } from "../roles.js";
import type { Instance, RunView } from "../run-view.js";
import { judge, MORE } from "../verdict.js";
import { count, paragraph, times } from "../wording.js";
import { compare, factorsOf, familyTable, middle, needs, summarise } from "./comparisons.js";

export function fillClaim(run: RunView): Finding {
  const against = (column: "nnz_factor" | "nnz_factor_x") =>
    run.instances.flatMap((instance) =>
      compare(instance, [instance.cells.get("slack-first")?.[column], instance.cells.get(REDUCED)?.nnz_factor], MORE),
    );
  const comparisons = against("nnz_factor_x");
  const dense = comparisons.filter(
    ({ subject: { cells, nFree } }) => cells.get(REDUCED)?.nnz_factor === (nFree * (nFree + 1)) / 2,
  ).length;
  const chart = (
    id: string,
    title: string,
    caption: string,
    field: "nnz_factor" | "nnz_factor_x" | "fill_in",
    axis: string,
  ) => sweepChart(run, { id, title, caption, y: { field, title: axis }, read: readCells(NOTE_DIRECT, field) });
  return {
    id: "fill",
    title: "Slack-first pivoting still gives bad orderings and needless fill",
    verdict: judge(comparisons),
    text:
      comparisons.length === 0
        ? needs(`slack-first and ${REDUCED} on one instance`)
        : paragraph(
            summarise(
              comparisons,
              (factor) => `The x block of slack-first's L has ${factor} the entries of the L of S`,
            ),
            dense > 0 && `On ${count(dense)} the factor of S is dense already, so that no ordering could add to it.`,
            `With the slacks' columns, the median for the whole factor is ${times(middle(factorsOf(against("nnz_factor"))))}.`,
          ),
    rule:
      `An instance supports the claim if the x block of slack-first's factor has at least ${MORE}× the entries of the ` +
      "factor of S. In exact arithmetic the two factor the same matrix, so the excess is needless. The slacks' own " +
      "columns of L are not counted against slack-first.",
    charts: [
      chart(
        "factor-x",
        "Entries of L in the x block",
        "The entries whose row and column both belong to x. For reduced-cholesky that is all of L.",
        "nnz_factor_x",
        "nnz(L) in the x block",
      ),
      spyChart(mostFilled(run.instances), stylesOf(run.strategies)),
      chart("factor", "Entries of L", "Structural entries, diagonal included.", "nnz_factor", "nnz(L)"),
      chart(
        "fill-in",
        "Fill-in",
        "Entries of L less those of the matrix's lower triangle.",
        "fill_in",
        "fill-in (entries)",
      ),
    ],
    tables: [familyTable("Entries in the x block of slack-first's L over those in the L of S", comparisons)],
  };
}

/** Of the instances with spy plots, the one whose x block is most overfilled; of equals, the one with most slacks. */
function mostFilled(instances: readonly Instance[]): Instance | undefined {
  const entries = ({ study }: Instance, strategy: string, part: string): number =>
    study?.patterns.find((pattern) => pattern.strategy === strategy && pattern.part === part)?.entries ?? 1;
  const drawn = instances.filter(({ study }) => study?.patterns.length).toSorted((a, b) => b.mFree - a.mFree);
  return leastBy(drawn, (one) => entries(one, REDUCED, "factor") / entries(one, "slack-first", "factor-x"));
}
