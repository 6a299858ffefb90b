/** Claim 5: the spectrum of the full system is stretched. */
import type { Spectrum } from "../../harness/studies/study.js";
import { sweepChart } from "../charts/along-sweeps.js";
import { eigenvalueChart, historyChart, MATRICES, MATRIX_STYLES } from "../charts/studies.js";
import type { Finding } from "../finding.js";
import { PLAIN_CG } from "../roles.js";
import type { RunView } from "../run-view.js";
import { CONSIDERABLY, judge } from "../verdict.js";
import { count, paragraph } from "../wording.js";
import { compare, familyTable, needs, summarise } from "./comparisons.js";

function condition(spectrum: Spectrum | undefined): number | undefined {
  return spectrum && spectrum.largest / spectrum.smallest;
}

export function spectrumClaim(run: RunView): Finding {
  const comparisons = run.instances.flatMap((one) =>
    compare(one, [condition(one.study?.spectra?.full), condition(one.study?.spectra?.reduced)], CONSIDERABLY),
  );
  const estimated = comparisons.filter(({ subject }) => subject.study?.spectra?.full.method === "lanczos").length;
  return {
    id: "spectrum",
    title: "The spectrum of the full system is stretched",
    verdict: judge(comparisons),
    text:
      comparisons.length === 0
        ? needs("the studies of an instance whose S is positive definite and not singular to working precision")
        : paragraph(
            summarise(comparisons, (factor) => `The condition number of K is ${factor} that of S`),
            estimated > 0 && `On ${count(estimated)} the figure for K is a Lanczos estimate.`,
          ),
    rule:
      `An instance supports the claim if cond(K) ≥ ${CONSIDERABLY} cond(S) in the 2-norm. That cond(K) ≥ cond(S) is a ` +
      "theorem, so equality would be no evidence.",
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
      historyChart(run, { id: "convergence", title: "Convergence of CG" }, PLAIN_CG),
    ],
    tables: [familyTable("cond(K) over cond(S)", comparisons)],
  };
}
