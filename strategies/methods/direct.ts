/** The direct method: form the matrix, order it, factor it, solve, refine, recover. Every form gets the same options. */

import { type Analysis, ORDERINGS, type Ordering } from "../../linalg/direct/ldl.js";
import { type AnalysisSource, afresh, analysesBeforehand, keptAnalyses } from "../../linalg/direct/reused-analysis.js";
import { gramFlops } from "../../linalg/operations/assembly.js";
import type { KernelMatrix } from "../../linalg/storage/kernel-matrix.js";
import { nonzeros } from "../../linalg/storage/sparse.js";
import { measureWorkspace } from "../../linalg/storage/workspace.js";
import { InputError, unknownName } from "../../problems/input-error.js";
import type { Counts, Prediction, StepContext, StepResult, Strategy, Traits } from "../contract.js";
import type { ExplicitForm, FormedEquations } from "../equations.js";

const REUSES = ["none", "analysis"] as const;
const MOST_SWEEPS = 1000;

export type DirectOptions = {
  readonly ordering: Ordering;
  /** The most sweeps of iterative refinement. */
  readonly refine: number;
  /** With `analysis`, a timed step starts from the ordering and the symbolic factorization of its pattern. */
  readonly reuse: (typeof REUSES)[number];
};

/** A step's context, with every setting filled in. */
export interface DirectContext extends Pick<StepContext, "phase" | "observe" | "forcing"> {
  readonly ordering: Ordering;
  readonly refine: number;
  readonly analyses: AnalysisSource;
}

/** A way to factor a form's matrix and solve with it. */
export interface Factorization<Formed extends FormedEquations = FormedEquations> {
  readonly pivotOrder: Traits["pivotOrder"];
  /** The first analysis that `step` would make. */
  analyze(equations: Formed, ordering: Ordering, analyses: AnalysisSource): Analysis;
  step(equations: Formed, context: DirectContext): StepResult;
}

/** Everything of a direct strategy but its name. `defaults` changes the default options. */
export function direct<Formed extends FormedEquations>(
  form: ExplicitForm<Formed>,
  factorization: Factorization<NoInfer<Formed>>,
  defaults: Partial<DirectOptions> = {},
): Omit<Strategy<DirectOptions>, "id" | "description"> {
  const common = directBase({ form: form.name, pivotOrder: factorization.pivotOrder }, defaults);
  return {
    ...common,
    predict: (system, { ordering = common.options.ordering }) =>
      predictDirect(form.squaredRows?.(system), () => factorization.analyze(form.explicit(system), ordering, afresh)),
    step: (system, context) =>
      factorization.step(
        context.phase("assemble", () => form.explicit(system)),
        directContext(context, common.options),
      ),
  };
}

type DirectBase = Required<
  Pick<Strategy<DirectOptions>, "options" | "checkOptions" | "traits" | "prepare" | "sequence">
>;

/** The options and the reuse of analyses. Both go through `this.step`, so a copy with another `step` has them too. */
export function directBase(traits: Traits, defaults: Partial<DirectOptions>): DirectBase {
  const options: DirectOptions = { ordering: "amd", refine: 0, reuse: "none", ...defaults };
  return {
    options,
    checkOptions: (given) => checkOptions({ ...options, ...given }),
    traits(given) {
      const { ordering, refine, reuse } = { ...options, ...given };
      return { ...traits, method: "direct", ordering, refine, reuse };
    },
    prepare(this: Strategy<DirectOptions>, system, given) {
      const analyses = analysesBeforehand((recorder) =>
        this.step(system, { options: given, phase: (_name, work) => work(), analyses: recorder }),
      );
      return (same, context) => this.step(same, withAnalyses(context, analyses));
    },
    sequence(this: Strategy<DirectOptions>) {
      const forStep = keptAnalyses();
      return (system, context) => this.step(system, withAnalyses(context, forStep()));
    },
  };
}

export function withAnalyses(
  context: StepContext<DirectOptions>,
  analyses: AnalysisSource,
): StepContext<DirectOptions> {
  const { options, phase, forcing, observe } = context;
  return { options, phase, forcing, observe, analyses };
}

/** A caller's own options may lack any of ours. */
export function directContext(context: StepContext<DirectOptions>, defaults: DirectOptions): DirectContext {
  const { options, phase, observe, forcing, analyses = afresh } = context;
  const { ordering = defaults.ordering, refine = defaults.refine } = options;
  return { phase, observe, forcing, analyses, ordering, refine };
}

function checkOptions({ ordering, refine, reuse }: DirectOptions): void {
  if (!ORDERINGS.includes(ordering)) throw unknownName("ordering", ordering, ORDERINGS);
  if (!REUSES.includes(reuse)) throw unknownName("kind of reuse", reuse, REUSES);
  if (!(Number.isInteger(refine) && refine >= 0 && refine <= MOST_SWEEPS)) {
    throw new InputError(`refine must be a whole number from 0 to ${MOST_SWEEPS}, not ${refine}`);
  }
}

export const NOT_POSITIVE = "the factorization met a pivot that is not positive";

export function countsOf(analysis: Analysis, flops: number, nnzFactorX?: number): Counts {
  const { matrix, entries } = analysis;
  return { dimension: matrix.rows, nnzMatrix: nonzeros(matrix), nnzFactor: entries, nnzFactorX, flops };
}

/** Past this, a lower bound is given, since the analysis itself would take long. */
const ANALYZED = { flops: 5e10, bytes: 1e9 };
/** An entry of a sparse matrix with its permuted indices, and of the factor. */
const BYTES_PER_ENTRY = 36;

/** The cost of a strategy that adds the Gram product of `rows` to a matrix and factors what `analyzed` describes. */
function predictDirect(rows: KernelMatrix | undefined, analyzed: () => Analysis): Prediction {
  const [forming, clique] = rows ? [gramFlops(rows), rows.longestRow] : [0, 0];
  const least = { flops: forming + (clique * clique * clique) / 3, bytes: (BYTES_PER_ENTRY * clique * clique) / 2 };
  if (least.flops > ANALYZED.flops || least.bytes > ANALYZED.bytes) return least;
  const { result, peakBytes } = measureWorkspace(() => {
    const { flops, coreEntries, matrix } = analyzed();
    return { flops: forming + flops, factorBytes: 8 * coreEntries + 24 * matrix.rows };
  });
  return { flops: result.flops, bytes: peakBytes + result.factorBytes };
}
