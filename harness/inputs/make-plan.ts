/** From the user's options to a plan, with every name, number and input file checked. */
import { findFamily } from "../../problems/families/index.js";
import { InputError } from "../../problems/input-error.js";
import { STRATEGIES } from "../../strategies/registry.js";
import { type Sandbox, withSandbox } from "../isolation/sandbox.js";
import { pickUnits } from "../plan/only.js";
import { type CellOptions, checkOptions, DEFAULTS, type PlanOptions, planOptions } from "../plan/options.js";
import { type Plan, PROXIMAL_RULE, type Scope, type Settings } from "../plan/plan.js";
import { findPreset } from "../plan/presets.js";
import { strategiesIn, unitsOf } from "../plan/units.js";
import { inputsOf } from "./fingerprints.js";
import { baseOf, Roster } from "./roster.js";
import { sweepsOf } from "./sweeps.js";

export function makePlan(options: PlanOptions): Promise<Plan> {
  const checked = checkOptions(planOptions, options);
  return withSandbox(async (sandbox) => buildPlan(sandbox, await Roster.load(sandbox, checked), checked));
}

export async function buildPlan(sandbox: Sandbox, roster: Roster, options: PlanOptions): Promise<Plan> {
  if (options.timing === false && options.rounds !== undefined) throw new InputError("--no-timing has no --rounds");
  const filled = { ...(options.preset === undefined ? {} : findPreset(options.preset).defaults), ...options };
  const rounds = filled.timing === false ? 0 : (filled.rounds ?? DEFAULTS.rounds);
  const adaptive = (rounds > 0 && filled.rounds === undefined) || undefined;
  const settings = { ...settingsOf(filled, rounds), adaptive, slowSeconds: adaptive && filled.slowSeconds };
  const chosen = (own: readonly string[]): string[] => strategiesOf(options.strategy ?? own, roster);
  const sweeps = (await sweepsOf({ sandbox, timeout: settings.timeout }, options)).map((sweep) => ({
    ...sweep,
    ...(sweep.kind === "problem" && sweep.solvers?.length && { solvers: chosen(sweep.solvers) }),
    strategies: chosen(sweep.strategies),
    studies: sweep.studies && options.studies !== false,
  }));
  const shifts = options.proximal !== false && sweeps.some(({ kind }) => kind === "problem");
  const only = options.only && pickUnits(unitsOf({ sweeps }), options.only).map(({ name }) => name);
  return planOf(sandbox, roster, { sweeps, only }, { ...settings, proximal: shifts ? PROXIMAL_RULE : undefined });
}

/** Checks the sweeps' strategies and parameters, and fingerprints their files. */
export async function planOf(sandbox: Sandbox, roster: Roster, scope: Scope, settings: Settings): Promise<Plan> {
  for (const id of strategiesIn(scope)) roster.find(id, settings);
  for (const unit of unitsOf(scope)) {
    if (unit.kind === "family" && unit.file === undefined) findFamily(unit.family).estimate(unit.parameters);
  }
  const inputs = await inputsOf({ sandbox, timeout: settings.timeout }, scope);
  return { ...scope, ...settings, plugins: roster.plugins, externals: roster.externals, inputs };
}

export function settingsOf(options: CellOptions, rounds: number): Settings {
  return {
    ordering: options.ordering ?? DEFAULTS.ordering,
    accuracy: options.accuracy ?? DEFAULTS.accuracy,
    rounds,
    timeout: options.timeout ?? DEFAULTS.timeout,
    maxBytes: 1e9 * (options.maxMemory ?? DEFAULTS.maxMemory),
    maxFlops: options.maxFlops ?? DEFAULTS.maxFlops,
  };
}

/** Those named, then the user's own that no name mentions. */
function strategiesOf(names: readonly string[], roster: Roster): string[] {
  const named = roster.expand(names).flatMap((name) => (name === "all" ? STRATEGIES.map(({ id }) => id) : name));
  const mentioned = roster.userIds.some((id) => named.map(baseOf).includes(id));
  return [...new Set([...named, ...(mentioned ? [] : roster.userIds)])];
}
