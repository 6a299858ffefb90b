/** A sweep as a Slurm job array of `bench --shard`, and a dependent job that merges the shards and writes the report. */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { z } from "zod";
import { accessing, writingTo } from "../problems/files/system-errors.js";
import { makeFolder, writeWholeFile, writeWholeFolder } from "../problems/files/write-whole.js";
import { readText } from "../problems/formats/text.js";
import { InputError } from "../problems/input-error.js";
import { makePlan } from "./inputs/make-plan.js";
import { argumentsOf, checkOptions, runOptions } from "./plan/options.js";
import { posixWord } from "./plan/shell.js";
import { checkVersus, unitsOf } from "./plan/units.js";
import { readSbatchArguments } from "./sbatch-arguments.js";
import { ANOTHER_OUT } from "./store/run-folder.js";

const DEFAULT_SHARDS = 10;

const slurmOptions = runOptions.extend({
  /** A folder that the compute nodes share. */
  out: z.string("must be a folder").min(1, "must not be empty"),
  /** The most array tasks. There are never more than instances. */
  shards: z.int("must be a whole number").min(1, "must be at least 1").optional(),
  /** Further arguments of sbatch, for both jobs. */
  sbatch: z.array(z.string()).optional(),
  /** Submits again into an existing folder, to finish the shards that were cut short. */
  resume: z.boolean().optional(),
});

export type SlurmOptions = z.infer<typeof slurmOptions>;

export interface SlurmSubmission {
  readonly arrayJob: string;
  readonly mergeJob: string;
  readonly shards: number;
  readonly logs: string;
  /** The run folder that the merge job will write. */
  readonly merged: string;
}

/** Checks the sweep here, where an error can still be seen, then submits it and returns without waiting. */
export async function submitToSlurm(options: SlurmOptions): Promise<SlurmSubmission> {
  const { out, shards: most, sbatch = [], resume, versus, ...sweep } = checkOptions(slurmOptions, options);
  const { both, dependency, throttle, tasks } = readSbatchArguments(sbatch, most);
  const plan = await makePlan(sweep);
  checkVersus(plan, versus);
  const shards = Math.min(tasks ?? DEFAULT_SHARDS, unitsOf(plan).length);
  const dir = resolve(out);
  const [logs, merged] = [join(dir, "logs"), join(dir, "merged")];
  const logPattern = asPattern(logs);
  const shardDirs = Array.from({ length: shards }, (_, k) => join(dir, `shard-${k + 1}`));
  const bench = shellWords(["bench", ...argumentsOf(sweep), "--resume"]);
  const task = '"$SLURM_ARRAY_TASK_ID"';
  const shardJob = jobScript(
    `${bench} --shard=${task}/${shards} ${shellWords([`--out=${join(dir, "shard-")}`])}${task}`,
  );
  const versusLine = versus === undefined ? "" : ` \\\n  ${shellWords([`--versus=${versus}`])}`;
  const shardScript = `${shardJob.trimEnd()}${versusLine}\n`;
  const mergeJob = jobScript(shellWords(["merge", ...shardDirs, `--out=${merged}`]));

  const isNew = !existsSync(dir) || accessing(dir, () => readdirSync(dir)).length === 0;
  if (isNew) {
    writeWholeFolder(dir, Object.entries({ "shard.sh": shardScript, "merge.sh": mergeJob }));
    writingTo(logs, ANOTHER_OUT, () => makeFolder(logs));
  } else {
    requireResumable(dir, shardJob, resume);
    if (versus !== undefined) writeWholeFile(join(dir, "shard.sh"), shardScript);
  }

  let arrayJob: string | undefined;
  try {
    const array = [...dependency, `--array=1-${shards}${throttle}`, `--output=${logPattern}/shard-%a.log`, "shard.sh"];
    arrayJob = submit(dir, ["--job-name=slackbench", ...both, ...array]);
    // With afterok, one failed shard would leave the merge pending for ever. This way it runs and names that shard.
    const merge = [`--dependency=afterany:${arrayJob}`, `--output=${logPattern}/merge.log`, "merge.sh"];
    return {
      arrayJob,
      mergeJob: submit(dir, ["--job-name=slackbench-merge", ...both, ...merge]),
      shards,
      logs,
      merged,
    };
  } catch (error) {
    if (arrayJob !== undefined) {
      const remedy = `The shards are queued as job ${arrayJob}: run ${join(dir, "merge.sh")} with sh once they end`;
      throw new InputError(`${(error as Error).message}\n${remedy}`);
    }
    // Nothing was queued, so the same command should work once the cause is mended.
    if (isNew) for (const name of ["logs", "shard.sh", "merge.sh"]) rmSync(join(dir, name), { recursive: true });
    throw error;
  }
}

function requireResumable(dir: string, shardJob: string, resume = false): void {
  const refuse = (cause: string): never => {
    throw new InputError(cause, { file: dir });
  };
  if (!existsSync(join(dir, "shard.sh"))) refuse("is not empty: choose another --out");
  if (existsSync(join(dir, "merged", "run.json"))) refuse("holds a finished sweep: choose another --out");
  if (!resume) refuse("holds a submitted sweep: add --resume to finish it, or choose another --out");
  // A last line with --versus changes no shard.
  if (readText(join(dir, "shard.sh")).replace(/ \\\n.*\n$/, "\n") !== shardJob) {
    refuse("was submitted with other options, or from another folder or installation: its shard.sh shows which");
  }
}

/** Runs this Node and this copy of the command, in the folder against which the user's paths were written. */
function jobScript(args: string): string {
  const require = createRequire(import.meta.url);
  const manifest = require.resolve("slackbench/package.json");
  const command = shellWords([process.execPath, join(dirname(manifest), require(manifest).bin.slackbench)]);
  return `#!/bin/sh\ncd ${shellWords([process.cwd()])} || exit\nexec ${command} ${args}\n`;
}

function shellWords(words: readonly string[]): string {
  return words.map(posixWord).join(" ");
}

/** Slurm expands each % in a log's whole path, and after a backslash none: a job with a wrong path dies unlogged. */
function asPattern(folder: string): string {
  if (folder.includes("\\")) throw new InputError("Slurm cannot log to a path with a backslash", { file: folder });
  return folder.replaceAll("%", "%%");
}

/** The id of the job. */
function submit(dir: string, args: readonly string[]): string {
  const { error, status, stdout, stderr } = spawnSync("sbatch", ["--parsable", "--open-mode=append", ...args], {
    cwd: dir,
    // It would make an array of the merge.
    env: { ...process.env, SBATCH_ARRAY_INX: undefined },
    encoding: "utf8",
  });
  if (error) throw new InputError(`cannot run sbatch (${error.message}): submit from a node of a Slurm cluster`);
  const id = /^(\d+)(;.*)?$/m.exec(stdout)?.[1];
  if (status !== 0 || id === undefined) throw new InputError(`sbatch queued no job: ${(stderr || stdout).trim()}`);
  return id;
}
