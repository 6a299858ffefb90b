/** `bench`: plans a run, or takes up an unfinished one, and carries it out. */
import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { InputError } from "../problems/input-error.js";
import type { Listeners } from "./cells/listeners.js";
import { runUnits } from "./cells/run-units.js";
import { buildPlan } from "./inputs/make-plan.js";
import { planAgain, requireSamePlan } from "./inputs/resume.js";
import { Roster } from "./inputs/roster.js";
import { withSandbox } from "./isolation/sandbox.js";
import { checkOptions, type RunOptions, runOptions } from "./plan/options.js";
import { storedPath } from "./plan/paths.js";
import type { Shard } from "./plan/plan.js";
import { checkVersus, strategiesIn, unitsOf } from "./plan/units.js";
import { FILES } from "./store/files.js";
import { Ledger } from "./store/ledger.js";
import { isUnused, withLock } from "./store/lock.js";
import { type Manifest, RUN_FORMAT, readManifest, writeManifest } from "./store/manifest.js";
import { lacksCells } from "./store/planned.js";
import { currentProvenance, machineDifferences, mixedBuilds, SLOWED_BY_LIMIT } from "./store/provenance.js";
import { readPlannedRun, readRun, type StoredRun } from "./store/read-run.js";
import { newRunFolder } from "./store/run-folder.js";

export interface BenchOptions extends RunOptions, Listeners {
  /** The run folder. Left out, it is a new one under results/ in the working folder. */
  readonly out?: string;
  /** Completes the run in `out`, or starts it if there is none. With no other option, its stored plan is used. */
  readonly resume?: boolean;
  /** "I/N": the I-th of N parts of the plan. */
  readonly shard?: string;
  /** Called with the run folder once it exists. */
  readonly onStart?: (folder: string) => void;
}

/** Runs a benchmark and stores it. A cell that fails is a result, not an error. */
export async function bench(options: BenchOptions = {}): Promise<StoredRun & { readonly folder: string }> {
  const { out, resume = false, shard: shardText, onStart, onProgress, onWarning, ...rest } = options;
  const { versus, ...given } = checkOptions(runOptions, rest);
  const withVersus = (others: Manifest["options"]): Manifest["options"] => ({ ...others, ...(versus && { versus }) });
  if (resume && out === undefined) throw new InputError("--resume needs --out, the folder of the run");
  const stored = resume && out !== undefined && existsSync(join(out, FILES.manifest)) ? readManifest(out) : undefined;
  const shard = shardText === undefined ? stored?.shard : parseShard(shardText);

  return withSandbox(async (sandbox) => {
    const roster = await Roster.load(sandbox, given);
    const plan = await (stored ? planAgain(sandbox, roster, given, stored) : buildPlan(sandbox, roster, given));
    checkVersus(plan, versus);
    const strategies = await roster.traits(sandbox, strategiesIn(plan), plan);
    let units = unitsOf(plan, shard);
    const folder = out ?? newRunFolder();
    await withLock(folder, async () => {
      const ledger = new Ledger(plan, folder);
      const directory = plan.inputs.some(({ path, mastsif, corpus }) => !mastsif && !corpus && !isAbsolute(path))
        ? storedPath(process.cwd())
        : undefined;
      const provenance = [{ ...currentProvenance(units.flatMap((unit) => unit.strategies)), shard, directory }];
      const format = RUN_FORMAT;
      let manifest: Manifest = {
        format,
        complete: false,
        options: withVersus(given),
        plan,
        strategies,
        unrecorded: [],
        shard,
        provenance,
      };
      if (!isUnused(folder)) {
        const earlier = runToResume(folder, manifest, resume);
        manifest = { ...earlier.manifest, options: withVersus(earlier.manifest.options) };
        // Rows deleted from a finished run are run again.
        if (manifest.complete && !lacksCells(units, earlier)) {
          if (manifest.options.versus !== earlier.manifest.options.versus) writeManifest(folder, manifest);
          return;
        }
        ledger.include(earlier);
        // An earlier release's plan may lack what this one adds, and the run goes on as it began.
        units = unitsOf(manifest.plan, shard);
        manifest = { ...manifest, complete: false, provenance: [...manifest.provenance, ...provenance] };
        for (const change of machineDifferences(manifest.provenance)) {
          onWarning?.(`the machine has changed (${change})`);
        }
        const builds = mixedBuilds(manifest.provenance);
        if (builds) onWarning?.(`the run now holds results from different builds of slackbench: ${builds}`);
      }
      writeManifest(folder, manifest);
      ledger.rows.write();
      onStart?.(folder);
      if (provenance[0].boundsChecks && plan.rounds > 0) onWarning?.(SLOWED_BY_LIMIT);
      if (units.length === 0)
        onWarning?.(`shard ${shardText} is empty: the plan has ${unitsOf(plan).length} to deal out`);
      const onProbe = (seconds: number): void => {
        provenance[0].probeSeconds = seconds;
        writeManifest(folder, manifest);
      };
      await runUnits({ sandbox, settings: manifest.plan, roster, ledger, onProgress, onWarning, onProbe }, units);
      writeManifest(folder, { ...manifest, complete: true });
    });
    return { ...readRun(folder), folder };
  });
}

function parseShard(text: string): Shard {
  const [index, count] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count)) throw new InputError(`--shard=${text}: must be I/N, with I from 1 to N`);
  return { index, count };
}

function runToResume(folder: string, wanted: Manifest, resume: boolean): StoredRun {
  if (!existsSync(join(folder, FILES.manifest))) {
    throw new InputError("is not empty, and is not a run: choose another --out", { file: folder });
  }
  if (!resume)
    throw new InputError("holds a run already: choose another --out, or finish it with --resume", { file: folder });
  const earlier = readPlannedRun(folder);
  requireSamePlan(folder, earlier.manifest, wanted);
  return earlier;
}
