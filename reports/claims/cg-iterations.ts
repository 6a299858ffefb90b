/** Claim 6, in two parts: CG needs more iterations on the full system, and ends within n_f + m_f rather than n_f. */
import type { ResultRow } from "../../harness/store/records.js";
import { leastBy } from "../analysis/collections.js";
import { CG_BOUNDS, compareCounts, contested, hasFreeSlack, type Sides, testableIf } from "../analysis/comparisons.js";
import { pairingsOf } from "../analysis/lineup.js";
import { cellsOf, FINISHED, type Instance, type RunView } from "../analysis/run-view.js";
import { type Comparison, MORE } from "../analysis/verdict.js";
import type { Finding } from "../sections/section.js";
import { pairingLabel, sideName } from "../words/names.js";
import { count } from "../words/numbers.js";
import { findingOf, NO_FREE_SLACK, type Way } from "./claim.js";

/** An inaccurate step has met the test on the residual too. */
const converged = ({ status }: ResultRow): boolean => FINISHED.includes(status);

/** The side's shortest run of CG. If none converged, its count is a lower bound. */
function shortest(instance: Instance, side: readonly string[]): ResultRow | undefined {
  const cells = cellsOf(instance, side).filter(({ cg_iterations }) => cg_iterations !== undefined);
  const fewest = leastBy(cells.filter(converged), ({ cg_iterations = 0 }) => cg_iterations);
  return fewest ?? cells.find(({ status }) => status === "not-converged");
}

function moreIterations(subject: Instance, sides: Sides): Comparison<Instance>[] {
  const [full, reduced] = [shortest(subject, sides.full), shortest(subject, sides.reduced)];
  if (!full || !reduced) return [];
  if (!converged(reduced)) return converged(full) ? [{ subject, bearing: "against" }] : [];
  return compareCounts(subject, [full.cg_iterations, reduced.cg_iterations], MORE).filter(
    ({ bearing }) => converged(full) || bearing === "supports",
  );
}

export function cgIterationsClaim(run: RunView): Finding {
  const pairings = contested(pairingsOf(run.lineup, "iterative"), run.instances);
  const [judged] = pairings;
  return findingOf({
    id: "cg-iterations",
    number: "6a",
    line: MORE,
    title: "CG on the full system needs more iterations",
    rule:
      `An instance with a free slack supports the claim if CG takes at least ${MORE}× as many iterations on K as on S. ` +
      "Both stop at the same residual. If CG on K has not converged by then, it needs at least as many as it took.",
    measure: "Iterations on K over those on S",
    needs: "CG on both K and S, and one of them to converge",
    untestable: NO_FREE_SLACK,
    ways: pairings.map((sides) => ({
      id: sides.id,
      label: pairingLabel(sides),
      comparisons: testableIf(
        hasFreeSlack,
        run.instances.flatMap((one) => moreIterations(one, sides)),
      ),
    })),
    phrase: (factor) => `${sideName(judged.full)} takes ${factor} the iterations of ${sideName(judged.reduced)}`,
    remarks(comparisons) {
      const stopped = comparisons.filter(({ subject }) => shortest(subject, judged.full)?.status === "not-converged");
      return [
        stopped.length > 0 && `On ${count(stopped.length)} CG on K did not converge, so the factor is a lower bound.`,
      ];
    },
  });
}

export function cgBoundsClaim(run: RunView): Finding {
  const [judged] = contested(pairingsOf(run.lineup, "iterative"), run.instances);
  const [onK, sharper, onS] = CG_BOUNDS.values();
  const within = (id: string, label: string, side: readonly string[], bound: typeof onK): Way<Instance> => {
    const comparisons = run.instances.flatMap((subject): Comparison<Instance>[] => {
      const cell = shortest(subject, side);
      const factor = (cell?.cg_iterations ?? NaN) / bound(subject);
      if (!cell || !Number.isFinite(factor)) return [];
      if (factor > 1) return [{ subject, factor, bearing: "against" }];
      return converged(cell) ? [{ subject, factor, bearing: "supports" }] : [];
    });
    return { id, label, comparisons };
  };
  return findingOf({
    id: "cg-bounds",
    number: "6b",
    line: 1,
    holdsBelow: true,
    title: "CG on the full system ends within n_f + m_f iterations",
    rule:
      "An instance supports the claim if CG on K converges within n_f + m_f iterations. The note gives this bound " +
      "for exact arithmetic, where it is a theorem, so a count past it is no fault of the note's. It shows only that " +
      "the bound is a poor guide in floating point.",
    measure: "Iterations over their bound",
    needs: "CG on K",
    ways: [
      within("full", "on K, within n_f + m_f", judged.full, onK),
      within("sharper", "on K, within 2 n_f + 1", judged.full, sharper),
      within("reduced", "on S, within n_f", judged.reduced, onS),
    ],
    phrase: (factor) => `${sideName(judged.full)} takes ${factor} as many iterations as that bound`,
  });
}
