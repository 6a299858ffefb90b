/** The sweeps that the options ask for. Whatever the user named one by one is read, so that its faults show at once. */
import { FAMILIES, type Family, findFamily } from "../../problems/families/index.js";
import { InputError } from "../../problems/input-error.js";
import { isModuleFile } from "../../problems/load-module.js";
import { findBuiltIn } from "../../problems/optimisation/collection/index.js";
import { DEFAULT_STRATEGIES } from "../../strategies/registry.js";
import { type Member, problemsIn, systemsIn } from "../plan/collections.js";
import { combinations } from "../plan/combinations.js";
import { argumentsOf, DEFAULTS, flagOf, type PlanOptions } from "../plan/options.js";
import { parameterLists } from "../plan/parameters.js";
import { storedPath } from "../plan/paths.js";
import type { FamilySweep, ProblemSweep, Sweep, SystemSweep } from "../plan/plan.js";
import { findPreset } from "../plan/presets.js";
import { ifReadable } from "./fingerprints.js";
import { type InspectionSite, Inspector, inspectInput } from "./inspect-input.js";

/** Values by the name of a parameter. */
type Lists = Record<string, number[]>;
type NamedFamily = Pick<Family, "name" | "defaults" | "parameters"> & { readonly file?: string };

const FAMILY_OPTIONS = ["n", "ratio", "mu", "activeShare", "boundShare"] as const;
const PROBLEM_OPTIONS = ["size", "hessian", "dual", "replays"] as const;
/** A switch that is given as it stands by default asks for nothing. */
const SWITCHES: PlanOptions = { dual: false, proximal: true };
const COMMON = { strategies: DEFAULT_STRATEGIES.map(({ id }) => id), studies: true };

/** For whatever a user's family leaves out of its `defaults`. */
const USER_DEFAULTS: Family["defaults"] = { n: [100], ratio: [1, 10, 100], mu: [1e-3] };

export async function sweepsOf(site: InspectionSite, options: PlanOptions): Promise<readonly Sweep[]> {
  const refuse = (names: readonly (keyof PlanOptions)[], why: string): void => {
    const given = names.find((name) => options[name] !== undefined && options[name] !== SWITCHES[name]);
    if (given !== undefined) throw new InputError(`${argumentsOf({ [given]: options[given] !== false })} ${why}`);
  };
  const { preset, system = [], problem = [] } = options;
  if (preset !== undefined) {
    const sources = ["family", "system", "problem", "series", "param", "seed", "minRatio"] as const;
    refuse(
      [...sources, ...PROBLEM_OPTIONS, ...FAMILY_OPTIONS],
      "does not go with --preset, which fixes its own sweeps",
    );
    return findPreset(preset).sweeps.map((sweep) =>
      sweep.kind === "family" ? { ...sweep, ...ownFields(findFamily(sweep.family), sweep.parameters ?? {}) } : sweep,
    );
  }
  const families = options.family ?? (system.length + problem.length > 0 ? [] : [DEFAULTS.family]);
  if (families.length === 0) {
    refuse(FAMILY_OPTIONS, "applies to generated systems only: add --family, or leave it out");
    if (!problem.some(isSeeded))
      refuse(["seed"], "applies to generated systems only, and to problems with random data");
  }
  if (problem.length === 0) {
    refuse(["size"], "applies to --problem only; a family's size is --n and --ratio");
    refuse([...PROBLEM_OPTIONS, "proximal"], "applies to --problem only");
  }
  if (problem.length + system.length === 0) refuse(["minRatio", "series"], "applies to --problem and --system only");

  const named = await familiesNamed(site, families);
  const lists = parameterLists(options.param ?? []);
  // A parameter is for the families that declare it, and otherwise for the problems.
  const declared = [...new Set(named.flatMap(({ parameters = {} }) => Object.keys(parameters)))];
  const others = among(lists, (name) => !declared.includes(name));
  if (others !== undefined && problem.length === 0) throw unknownParameter(Object.keys(others)[0], named, declared);
  return [...named.map((family) => familySweep(family, lists, options)), ...(await fileSweeps(site, others, options))];
}

/** Nothing if no name passes. */
function among<Value>(
  all: Record<string, Value>,
  passes: (name: string) => boolean,
): Record<string, Value> | undefined {
  const kept = Object.entries(all).filter(([name]) => passes(name));
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

function unknownParameter(name: string, families: readonly NamedFamily[], declared: readonly string[]): InputError {
  if (families.length === 0) return new InputError("--param applies to --family and --problem only");
  const whose = families.map((family) => family.name).join(" or ");
  const choices = declared.length > 0 ? `Valid names: ${declared.join(", ")}` : "There is none to set";
  const flag = FAMILY_OPTIONS.some((option) => option === name) ? `. Did you mean ${flagOf(name)}?` : "";
  return new InputError(`--param: "${name}" is no parameter of ${whose}. ${choices}${flag}`);
}

function isSeeded(problem: string): boolean {
  return findBuiltIn(problem)?.seeded === true;
}

async function familiesNamed(site: InspectionSite, names: string[]): Promise<NamedFamily[]> {
  const families: NamedFamily[] = [];
  for (const given of new Set(names.map((name) => (isModuleFile(name) ? storedPath(name) : name)))) {
    if (!isModuleFile(given)) {
      families.push(...(given === "all" ? FAMILIES : [findFamily(given)]));
      continue;
    }
    const { name, defaults, parameters } = await inspectInput(site, given, "describeFamily", given);
    const { n = USER_DEFAULTS.n, ratio = USER_DEFAULTS.ratio, mu = USER_DEFAULTS.mu } = defaults ?? {};
    if (["all", "system", ...[...FAMILIES, ...families].map((family) => family.name)].includes(name)) {
      throw new InputError(`the name "${name}" is taken: choose another for the family`, { file: given });
    }
    families.push({ name, defaults: { n, ratio, mu }, parameters, file: given });
  }
  return families;
}

function familySweep(family: NamedFamily, lists: Lists, options: PlanOptions): FamilySweep {
  const { name, file, defaults } = family;
  const { n = defaults.n, ratio = defaults.ratio, mu = defaults.mu, seed = [DEFAULTS.seed] } = options;
  const { activeShare, boundShare } = options;
  const own = ownFields(family, lists);
  return { kind: "family", family: name, file, n, ratio, mu, seed, activeShare, boundShare, ...own, ...COMMON };
}

function ownFields(
  { parameters = {} }: NamedFamily,
  lists: Lists,
): Pick<FamilySweep, "parameters" | "parameterDefaults"> {
  const isOwn = (name: string): boolean => Object.hasOwn(parameters, name);
  return { parameters: among(lists, isOwn), parameterDefaults: among(parameters, isOwn) };
}

/** The systems and the problems, but for those that `minRatio` leaves out. */
async function fileSweeps(site: InspectionSite, lists: Lists | undefined, options: PlanOptions): Promise<Sweep[]> {
  const { system = [], problem = [], series, minRatio } = options;
  const candidates: (Member & { sweep: SystemSweep | ProblemSweep })[] = [
    ...system
      .flatMap(systemsIn)
      .map((member) => ({ ...member, sweep: { kind: "system" as const, folder: member.path, series, ...COMMON } })),
    ...problem
      .flatMap(problemsIn)
      .flatMap((member) => problemSweeps(member.path, lists, options).map((sweep) => ({ ...member, sweep }))),
  ];
  const kept = await Inspector.with(site, async (inspector) => {
    const sweeps: Sweep[] = [];
    for (const { path, collected, sweep } of candidates) {
      const read = (): Promise<{ n: number; inequalities: number }> =>
        sweep.kind === "system"
          ? inspector.inspect(path, "describeSystem", path)
          : inspector.inspect(path, "describeProblem", sweep);
      const sizes = await (!collected ? read() : minRatio === undefined ? undefined : ifReadable(read()));
      if (sizes === undefined || sizes.inequalities / sizes.n >= (minRatio ?? 0)) sweeps.push(sweep);
    }
    return sweeps;
  });
  if (kept.length > 0 || candidates.length === 0) return kept;
  throw new InputError(`--min-ratio=${minRatio}: nothing named has that many inequalities for each variable`);
}

function problemSweeps(problem: string, lists: Lists | undefined, options: PlanOptions): ProblemSweep[] {
  const { series, replays = DEFAULTS.replays } = options;
  const dual = options.dual || undefined;
  const settings = combinations({
    size: options.size,
    parameters: lists && combinations(lists),
    seed: isSeeded(problem) ? (options.seed ?? [DEFAULTS.seed]) : undefined,
    hessian: options.hessian?.map((hessian) => (hessian === "exact" ? undefined : hessian)),
  });
  return settings.map((setting) => ({ kind: "problem", problem, ...setting, dual, series, replays, ...COMMON }));
}
