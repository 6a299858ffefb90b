import { unknownName } from "../../problems/input-error.js";
import type { StepResult, Strategy } from "../contract.js";
import { augmentedEquations } from "../forms/augmented.js";
import { type FreePart, freePartOf } from "../forms/free-part.js";
import { reducedEquations } from "../forms/reduced.js";
import { cholesky, factorDefinite } from "../methods/cholesky.js";
import { countsOf, type DirectContext, type DirectOptions, directBase, directContext } from "../methods/direct.js";
import { quasiDefiniteLdl } from "../methods/quasi-definite.js";
import { AUGMENTED_DEFAULTS, augmented } from "./augmented.js";
import { solveChecked } from "./auto-check.js";
import { chooseForm } from "./auto-choice.js";
import { proxqpRule, qpalmRule } from "./published-rules.js";
import { reducedCholesky } from "./reduced-cholesky.js";

const RULES = { slackbench: chooseForm, qpalm: qpalmRule, proxqp: proxqpRule };
const OURS = "slackbench";

export type AutoOptions = DirectOptions & { readonly rule: keyof typeof RULES };

const base = directBase({ form: "chosen", pivotOrder: "any" }, AUGMENTED_DEFAULTS);

/** The full system is never chosen: eliminating its slacks leaves S, after more work and with more fill. */
export const auto: Strategy<AutoOptions> = {
  id: "auto",
  description:
    "Chooses reduced-cholesky or augmented: by our rule, which checks and falls back, or by QPALM's or ProxQP's",
  ...base,
  options: { ...base.options, rule: OURS },
  checkOptions(options) {
    base.checkOptions(options);
    const { rule = OURS } = options;
    if (!Object.hasOwn(RULES, rule)) throw unknownName("rule", rule, Object.keys(RULES));
  },
  predict(system, options) {
    const { form } = RULES[options.rule ?? OURS](freePartOf(system));
    const { predict } = form === "reduced" ? reducedCholesky : augmented;
    return (predict as NonNullable<typeof predict>)(system, options);
  },

  step(system, given) {
    const { rule = OURS } = given.options;
    const context = directContext(given, base.options);
    const part = context.phase("assemble", () => freePartOf(system));
    const { form, why } = context.phase("analyze", () => RULES[rule](part));
    if (form === "augmented") return explained(augmentedStep(part, context), `chose augmented: ${why}`, 0);
    const { result, failure } = (rule === OURS ? checkedReducedStep : plainReducedStep)(part, context);
    if (failure === undefined) return explained(result, `chose reduced-cholesky: ${why}`, 0);
    return explained(augmentedStep(part, context), `fell back to augmented: ${failure}`, result.counts?.flops ?? 0);
  },
};

function explained(result: StepResult, choice: string, wastedFlops: number): StepResult {
  const reason = result.reason === undefined ? choice : `${choice}; ${result.reason}`;
  if (wastedFlops === 0) return Object.assign(result, { reason });
  return { ...result, reason, counts: { ...result.counts, flops: (result.counts?.flops ?? 0) + wastedFlops } };
}

function augmentedStep(part: FreePart, context: DirectContext): StepResult {
  const equations = context.phase("assemble", () => augmentedEquations(part));
  return quasiDefiniteLdl.step(equations, context);
}

/** A step through S, and why it will not do, if that is known. */
interface Attempt {
  readonly result: StepResult;
  readonly failure?: string;
}

/** Another solver's rule only chooses, so this is `reduced-cholesky` as it stands. */
function plainReducedStep(part: FreePart, context: DirectContext): Attempt {
  const equations = context.phase("assemble", () => reducedEquations(part));
  return { result: cholesky.step(equations, { ...context, refine: 0 }) };
}

function checkedReducedStep(part: FreePart, context: DirectContext): Attempt {
  const { phase, observe, ordering, analyses } = context;
  const reduced = phase("assemble", () => reducedEquations(part));
  const analysis = phase("analyze", () => cholesky.analyze(reduced, ordering, analyses));
  const factor = factorDefinite(analysis, context);
  const checked = factor && phase("solve", () => solveChecked(part, reduced, factor, context.refine));
  const counts = countsOf(analysis, reduced.flops + analysis.flops + (checked?.flops ?? 0), analysis.entries);
  if (!checked?.accurate) {
    const failure = checked ? "the step through S is not accurate" : "S as formed is not positive definite";
    return { result: { status: "not-positive-definite", counts }, failure };
  }
  observe?.reducedMatrix?.(reduced.matrix);
  const { px, py } = phase("recover", () => reduced.recover(checked.x));
  return { result: { status: "ok", px, py, counts } };
}
