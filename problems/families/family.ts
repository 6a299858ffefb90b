/** What a family is, and all that the families share: checks, limits, bounds on x and the right-hand side. */
import { gigabytes, MAX_ENTRIES, MAX_WORKSPACE_BYTES } from "../../linalg/storage/capacity-error.js";
import type { SparseMatrix, SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { InputError } from "../input-error.js";
import type { NewtonSystem } from "../newton-system.js";
import { type Random, seededRandom } from "../random.js";
import { spreadMask } from "./parts.js";

/** A family's own settings, by name. */
export type OwnParameters<Name extends string = string> = Readonly<Record<Name, number>>;

export interface FamilyParameters {
  readonly n: number;
  /** m/n. The number of constraints is the nearest whole number to `ratio * n`, and at least 1. */
  readonly ratio: number;
  readonly mu: number;
  /** A whole number from 0 to 2³² − 1. */
  readonly seed: number;
  /** The share of slacks on a bound. Left out, the family plants the number that is natural to it. */
  readonly activeShare?: number;
  /** The share of x on a bound; 0 if left out. */
  readonly boundShare?: number;
  /** Values for the family's own parameters. Any that is left out has its default. */
  readonly parameters?: OwnParameters;
}

/** `nonzeros` (of A and B's lower triangle) and `bytes` (of the whole system) are upper bounds. */
export interface Estimate {
  readonly n: number;
  readonly m: number;
  readonly nonzeros: number;
  readonly bytes: number;
}

/** A seeded generator of Newton systems. Both methods throw an `InputError` for parameters out of range. */
export interface Family {
  readonly name: string;
  readonly description: string;
  /** The sweep that runs when none is asked for. */
  readonly defaults: { readonly n: number[]; readonly ratio: number[]; readonly mu: number[] };
  /** Its own parameters, which `--param` sweeps, each with its default. */
  readonly parameters?: OwnParameters;
  /** Takes no memory, so it answers even for a system too large to generate. */
  estimate(parameters: FamilyParameters): Estimate;
  /** Also refuses a system too large for the workspace, before allocating it. */
  generate(parameters: FamilyParameters): NewtonSystem;
}

/** What sets one family apart. It may compute with + − × ÷ √ only, which round alike on every platform. */
export interface Model<Own extends string = string> extends Pick<Family, "name" | "description" | "defaults"> {
  readonly smallestN: number;
  /** Each is a whole number, within the range that it has for n variables. */
  readonly parameters?: Record<Own, { readonly usual: number; range(n: number): [least: number, most: number] }>;
  /** At least the entries of A and of B's lower triangle. */
  nonzeros(n: number, m: number, own: OwnParameters<Own>): number;
  /** How many slacks are on a bound when no share is asked for. */
  naturalActive(n: number, m: number, own: OwnParameters<Own>): number;
  hessian(n: number, random: Random): SymmetricMatrix;
  /** Rows of constraints c(x) ≤ u, with exactly `active` of their slacks on the bound. */
  constraints(n: number, m: number, active: number, random: Random, own: OwnParameters<Own>): Constraints;
}

export interface Constraints {
  readonly A: SparseMatrix;
  readonly activeY: Uint8Array;
}

export function defineFamily<Own extends string>(specific: Model<Own>): Family {
  const model = specific as Model;
  const { name, description, defaults } = model;
  return {
    name,
    description,
    defaults,
    parameters: ownValues(model),
    estimate: (parameters) => estimate(model, parameters),
    generate: (parameters) => generate(model, parameters),
  };
}

export function constraintsAt(n: number, ratio: number): number {
  return Math.max(1, Math.round(ratio * n));
}

function ownValues({ parameters = {} }: Model, given: OwnParameters = {}): OwnParameters {
  return Object.fromEntries(Object.entries(parameters).map(([name, { usual }]) => [name, given[name] ?? usual]));
}

function estimate(model: Model, parameters: FamilyParameters): Estimate {
  check(model, parameters);
  const { n, ratio } = parameters;
  const m = constraintsAt(n, ratio);
  const nonzeros = model.nonzeros(n, m, ownValues(model, parameters.parameters));
  // An entry is a value and an index; a row is a start, a value of the right-hand side and a flag.
  return { n, m, nonzeros, bytes: 12 * nonzeros + 13 * (n + m) + 8 };
}

function check(model: Model, { n, ratio, mu, seed, activeShare, boundShare, parameters }: FamilyParameters): void {
  const { name, smallestN } = model;
  const require = (holds: boolean, what: string, rule: string, value: unknown): void => {
    if (!holds) throw new InputError(`${name}: ${what} must be ${rule}, but it is ${value}`);
  };
  const isShare = (share = 0): boolean => share >= 0 && share <= 1;
  require(Number.isInteger(n) && n >= smallestN, "n", `a whole number of at least ${smallestN}`, n);
  require(Number.isFinite(ratio) && ratio > 0, "the ratio", "a positive number", ratio);
  require(Number.isFinite(mu) && mu > 0 && Number.isFinite(1 / mu), "mu", "positive, with a finite reciprocal", mu);
  require(seed === seed >>> 0, "the seed", "a whole number from 0 to 4294967295", seed);
  require(isShare(activeShare), "the active share", "from 0 to 1", activeShare);
  require(isShare(boundShare), "the bound share", "from 0 to 1", boundShare);
  for (const [own, { usual, range }] of Object.entries(model.parameters ?? {})) {
    const [value, [least, most]] = [parameters?.[own] ?? usual, range(n)];
    const rule = most < Infinity ? `from ${least} to ${most} at n = ${n}` : `of at least ${least}`;
    require(Number.isInteger(value) && value >= least && value <= most, own, `a whole number ${rule}`, value);
  }
}

function generate(model: Model, parameters: FamilyParameters): NewtonSystem {
  const { n, m, nonzeros, bytes } = estimate(model, parameters);
  if (nonzeros > MAX_ENTRIES || bytes > MAX_WORKSPACE_BYTES) {
    const excess = `needs ${gigabytes(bytes)}, more than the limit of ${gigabytes(MAX_WORKSPACE_BYTES)}`;
    throw new InputError(`${model.name} with n = ${n} and m = ${m} ${excess}`);
  }
  const { mu, seed, activeShare, boundShare = 0 } = parameters;
  const own = ownValues(model, parameters.parameters);
  const active = activeShare === undefined ? Math.min(m, model.naturalActive(n, m, own)) : Math.round(activeShare * m);

  // A stream for each part: along a sweep of m/n or of a share, B and g stay the same.
  const root = seededRandom(seed);
  const [forB, forA, forG, forMultipliers, forBounds] = Array.from({ length: 5 }, root.fork);
  const { A, activeY } = model.constraints(n, m, active, forA, own);
  const g = new Float64Array(n).map(() => forG.uniform(-1, 1));
  // A slack stays on an upper bound only while its multiplier is positive.
  const multipliers = new Float64Array(m).map((_, i) => forMultipliers.uniform(activeY[i] ? 0.1 : -1, 1));
  const activeX = spreadMask(n, Math.round(boundShare * n), forBounds);
  return { B: model.hessian(n, forB), A, g, multipliers, mu, activeX, activeY };
}
