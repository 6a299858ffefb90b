/** `verify`: recomputes a run from its plan, untimed, and compares every deterministic column. */
import { PEERS } from "../strategies/registry.js";
import type { Listeners } from "./cells/listeners.js";
import { runSideBySide } from "./cells/side-by-side.js";
import { changedFiles, locateInputs } from "./inputs/locate-inputs.js";
import { baseOf, Roster } from "./inputs/roster.js";
import { withSandbox } from "./isolation/sandbox.js";
import { pickUnits } from "./plan/only.js";
import { type CodeOptions, checkOptions, verifyOptions } from "./plan/options.js";
import { type Unit, unitNameOf, unitsOf } from "./plan/units.js";
import { type Difference, rowDifferences } from "./store/differences.js";
import { Ledger } from "./store/ledger.js";
import type { Manifest } from "./store/manifest.js";
import { currentProvenance } from "./store/provenance.js";
import { readRun, type StoredRun } from "./store/read-run.js";
import type { ResultRow, SolveRow } from "./store/records.js";
import { cellName, deterministicColumns, keyOf, RESULTS, SOLVES, type Table } from "./store/tables.js";

export interface VerifyOptions extends CodeOptions, Listeners {
  /** The relative difference allowed in floating-point columns. */
  readonly tolerance?: number;
  /** Problem modules that the run names and that may be run. */
  readonly problem?: string[];
  /** The modules of the run's own families, which may then be run. */
  readonly family?: string[];
  /** Fails if the run is unfinished or a cell is left unchecked, but for one stored as `timeout` or `out-of-memory`. */
  readonly strict?: boolean;
  /** How many instances or problems are recomputed at once. */
  readonly jobs?: number;
  /** Globs on the names of instances and problems. Only those are checked, and `strict` asks for no others. */
  readonly only?: string[];
  /** Replaces the plan's, for a slower machine. */
  readonly timeout?: number;
}

export interface Verification {
  /** No difference, and at least one cell checked if the run has any. */
  readonly ok: boolean;
  readonly checked: number;
  readonly differences: Difference[];
  readonly unchecked: { readonly cell: string; readonly why: string; readonly dependsOnMachine: boolean }[];
  /** With differences: the other releases of slackbench that made the run, which may be their cause. */
  readonly madeBy?: string;
}

type Row = ResultRow | SolveRow;

/** A peer takes whichever of its methods was faster, so these are all that it must repeat. */
const PEER_COLUMNS =
  /^(family|instance|seed|n|m|ratio|mu|[nm]_free|m_active|.*_share|series|param_.*|proximal_shift|fingerprint|dimension|nnz_matrix)$/;

export async function verify(
  folder: string,
  { onProgress, onWarning, ...rest }: VerifyOptions = {},
): Promise<Verification> {
  const options = checkOptions(verifyOptions, rest);
  const { run, planned } = partOf(readRun(folder), options.only);
  const { manifest } = run;
  const { plan, complete } = manifest;
  if (!complete) onWarning?.("the run is unfinished, so only the cells that it holds are checked");

  return withSandbox(async (sandbox) => {
    const settings = { ...plan, rounds: 0, timeout: options.timeout ?? plan.timeout };
    const roster = await Roster.load(sandbox, options);
    for (const plugin of roster.plugins) {
      const stored = plan.plugins.find(({ ids }) => ids.some((id) => plugin.ids.includes(id)));
      const files = stored ? changedFiles(manifest, stored, { ...plugin, path: plugin.file }) : [];
      for (const { cell } of files) onWarning?.(`${cell} has changed since the run`);
    }
    const begun = new Set([...run.rows, ...run.solves].map(unitOfRow));
    const { units, barred, changed } = await locateInputs(
      { sandbox, timeout: settings.timeout },
      planned.filter(({ name }) => complete || begun.has(name)),
      manifest,
      { ...options, onWarning },
    );
    const excuse = (row: Row): string | undefined =>
      dependsOnMachine(row)
        ? `it ended as ${row.status}, which depends on the machine`
        : (barred.get(unitOfRow(row)) ?? whyUncheckable(row, roster, run));

    // What the ledger holds is not run again.
    const ledger = new Ledger(plan);
    const rows = run.rows.filter(excuse).map((row) => ({ ...row, fingerprint: undefined }));
    ledger.include({ rows, solves: run.solves.filter(excuse) });
    const runnable = units.map((unit) => ({
      ...unit,
      studies: false,
      strategies: unit.strategies.filter((id) => roster.has(id)),
      solves: unit.solves.filter(({ strategy }) => roster.has(strategy)),
    }));
    await runSideBySide({ sandbox, settings, roster, ledger, onProgress, onWarning }, runnable, options.jobs ?? 1);

    const against = { excuse, manifest, tolerance: options.tolerance ?? 0 };
    const parts = [
      compareTable(RESULTS, run.rows, ledger.rows.list(), against),
      compareTable(SOLVES, run.solves, ledger.solves.list(), against),
    ];
    const checked = parts[0].checked + parts[1].checked;
    const differences = [...changed, ...parts.flatMap((part) => part.differences)];
    const unchecked = parts.flatMap((part) => part.unchecked);
    const avoidable = unchecked.filter(({ dependsOnMachine }) => !dependsOnMachine).length;
    if (avoidable > 0 && !options.strict) {
      onWarning?.(
        `NOT CHECKED: ${avoidable} of the run's ${checked + unchecked.length} cells. Pass --strict to fail on that.`,
      );
    }
    const covered = (checked > 0 || planned.length === 0) && !(options.strict && (avoidable > 0 || !complete));
    const madeBy = differences.length > 0 ? otherBuilds(manifest) : undefined;
    return { ok: differences.length === 0 && covered, checked, differences, unchecked, madeBy };
  });
}

function partOf(run: StoredRun, only?: readonly string[]): { run: StoredRun; planned: Unit[] } {
  const all = unitsOf(run.manifest.plan, run.manifest.shard);
  if (only === undefined) return { run, planned: all };
  const planned = pickUnits(all, only);
  const names = new Set(planned.map(({ name }) => name));
  const isPicked = (row: Row): boolean => names.has(unitOfRow(row));
  return { run: { ...run, rows: run.rows.filter(isPicked), solves: run.solves.filter(isPicked) }, planned };
}

/** The builds of slackbench that made the run, if any is not this one. An installed package knows no commit. */
function otherBuilds(manifest: Manifest): string | undefined {
  const now = currentProvenance();
  const others = manifest.provenance.filter(
    ({ version, commit }) => version !== now.version || (commit && now.commit && commit !== now.commit),
  );
  const names = others.map(({ version, commit }) => (commit ? `${version} (commit ${commit.slice(0, 7)})` : version));
  return [...new Set(names)].join(" and ") || undefined;
}

function unitOfRow(row: Row): string {
  return "problem" in row ? row.problem : unitNameOf(row);
}

function isExternalPeer(id: string): boolean {
  return PEERS.some((peer) => peer.id === id && "locate" in peer);
}

function dependsOnMachine(row: Row): boolean {
  const returned = "problem" in row ? row.iterations : (row.backward_error ?? row.dimension);
  return returned === undefined && ["timeout", "out-of-memory"].includes(row.status);
}

function whyUncheckable(row: Row, roster: Roster, { manifest: { plan } }: StoredRun): string | undefined {
  const base = baseOf(row.strategy);
  if (!roster.has(base)) {
    if (plan.plugins.some(({ ids }) => ids.includes(base))) return "its plugin runs only if passed again with --plugin";
    if (plan.externals.some(({ id }) => id === base)) return "its program runs only if passed again with --external";
  }
  if (row.status === "skipped" && isExternalPeer(base)) return "the peer did not run";
  return undefined;
}

function mustRepeat(column: string, stored: Row, again: Row): boolean {
  // The recomputation is not timed, so it cannot fail as such a cell did.
  if (stored.failed_in === "timing" && ["status", "reason"].includes(column)) return false;
  // Where a plugin threw is no result: a comment added above it moves the line.
  const unplaced = ({ reason, thrown_at = "" }: Row): string | undefined => reason?.replace(thrown_at, "");
  if (column === "reason" && unplaced(stored) === unplaced(again)) return false;
  if (!isExternalPeer(stored.strategy) || PEER_COLUMNS.test(column)) return true;
  return column === "status" && (stored.status === "ok") !== (again.status === "ok");
}

function compareTable<R extends Row>(
  table: Table<R>,
  stored: readonly R[],
  recomputed: readonly R[],
  { excuse, manifest, tolerance }: { excuse: (row: Row) => string | undefined; manifest: Manifest; tolerance: number },
): Omit<Verification, "ok"> {
  const fresh = new Map(recomputed.map((row) => [keyOf(table, row), row]));
  const known = deterministicColumns(table, [...stored, ...recomputed]).filter(
    (column) => !manifest.unrecorded.some((name) => column.startsWith(name)),
  );
  const changedInstances = new Set<string>();
  const differences: Difference[] = [];
  const unchecked: Verification["unchecked"] = [];
  for (const row of stored) {
    const cell = cellName(table, row);
    const again = fresh.get(keyOf(table, row));
    fresh.delete(keyOf(table, row));
    const why = excuse(row) ?? (isExternalPeer(row.strategy) && again?.status === "skipped" ? again.reason : undefined);
    if (why !== undefined) {
      unchecked.push({ cell, why, dependsOnMachine: dependsOnMachine(row) });
    } else if (again === undefined) {
      differences.push({ cell, column: "row", stored: "present", recomputed: "not in the plan" });
    } else {
      const columns = known.filter((column) => mustRepeat(column, row, again));
      const found = rowDifferences(table, columns, [row, again], tolerance);
      // A changed input explains every other difference of its instance, so it is reported alone, and once.
      const input = found.find((each) => each.column === "fingerprint" && each.stored && each.recomputed);
      const instance = "instance" in row ? row.instance : cell;
      if (input === undefined) differences.push(...found);
      else if (!changedInstances.has(instance)) differences.push({ ...input, cell: instance });
      if (input !== undefined) changedInstances.add(instance);
    }
  }
  for (const row of manifest.complete ? fresh.values() : []) {
    differences.push({ cell: cellName(table, row), column: "row", stored: "missing", recomputed: "in the plan" });
  }
  return { checked: stored.length - unchecked.length, differences, unchecked };
}
