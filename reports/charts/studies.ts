/** Eigenvalues and convergence histories, on one instance of each family. */
import type { History } from "../../harness/studies/study.js";
import { thin } from "../../harness/studies/thin.js";
import { groupBy, leastBy } from "../analysis/collections.js";
import { oddityOfMu } from "../analysis/counting.js";
import type { Instance, RunView } from "../analysis/run-view.js";
import { describe } from "../words/names.js";
import { type Chart, type Heading, MOST_PANELS } from "./chart.js";
import { linesChart } from "./lines.js";
import { lookOf, type Styles, stylesOf } from "./series.js";

const MOST_POINTS = 100;

export const MATRICES = [
  { side: "full", series: "K" },
  { side: "reduced", series: "S" },
] as const;
/** Each matrix looks like plain CG on it. */
export const MATRIX_STYLES: Styles = new Map(
  MATRICES.flatMap(({ side, series }) => {
    const look = lookOf({ form: side, preconditioner: "none" });
    return look ? [[series, look] as const] : [];
  }),
);

/** Of a few groups, the instance with most free slacks; of equals, the one nearest the usual μ. */
function examples(instances: readonly Instance[]): Instance[] {
  const byOddity = (a: Instance, b: Instance): number => oddityOfMu(a) - oddityOfMu(b);
  const groups = thin([...groupBy(instances, ({ group }) => group).values()], MOST_PANELS);
  return groups.flatMap((group) => leastBy(group.toSorted(byOddity), ({ mFree }) => -mFree) ?? []);
}

export function eigenvalueChart(run: RunView): Chart | undefined {
  const points = examples(run.instances.filter(({ study }) => study?.spectra?.full.eigenvalues)).flatMap((instance) =>
    MATRICES.flatMap(({ side, series }) =>
      thin([...(instance.study?.spectra?.[side].eigenvalues ?? []).entries()], MOST_POINTS).map(([k, y]) => ({
        panel: describe(instance),
        series,
        x: k + 1,
        y,
      })),
    ),
  );
  return linesChart(
    {
      id: "eigenvalues",
      title: "Eigenvalues of K and S",
      caption: "By ml-matrix. K has the eigenvalue 1/μ at least m_f − n_f times: that is the plateau.",
      x: { field: "index", title: "index, ascending", scale: "linear" },
      y: { field: "eigenvalue", title: "eigenvalue" },
      styles: MATRIX_STYLES,
      sparseMarkers: true,
      ownX: true,
    },
    points,
  );
}

/** Instances on which every history ran to its end are preferred. */
export function historyChart(
  run: RunView,
  heading: Omit<Heading, "caption">,
  strategies: readonly string[],
): Chart | undefined {
  const historiesOf = ({ study }: Instance): History[] =>
    study?.histories.filter(({ strategy }) => strategies.includes(strategy)) ?? [];
  const studied = run.instances.filter((instance) => historiesOf(instance).length > 0);
  const complete = studied.filter((instance) => historiesOf(instance).every(({ converged }) => converged));
  const points = examples(complete.length > 0 ? complete : studied).flatMap((instance) =>
    historiesOf(instance).flatMap(({ strategy, converged, points }) =>
      points.map(([iteration, residual], k) => ({
        panel: describe(instance),
        series: strategy,
        x: iteration + 1,
        y: residual,
        status: converged || k < points.length - 1 ? "ok" : "stopped",
      })),
    ),
  );
  return linesChart(
    {
      ...heading,
      caption:
        "The residual of (3.3), which after (3.9) is also that of (3.8), as CG updates it. A line that ends in a " +
        "hollow marker stopped before it converged.",
      x: { field: "iteration_plus_one", title: "iterations + 1" },
      y: { field: "residual", title: "least residual so far (2-norm)" },
      styles: stylesOf(run.lineup),
      sparseMarkers: true,
    },
    points,
  );
}
