/** The pieces of a plan that run, and are dealt to shards, as wholes: an instance, or a problem with its replays. */
import { basename, resolve } from "node:path";
import type { FamilyParameters } from "../../problems/families/index.js";
import { InputError } from "../../problems/input-error.js";
import { SOLVER_MODES, type SolverMode } from "../../solver/result.js";
import { combinations } from "./combinations.js";
import type { FamilySweep, ProblemSweep, Scope, Shard, Sweep, SystemSweep } from "./plan.js";

/** All that decides what is solved. */
export type ProblemSource = Pick<ProblemSweep, "problem" | "size" | "parameters" | "seed" | "hessian" | "dual">;

export type UnitSource =
  | (Pick<FamilySweep, "kind" | "family" | "file" | "parameterDefaults"> & { readonly parameters: FamilyParameters })
  | Pick<SystemSweep, "kind" | "folder" | "series">
  | (ProblemSource & Pick<ProblemSweep, "kind" | "series" | "replays" | "midway" | "raw" | "role" | "group">);

export interface WholeSolve {
  readonly mode: SolverMode;
  readonly strategy: string;
}

/** `name` is the instance, or the `problem` of the rows of solves.csv. */
export type Unit = UnitSource & {
  readonly name: string;
  readonly strategies: string[];
  readonly solves: WholeSolve[];
  readonly studies: boolean;
  readonly timed: boolean;
};
export type UnitOf<Kind extends Unit["kind"]> = Extract<Unit, { kind: Kind }>;

/** In the order of the plan. What several sweeps ask for is one unit, with the strategies of all. */
export function unitsOf({ sweeps, only }: Scope, shard?: Shard): Unit[] {
  const units = new Map<string, Unit>();
  const taken = new Set<string>();
  for (const sweep of sweeps) {
    for (const source of sourcesOf(sweep)) {
      const key = JSON.stringify(source);
      const earlier = units.get(key);
      units.set(key, {
        ...source,
        name: earlier?.name ?? claim(nameOf(source), taken),
        strategies: [...new Set([...(earlier?.strategies ?? []), ...sweep.strategies])],
        solves: merged([...(earlier?.solves ?? []), ...solvesOf(sweep)]),
        studies: sweep.studies || earlier?.studies === true,
        timed: sweep.timed !== false || earlier?.timed === true,
      });
    }
  }
  const picked = only && new Set(only);
  return [...units.values()]
    .filter(({ name }) => picked?.has(name) ?? true)
    .filter((_, k) => shard === undefined || k % shard.count === shard.index - 1);
}

function solvesOf(sweep: Sweep): WholeSolve[] {
  if (sweep.kind !== "problem") return [];
  const { modes = SOLVER_MODES, solvers = sweep.strategies } = sweep;
  return modes.flatMap((mode) => solvers.map((strategy) => ({ mode, strategy })));
}

/** Each once, and mode by mode. */
function merged(solves: readonly WholeSolve[]): WholeSolve[] {
  return SOLVER_MODES.flatMap((mode) => {
    const strategies = new Set(solves.filter((solve) => solve.mode === mode).map(({ strategy }) => strategy));
    return [...strategies].map((strategy) => ({ mode, strategy }));
  });
}

/** Those of the steps, and those of the whole solves. */
export function strategiesOf({ strategies, solves }: Pick<Unit, "strategies" | "solves">): string[] {
  return [...strategies, ...solves.map(({ strategy }) => strategy)];
}

/** Every id that runs, once, in the order in which the sweeps name them. */
export function strategiesIn(scope: Scope): string[] {
  const used = new Set(unitsOf(scope).flatMap(strategiesOf));
  const named = scope.sweeps.flatMap((sweep) => strategiesOf({ ...sweep, solves: solvesOf(sweep) }));
  return [...new Set(named)].filter((id) => used.has(id));
}

/** Throws unless `versus`, if there is one, is among the plan's strategies. */
export function checkVersus(scope: Scope, versus?: string): void {
  const ids = strategiesIn(scope);
  if (versus === undefined || ids.includes(versus)) return;
  throw new InputError(`--versus=${versus}: must be one of the run's strategies: ${ids.join(", ")}`);
}

export const PROBLEM_PREFIX = "problem:";

/** The modes whose solves give a problem's replays. */
export function recordedModes({ replays, midway }: UnitOf<"problem">): readonly SolverMode[] {
  return replays === 0 ? [] : midway ? ["slacks"] : SOLVER_MODES;
}

/** The instance that is system `index` of a solve. */
export function recordedName({ name }: Pick<Unit, "name">, mode: SolverMode, index: number): string {
  return `${name}_${mode}_k${String(index).padStart(4, "0")}`;
}

/** Whether the unit has an instance of this name. Which systems a solve will meet is not known beforehand. */
export function isInstanceOf(unit: Unit, instance: string): boolean {
  if (unit.kind !== "problem") return instance === unit.name;
  return recordedModes(unit).some((mode) => instance === recordedName(unit, mode, Number(/\d+$/.exec(instance)?.[0])));
}

/** The name of the unit that a row came from. */
export function unitNameOf({ family, instance }: { family: string; instance: string }): string {
  return family.startsWith(PROBLEM_PREFIX) ? family.slice(PROBLEM_PREFIX.length) : instance;
}

function sourcesOf(sweep: Sweep): UnitSource[] {
  if (sweep.kind === "system") return [{ kind: "system", folder: sweep.folder, series: sweep.series }];
  if (sweep.kind === "family") {
    const { kind, family, file, parameterDefaults, n, activeShare, boundShare, mu, ratio, seed } = sweep;
    const own = sweep.parameters && combinations(sweep.parameters).map((some) => ({ ...parameterDefaults, ...some }));
    const lists = {
      n,
      parameters: own ?? (parameterDefaults && [parameterDefaults]),
      activeShare,
      boundShare,
      mu,
      ratio,
      seed,
    };
    return combinations(lists).map((parameters) => ({ kind, family, file, parameterDefaults, parameters }));
  }
  const { kind, problem, size, parameters, seed, hessian, dual, series, replays, midway, raw, role, group } = sweep;
  return [{ kind, problem, size, parameters, seed, hessian, dual, series, replays, midway, raw, role, group }];
}

/** A family's own parameter is left out at its default, so that one system has one name in every run. */
function nameOf(source: UnitSource): string {
  if (source.kind === "system") return lastName(source.folder) || "system";
  if (source.kind === "problem") {
    const { problem, size, parameters = {}, seed, hessian, dual, raw } = source;
    const settings = Object.entries(parameters).map(([name, value]) => `${name.replace(/[\\/]/g, "-")}${value}`);
    const variety = [
      seed === undefined ? undefined : `s${seed}`,
      dual ? "dual" : undefined,
      hessian,
      raw ? "raw" : undefined,
    ];
    const parts = [stemOf(problem), size, ...settings, ...variety];
    return parts.filter((part) => part !== undefined).join("_");
  }
  const { n, ratio, mu, seed, activeShare, boundShare, parameters = {} } = source.parameters;
  const own = Object.entries(parameters).filter(([name, value]) => value !== source.parameterDefaults?.[name]);
  const parts = [...Object.entries({ n, r: ratio, mu, a: activeShare, b: boundShare }), ...own, ["s", seed]];
  return [source.family, ...parts.flatMap(([tag, value]) => (value === undefined ? [] : `${tag}${value}`))].join("_");
}

/** OET2 for sif/OET2.SIF.gz. */
export function stemOf(problem: string): string {
  return lastName(problem).replace(/(\.[a-z]{2,3})?(\.gz)?$/i, "") || "problem";
}

/** Stored plans name "." and ".." in full, so the name does not depend on the working folder. */
function lastName(path: string): string {
  return basename(resolve(path))
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}

/** Two folders or files of one name get a number each. */
function claim(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let k = 2; taken.has(name); k++) name = `${wanted}~${k}`;
  taken.add(name);
  return name;
}
