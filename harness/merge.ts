/** `merge`: joins the shards of one plan into one run. It reads and writes files, and runs nothing. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../problems/input-error.js";
import type { Listeners } from "./cells/listeners.js";
import { planDifference } from "./plan/plan.js";
import { unitsOf } from "./plan/units.js";
import { FILES } from "./store/files.js";
import { Ledger } from "./store/ledger.js";
import { isUnused, withLock } from "./store/lock.js";
import { writeManifest } from "./store/manifest.js";
import { lacksCells, strayRow } from "./store/planned.js";
import { machineDifferences, mixedBuilds } from "./store/provenance.js";
import { readRun, type StoredRun } from "./store/read-run.js";
import { speedDifference } from "./timing/gauge.js";

export interface MergeOptions extends Pick<Listeners, "onWarning"> {
  readonly out: string;
  /** Joins what there is when shards are missing or unfinished. The result is an unfinished run, to be resumed. */
  readonly allowMissing?: boolean;
}

type Part = StoredRun & { readonly folder: string };

/** Throws an `InputError` that names every missing, repeated or foreign shard. */
export async function merge(
  folders: readonly string[],
  { out, allowMissing, onWarning }: MergeOptions,
): Promise<StoredRun> {
  const absent = folders.filter((folder) => !existsSync(join(folder, FILES.manifest)));
  const parts = folders.filter((folder) => !absent.includes(folder)).map((folder) => ({ ...readRun(folder), folder }));
  if (parts.length === 0) throw new InputError(`there is no run to merge in ${folders.join(", ") || "an empty list"}`);

  const model = commonest(parts);
  const foreign = parts.flatMap((part) => whyForeign(part, model) ?? []);
  const members = parts.filter((part) => whyForeign(part, model) === undefined);
  const { count } = shardOf(model);
  const holders = Array.from({ length: count }, (): string[] => []);
  for (const part of members) holders[shardOf(part).index - 1]?.push(part.folder);
  const repeated = holders.flatMap((held, k) =>
    held.length > 1 ? `shard ${k + 1}/${count} is repeated: ${held.join(" and ")}` : [],
  );
  const missing = [
    ...holders.flatMap((held, k) => (held.length === 0 ? `shard ${k + 1}/${count} is missing` : [])),
    ...members
      .filter(isUnfinished)
      .map((part) => `shard ${shardOf(part).index}/${count} (${part.folder}) is unfinished`),
  ];
  const gaps = [...absent.map((folder) => `${folder} holds no run`), ...missing];
  const faults = [...foreign, ...repeated, ...(allowMissing ? [] : gaps)];
  if (faults.length > 0) {
    const hint =
      foreign.length + repeated.length === 0 ? "\nFinish them, or join what there is with --allow-missing." : "";
    throw new InputError(`cannot merge:\n  ${faults.join("\n  ")}${hint}`);
  }

  const provenance = members
    .toSorted((a, b) => shardOf(a).index - shardOf(b).index)
    .flatMap(({ manifest }) => manifest.provenance);
  const builds = mixedBuilds(provenance);
  for (const gap of gaps) onWarning?.(gap);
  for (const difference of machineDifferences(provenance)) onWarning?.(`the shards' machines differ (${difference})`);
  const speeds = speedDifference(provenance);
  if (speeds) onWarning?.(`the shards were timed at different speeds of the machine: ${speeds}`);
  if (builds) onWarning?.(`the shards were run by different builds of slackbench: ${builds}`);

  const unrecorded = [...new Set(members.flatMap(({ manifest }) => manifest.unrecorded))];
  await withLock(out, async () => {
    if (!isUnused(out)) throw new InputError("is not empty: choose another --out", { file: out });
    const manifest = { ...model.manifest, shard: undefined, provenance, unrecorded };
    const ledger = new Ledger(manifest.plan, out);
    for (const part of members) ledger.include(part);
    writeManifest(out, { ...manifest, complete: false });
    ledger.write();
    writeManifest(out, { ...manifest, complete: missing.length === 0 });
  });
  return readRun(out);
}

function shardOf({ manifest }: Part): { index: number; count: number } {
  return manifest.shard ?? { index: 1, count: 1 };
}

function isUnfinished(part: Part): boolean {
  const { complete, plan, shard } = part.manifest;
  return !complete || lacksCells(unitsOf(plan, shard), part);
}

/** The first part with the plan that most parts have. */
function commonest(parts: readonly Part[]): Part {
  const plans = parts.map((part) => JSON.stringify([part.manifest.plan, shardOf(part).count]));
  const votes = plans.map((plan) => plans.filter((other) => other === plan).length);
  return parts[votes.indexOf(Math.max(...votes))];
}

function whyForeign(part: Part, model: Part): string | undefined {
  const { folder, manifest } = part;
  const difference = planDifference(manifest.plan, model.manifest.plan);
  if (difference !== undefined) return `${folder} is foreign: its plan is not that of ${model.folder} (${difference})`;
  const [{ count }, wanted] = [shardOf(part), shardOf(model).count];
  if (count !== wanted)
    return `${folder} is foreign: it is one of ${count} shards, and ${model.folder} one of ${wanted}`;
  const stray = strayRow(unitsOf(manifest.plan, manifest.shard), part);
  return stray && `${folder} is foreign: it holds ${stray.cell}, which is not in its shard`;
}
