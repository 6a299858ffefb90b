/** The iterative method: one CG, with the same options and the same stopping rule on every form. */
import { cgIterationFlops, conjugateGradient } from "../../linalg/iterative/cg.js";
import { InputError } from "../../problems/input-error.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import type { StepContext, StepResult, Strategy, StrategyOptions } from "../contract.js";
import type { ExplicitForm, ImplicitEquations, ImplicitForm } from "../equations.js";
import { type Inverse, inverseOf, type Preconditioner } from "./preconditioner.js";

type StoppingOptions = {
  /** CG stops when its residual is this share of the reduced right-hand side, on the full system too. */
  readonly tolerance: number;
  readonly maxIterations: number;
};

export type IterativeOptions = StoppingOptions & {
  /** The semi-bandwidth of the preconditioner: 0 for Jacobi's, and −1 for none. */
  readonly semiBandwidth: number;
};

type Unnamed<Options extends StrategyOptions> = Omit<Strategy<Options>, "id" | "description">;

/** How CG is preconditioned under some options: by our band, or by the user's. */
interface Preconditioning<Options> {
  readonly options: Options;
  check(options: Options): void;
  name(options: Options): string;
  /** Nothing for plain CG. */
  builder(options: Options): ((system: NewtonSystem, equations: ImplicitEquations) => Inverse) | undefined;
}

const STOPPING: StoppingOptions = { tolerance: 1e-10, maxIterations: 20_000 };
const WIDEST_BAND = 1000;

const BAND: Preconditioning<Pick<IterativeOptions, "semiBandwidth">> = {
  options: { semiBandwidth: -1 },
  check({ semiBandwidth }) {
    if (Number.isInteger(semiBandwidth) && semiBandwidth >= -1 && semiBandwidth <= WIDEST_BAND) return;
    throw new InputError(`semiBandwidth must be a whole number from -1 to ${WIDEST_BAND}, not ${semiBandwidth}`);
  },
  name: ({ semiBandwidth }) => (semiBandwidth < 0 ? "none" : semiBandwidth === 0 ? "jacobi" : "band"),
  builder: ({ semiBandwidth }) =>
    semiBandwidth < 0 ? undefined : (_system, equations) => equations.bandPreconditioner(semiBandwidth),
};

/** Everything of a CG strategy but its name. `defaults` changes the default options. */
export function iterative(form: ImplicitForm, defaults?: Partial<IterativeOptions>): Unnamed<IterativeOptions>;
/** The same with a preconditioner of your own, whose options take the place of `semiBandwidth`. */
export function iterative<Own extends StrategyOptions>(
  form: ImplicitForm,
  defaults: { readonly preconditioner: Preconditioner<Own> } & Partial<StoppingOptions>,
): Unnamed<StoppingOptions & Own>;
export function iterative(
  form: ImplicitForm & Partial<ExplicitForm>,
  { preconditioner, ...defaults }: { readonly preconditioner?: Preconditioner } & Partial<StoppingOptions> = {},
): Unnamed<StoppingOptions> {
  if (preconditioner === undefined) return cgWith(form, BAND, defaults);
  if (typeof preconditioner.name !== "string" || typeof preconditioner.build !== "function") {
    throw new InputError("a preconditioner must be { name, build({ system, order, matrix }, options) }");
  }
  const own: Preconditioning<StrategyOptions> = {
    options: preconditioner.options ?? {},
    check: (options) => preconditioner.checkOptions?.(options),
    name: () => preconditioner.name,
    builder: (options) => (system, equations) => inverseOf(preconditioner, options, { form, system, equations }),
  };
  return cgWith(form, own, defaults);
}

function cgWith<Own extends StrategyOptions>(
  form: ImplicitForm,
  preconditioning: Preconditioning<Own>,
  defaults: Partial<StoppingOptions>,
): Unnamed<StoppingOptions & Own> {
  return {
    options: { ...STOPPING, ...preconditioning.options, ...defaults },
    checkOptions(options) {
      checkStopping(options);
      preconditioning.check(options);
    },
    traits: (options) => ({ form: form.name, method: "iterative", preconditioner: preconditioning.name(options) }),
    predict(system, { maxIterations }) {
      // Eigenvalues repeat in K, so that exact arithmetic needs about as many iterations there as on S.
      const { operator, flops } = form.implicit(system);
      const iterations = Math.min(maxIterations, operator.order, 2 * system.g.length + 1);
      const perIteration = operator.flops + cgIterationFlops(operator.order, false);
      return { flops: flops + iterations * perIteration, bytes: 8 * (8 * operator.order + system.A.rows) };
    },
    step(system, context) {
      const equations = context.phase("assemble", () => form.implicit(system));
      const build = preconditioning.builder(context.options);
      return solveByCg(equations, build && context.phase("factor", () => build(system, equations)), context);
    },
  };
}

function checkStopping({ tolerance, maxIterations }: StoppingOptions): void {
  if (!(tolerance > 0 && tolerance < 1)) throw new InputError(`tolerance must lie between 0 and 1, not ${tolerance}`);
  if (!(Number.isInteger(maxIterations) && maxIterations > 0)) {
    throw new InputError(`maxIterations must be a positive whole number, not ${maxIterations}`);
  }
}

function solveByCg(
  equations: ImplicitEquations,
  built: Inverse | undefined,
  context: StepContext<StoppingOptions>,
): StepResult {
  const { options, phase, forcing = 0, observe } = context;
  const { operator, rhs, referenceNorm } = equations;
  const { maxIterations } = options;
  const tolerance = Math.max(options.tolerance, forcing) * referenceNorm;
  const { stop, x, direction, iterations } = phase("solve", () =>
    conjugateGradient(operator, rhs, {
      tolerance,
      maxIterations,
      preconditioner: built?.inverse,
      onResidual: observe?.residual,
    }),
  );
  const step = phase("recover", () => equations.recover(x));

  const perIteration = operator.flops + cgIterationFlops(operator.order, !!built) + (built?.inverse.flops ?? 0);
  const flops = equations.flops + (built?.flops ?? 0) + iterations * perIteration;
  const own = { dimension: operator.order, cgIterations: iterations, flops: Number.isNaN(flops) ? undefined : flops };
  const counts = built?.counts ? { ...built.counts, ...own } : own;
  const { px, py } = step;
  if (stop === "converged") return { status: "ok", px, py, counts, truncated: forcing > options.tolerance };
  if (stop === "negative-curvature") {
    const curvature = { from: step, direction: equations.recoverDirection(direction) };
    return {
      status: "not-positive-definite",
      reason: "CG met a direction of non-positive curvature",
      counts,
      curvature,
    };
  }
  const reason = stop === "overflow" ? "CG overflowed" : `CG reached its limit of ${maxIterations} iterations`;
  return { status: "not-converged", reason, px, py, counts };
}
