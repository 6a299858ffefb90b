/** Claim 5: the spectrum of the full system is stretched. */
import type { Spectrum } from "../../harness/studies/study.js";
import { compareCounts, hasFreeSlack, testableIf } from "../analysis/comparisons.js";
import { idsOf } from "../analysis/lineup.js";
import type { RunView } from "../analysis/run-view.js";
import { CONSIDERABLY } from "../analysis/verdict.js";
import { sweepChart } from "../charts/along-sweeps.js";
import { eigenvalueChart, historyChart, MATRICES, MATRIX_STYLES } from "../charts/studies.js";
import type { Finding } from "../sections/section.js";
import { count } from "../words/numbers.js";
import { findingOf, NO_FREE_SLACK } from "./claim.js";

function condition(spectrum: Spectrum | undefined): number | undefined {
  return spectrum && spectrum.largest / spectrum.smallest;
}

export function spectrumClaim(run: RunView): Finding {
  const comparisons = run.instances.flatMap((one) =>
    compareCounts(one, [condition(one.study?.spectra?.full), condition(one.study?.spectra?.reduced)], CONSIDERABLY),
  );
  return findingOf({
    id: "spectrum",
    number: "5",
    line: CONSIDERABLY,
    title: "The spectrum of the full system is stretched",
    rule:
      `An instance with a free slack supports the claim if cond(K) ≥ ${CONSIDERABLY} cond(S) in the 2-norm. That ` +
      "cond(K) ≥ cond(S) is a theorem, so equality would be no evidence.",
    measure: "cond(K) over cond(S)",
    needs: "the eigenvalues, which --no-studies leaves out, of an S that is positive definite and not nearly singular",
    untestable: NO_FREE_SLACK,
    ways: [{ id: "plain", label: "in the 2-norm", comparisons: testableIf(hasFreeSlack, comparisons) }],
    phrase: (factor) => `the condition number of K is ${factor} that of S`,
    remarks(counted) {
      const estimated = counted.filter(({ subject }) => subject.study?.spectra?.full.method === "lanczos").length;
      return [estimated > 0 && `On ${count(estimated)} the figure for K is a Lanczos estimate.`];
    },
    charts: [
      sweepChart(run, {
        id: "condition",
        title: "Condition numbers of K and S",
        caption: "From all eigenvalues at small orders, and otherwise by Lanczos on the matrix and on its inverse.",
        y: { field: "condition", title: "condition number" },
        styles: MATRIX_STYLES,
        read: ({ study }) =>
          MATRICES.flatMap(({ side, series }) =>
            study?.spectra ? [{ series, y: condition(study.spectra[side]) }] : [],
          ),
      }),
      eigenvalueChart(run),
      historyChart(
        run,
        { id: "convergence", title: "Convergence of CG" },
        idsOf(run.lineup, { preconditioner: "none" }),
      ),
    ],
  });
}
