/** Claim 5: the spectrum of the full system is stretched. */
import type { Spectrum } from "../../harness/studies/study.js";
import { sweepChart } from "../charts/along-sweeps.js";
import type { Chart } from "../charts/chart.js";
import { linesChart } from "../charts/lines.js";
import { stylesOf } from "../charts/series.js";
import { groupBy, leastBy } from "../collections.js";
import type { Finding } from "../finding.js";
import type { Instance, RunView } from "../run-view.js";
import { describeInstance, oddityOfMu } from "../sweeps.js";
import { CONSIDERABLY, judge } from "../verdict.js";
import { count, paragraph } from "../wording.js";
import { compare, familyTable, needs, summarise } from "./comparisons.js";

const MOST_PANELS = 6;
const SIDES = [
  { side: "full", series: "full-cg" },
  { side: "reduced", series: "reduced-cg" },
] as const;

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
        title: "Condition numbers of K (full-cg) and S (reduced-cg)",
        caption: "From all eigenvalues at small orders, and otherwise by Lanczos on the matrix and on its inverse.",
        y: { field: "condition", title: "condition number" },
        read: ({ study }) =>
          SIDES.flatMap(({ side, series }) => (study?.spectra ? [{ series, y: condition(study.spectra[side]) }] : [])),
      }),
      eigenvalueChart(run),
      historyChart(run),
    ],
    tables: [familyTable("cond(K) over cond(S)", comparisons)],
  };
}

/** Of each family, the instance with most free slacks; of equals, the one whose μ is nearest the usual 1e-3. */
function examples(instances: readonly Instance[]): Instance[] {
  const ordered = instances.toSorted((a, b) => oddityOfMu(a) - oddityOfMu(b));
  return [...groupBy(instances, ({ group }) => group).keys()]
    .flatMap(
      (group) =>
        leastBy(
          ordered.filter((one) => one.group === group),
          ({ mFree }) => -mFree,
        ) ?? [],
    )
    .slice(0, MOST_PANELS);
}

function eigenvalueChart(run: RunView): Chart | undefined {
  const points = examples(run.instances.filter(({ study }) => study?.spectra?.full.eigenvalues)).flatMap((instance) =>
    SIDES.flatMap(({ side, series }) =>
      (instance.study?.spectra?.[side].eigenvalues ?? []).map((y, k) => ({
        panel: describeInstance(instance),
        series,
        x: k + 1,
        y,
      })),
    ),
  );
  return linesChart(
    {
      id: "eigenvalues",
      title: "Eigenvalues of K (full-cg) and S (reduced-cg)",
      caption: "All of them, by ml-matrix. K has the eigenvalue 1/μ at least m_f − n_f times: that is the plateau.",
      x: { field: "index", title: "index, ascending", scale: "linear" },
      y: { field: "eigenvalue", title: "eigenvalue" },
      styles: stylesOf(run.strategies),
      sparseMarkers: true,
      ownX: true,
    },
    points,
  );
}

function historyChart(run: RunView): Chart | undefined {
  const converged = ({ study }: Instance): boolean =>
    SIDES.every(({ series }) => study?.histories.some((history) => history.strategy === series && history.converged));
  const complete = run.instances.filter(converged);
  const chosen = examples(
    complete.length > 0 ? complete : run.instances.filter(({ study }) => study?.histories.length),
  );
  const points = chosen.flatMap((instance) =>
    (instance.study?.histories ?? []).flatMap(({ strategy, converged, points }) =>
      points.map(([iteration, residual], k) => ({
        panel: describeInstance(instance),
        series: strategy,
        x: iteration + 1,
        y: residual,
        status: converged || k < points.length - 1 ? "ok" : "stopped",
      })),
    ),
  );
  return linesChart(
    {
      id: "convergence",
      title: "Convergence of CG",
      caption:
        "The residual of (3.3), which after (3.9) is also that of (3.8). A line that ends in a hollow marker was " +
        "stopped before it converged.",
      x: { field: "iteration_plus_one", title: "iterations + 1" },
      y: { field: "residual", title: "residual (2-norm)" },
      styles: stylesOf(run.strategies),
      sparseMarkers: true,
    },
    points,
  );
}
