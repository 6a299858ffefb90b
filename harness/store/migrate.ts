/** Brings what an earlier release stored up to date, as it is read. No other file knows of those releases. */
import type { Plan } from "../plan/plan.js";
import type { MeasuredRow } from "./records.js";
import type { StoredTraits } from "./strategy-traits.js";

interface Stored {
  readonly options: Record<string, unknown>;
  readonly plan: Plan;
  readonly strategies?: Record<string, StoredTraits>;
  readonly unrecorded?: string[];
}

/** The columns, prefixes of columns and fields of the plan that each release did not know. */
const UNKNOWN_TO_0_2 = ["param_", "count_", "failed_in", "parameterDefaults", "proximal"];
const UNKNOWN_TO_0_1 = [...UNKNOWN_TO_0_2, "truncated", "imports"];

/** Release 0.1.0 stored no `strategies`, and neither it nor 0.2.0 stored `unrecorded`. */
export function migratedManifest({ options, plan, strategies, unrecorded }: Stored): Omit<Required<Stored>, "options"> {
  if (strategies !== undefined && unrecorded !== undefined) return { plan, strategies, unrecorded };
  if (strategies !== undefined) return { plan, strategies: withLibraries(strategies), unrecorded: UNKNOWN_TO_0_2 };
  const adaptive = (plan.rounds > 0 && options.rounds === undefined) || undefined;
  return { plan: { ...plan, adaptive }, strategies: withLibraries(traitsByName(plan)), unrecorded: UNKNOWN_TO_0_1 };
}

/** Both releases said in `reason` alone that a cell failed while it was timed, and where a plugin threw. */
export function migratedRow<Row extends MeasuredRow>(row: Row, unrecorded: readonly string[]): Row {
  if (!unrecorded.includes("failed_in")) return row;
  const thrown_at = / \(at ([^()]+:\d+)\)$/.exec(row.reason ?? "")?.[1];
  const timed = row.reason?.startsWith("while being timed: ");
  return { ...(timed && { failed_in: "timing" }), ...(thrown_at && { thrown_at }), ...row };
}

function withLibraries(strategies: Record<string, StoredTraits>): Record<string, StoredTraits> {
  const entries = Object.entries(strategies).map(([id, traits]) => {
    const library = traits.origin === "peer" ? /^(cholmod|ml-matrix)-/.exec(id)?.[1] : undefined;
    return [id, library === undefined ? traits : { ...traits, library }];
  });
  return Object.fromEntries(entries);
}

const DIRECT = { origin: "built-in", method: "direct", pivotOrder: "any", refine: 0, reuse: "none" } as const;
const PEER = { ...DIRECT, origin: "peer", ordering: "amd" } as const;

/** As they were in release 0.1.0. This table describes stored runs, so it does not follow the registry. */
const FIRST_RELEASE: Readonly<Record<string, StoredTraits>> = {
  "naive-full": { ...DIRECT, form: "full" },
  "slack-first": { ...DIRECT, form: "full", pivotOrder: "slacks-first" },
  "reduced-cholesky": { ...DIRECT, form: "reduced" },
  "reduced-update": { ...DIRECT, form: "reduced", updates: true },
  augmented: { ...DIRECT, form: "augmented", refine: 50 },
  auto: { ...DIRECT, form: "chosen", refine: 50 },
  "cholmod-full": { ...PEER, form: "full" },
  "cholmod-reduced": { ...PEER, form: "reduced" },
  "ml-matrix-reduced": { ...PEER, form: "reduced", ordering: "natural" },
};

export function traitsByName({ sweeps, ordering }: Pick<Plan, "sweeps" | "ordering">): Record<string, StoredTraits> {
  const ids = sweeps.flatMap(({ strategies }) => strategies);
  return Object.fromEntries(ids.map((id) => [id, firstReleaseTraits(id, ordering)]));
}

function firstReleaseTraits(id: string, ordering: string): StoredTraits {
  const [base, ...settings] = id.split(":");
  const options: Record<string, string> = Object.fromEntries(settings.map((setting) => setting.split("=")));
  if (Object.hasOwn(FIRST_RELEASE, base)) return { ordering: options.ordering ?? ordering, ...FIRST_RELEASE[base] };
  const [, form, variant = "none"] = /^(full|reduced)-cg(?:-(jacobi|band))?$/.exec(base) ?? [];
  if (form !== "full" && form !== "reduced") return { origin: "user" };
  const width = Number(options.semiBandwidth);
  const preconditioner = width < 0 ? "none" : width === 0 ? "jacobi" : width > 0 ? "band" : variant;
  return { origin: "built-in", form, method: "iterative", preconditioner };
}
