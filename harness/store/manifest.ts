/** run.json: what a run was asked to do, and where it ran. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { writeWholeFile } from "../../problems/files/write-whole.js";
import { InputError } from "../../problems/input-error.js";
import { argumentsOf } from "../plan/options.js";
import { planSchema } from "../plan/plan.js";
import { shellWord } from "../plan/shell.js";
import { FILES, parseStored, readJson } from "./files.js";
import { migratedManifest } from "./migrate.js";
import { storedTraitsSchema } from "./strategy-traits.js";

export const RUN_FORMAT = 1;

const shardSchema = z.object({ index: z.number().int().positive(), count: z.number().int().positive() });

const provenanceSchema = z.object({
  /** Of slackbench. */
  version: z.string(),
  /** Of slackbench's checkout, with "-dirty" if it had uncommitted changes; absent in an installed package. */
  commit: z.string().optional(),
  node: z.string(),
  platform: z.string(),
  cpu: z.string(),
  cores: z.number(),
  memoryBytes: z.number(),
  date: z.string(),
  /** The versions of the native libraries behind the peers that ran, and of the compiler of their driver. */
  libraries: z.record(z.string(), z.string()).optional(),
  /** True where a limit on address space made WebAssembly check its bounds in code, which is slower. */
  boundsChecks: z.boolean().optional(),
  /** The time of the timer's probe on this machine when it was quiet. */
  probeSeconds: z.number().optional(),
  shard: shardSchema.optional(),
  /** The working folder, kept only if the plan names its inputs by relative paths. */
  directory: z.string().optional(),
});

const manifestSchema = z.object({
  format: z.literal(RUN_FORMAT),
  /** False until every cell of the plan, or of the shard, is stored. */
  complete: z.boolean(),
  /** The options as the user gave them. */
  options: z.record(z.string(), z.unknown()),
  plan: planSchema,
  /** By id. */
  strategies: z.record(z.string(), storedTraitsSchema),
  /** The columns, prefixes of columns and fields of the plan that the release which began the run did not record. */
  unrecorded: z.array(z.string()),
  shard: shardSchema.optional(),
  /** One entry for each sitting: a resumed or merged run has several. */
  provenance: z.array(provenanceSchema).min(1),
});

export type Provenance = z.infer<typeof provenanceSchema>;
export type Manifest = z.infer<typeof manifestSchema>;

export function readManifest(folder: string): Manifest {
  const file = join(folder, FILES.manifest);
  if (!existsSync(file)) {
    const cause = existsSync(folder) ? `is not a run: it has no ${FILES.manifest}` : "no such folder";
    throw new InputError(cause, { file: folder });
  }
  const stored = readJson(file);
  const { format } = parseStored(z.object({ format: z.number().int().positive() }), stored, file);
  if (format > RUN_FORMAT) {
    const cause = `has format ${format}, newer than format ${RUN_FORMAT} that this slackbench reads: update slackbench`;
    throw new InputError(cause, { file });
  }
  const manifest = parseStored(manifestSchema.partial({ strategies: true, unrecorded: true }), stored, file);
  return { ...manifest, ...migratedManifest(manifest) };
}

export function writeManifest(folder: string, manifest: Manifest): void {
  writeWholeFile(join(folder, FILES.manifest), `${JSON.stringify(manifest, null, 2)}\n`);
}

/** The shell command that makes this run again. */
export function reproduceCommand({ options, shard }: Manifest): string {
  const words = argumentsOf({ ...options, shard: shard && `${shard.index}/${shard.count}` });
  return ["slackbench", "bench", ...words].map(shellWord).join(" ");
}
