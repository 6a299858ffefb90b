/** Claim 3: rounding numbers are left where the cancellation should be. */
import type { ResultRow } from "../../harness/store/records.js";
import { groupBy, leastBy } from "../analysis/collections.js";
import {
  compareCounts,
  contested,
  hasFreeSlack,
  type Sides,
  slacksFirst,
  testableIf,
} from "../analysis/comparisons.js";
import { contendersOf, hasTraits, pairingsOf } from "../analysis/lineup.js";
import { cellsOf, type Instance, type RunView } from "../analysis/run-view.js";
import { CONSIDERABLY, type Comparison } from "../analysis/verdict.js";
import { sweepChart } from "../charts/along-sweeps.js";
import type { Chart } from "../charts/chart.js";
import type { Finding } from "../sections/section.js";
import { describe } from "../words/names.js";
import { count, figure } from "../words/numbers.js";
import { findingOf, NO_FREE_SLACK } from "./claim.js";
import { firstFailures } from "./first-failures.js";

export function roundingClaim(run: RunView): Finding {
  const direct = pairingsOf(run.lineup, "direct");
  const [judged] = contested(direct.map(slacksFirst), run.instances);
  const measured = (instance: Instance, side: readonly string[]): ResultRow | undefined =>
    cellsOf(instance, side).find(({ residue_max }) => residue_max !== undefined);
  const isSpurious = (instance: Instance): boolean => (measured(instance, judged.full)?.residue_count ?? 0) > 0;
  const residues = run.instances
    .flatMap((one) =>
      compareCounts(
        one,
        [measured(one, judged.full)?.residue_max, measured(one, judged.reduced)?.residue_max],
        CONSIDERABLY,
      ),
    )
    .map((one): Comparison<Instance> => (isSpurious(one.subject) ? { ...one, bearing: "supports" } : one));
  const errors = (sides: Sides) =>
    run.instances.flatMap((one) =>
      compareCounts(one, [leastError(one, sides.full), leastError(one, sides.reduced)], CONSIDERABLY),
    );
  // A reused analysis changes no digit, so such a strategy would only hide its twin.
  const [{ reuse }] = contested(direct, run.instances);
  const plain = run.lineup.filter((one) =>
    hasTraits(one, { origin: "built-in", method: "direct", reuse: reuse ?? "none" }),
  );
  const kinds = groupBy(contendersOf(plain), ({ form, pivotOrder }) => `${form} ${pivotOrder}`);
  const forms = [...kinds.values()].map(([{ id }]) => id);
  const failures = firstFailures(run, forms);
  return findingOf({
    id: "rounding",
    number: "3",
    line: CONSIDERABLY,
    lineText: `The claim holds beyond the dotted line at ${CONSIDERABLY}×, and wherever a nonzero is spurious.`,
    title: "Rounding numbers are left where the cancellation should be",
    rule:
      "The residue is the matrix that a strategy goes on to factor, less the exact S. An instance with a free slack " +
      `supports the claim if the largest residue that the slack pivots leave is at least ${CONSIDERABLY}× that of S as ` +
      "formed, or if they leave a nonzero where S is structurally zero.",
    measure: "Rounding on the full system over that on the reduced one",
    needs: "the residues of a direct strategy on K that pivots on the slacks first, and of one on S",
    untestable: NO_FREE_SLACK,
    ways: [
      { id: "residue", label: "largest residue", comparisons: testableIf(hasFreeSlack, residues) },
      ...contested(
        direct.filter((pairing) => pairing.reuse === reuse),
        run.instances,
      ).map((pairing) => ({
        id: `error-${pairing.id}`,
        label: `forward error of the step, ${pairing.refine ? "refined" : "unrefined"}`,
        comparisons: testableIf(hasFreeSlack, errors(pairing)),
      })),
    ],
    phrase: (factor) => `the largest residue of ${judged.full[0]} is ${factor} that of S as formed`,
    remarks(comparisons) {
      const spurious = comparisons.filter(({ subject }) => isSpurious(subject)).length;
      return [
        spurious > 0 && `On ${count(spurious)} it leaves nonzeros where S has none.`,
        failures.sentence,
        indefiniteSentence(run.instances, judged),
      ];
    },
    charts: [eigenvalueChart(run)],
    tables: [failures.table],
    figures: failures.figures,
  });
}

function leastError(instance: Instance, strategies: readonly string[]): number | undefined {
  const errors = cellsOf(instance, strategies).flatMap((cell) => cell.forward_error ?? []);
  return leastBy(errors, (error) => error);
}

/** The largest μ at which the slack pivots spoilt a matrix that was positive definite as formed. */
function indefiniteSentence(instances: readonly Instance[], { full, reduced }: Sides): string | undefined {
  const smallest = ({ study }: Instance, side: readonly string[]): number =>
    study?.schur.find(({ strategy }) => side.includes(strategy))?.smallest ?? NaN;
  const spoilt = instances.filter((one) => smallest(one, full) < 0 && smallest(one, reduced) > 0);
  const first = leastBy(spoilt, ({ mu }) => -mu);
  return (
    first &&
    `On ${describe(first)}, the smallest eigenvalue of the matrix that the slack pivots leave is ` +
      `${figure(smallest(first, full))}, where S as formed has ${figure(smallest(first, reduced))}.`
  );
}

function eigenvalueChart(run: RunView): Chart | undefined {
  return sweepChart(run, {
    id: "schur-eigenvalue",
    title: "Smallest eigenvalue of the matrix left to factor",
    caption:
      "The Schur complement that the slack pivots leave, beside S as formed. Below the dotted line the factorization " +
      "must fail. These eigenvalues are themselves uncertain by about 1e-16 times the largest, which grows as 1/μ.",
    along: "mu",
    y: { field: "smallest_eigenvalue", title: "smallest eigenvalue", scale: "signed" },
    read: ({ study, cells }) =>
      (study?.schur ?? [])
        .filter(({ strategy }) => cells.has(strategy))
        .map(({ strategy, smallest }) => ({ series: strategy, y: smallest })),
  });
}
