/** One Newton system in a scratch file, and the worker that grades steps on it. */

import { createHash } from "node:crypto";
import { createReadStream, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gigabytes, MAX_WORKSPACE_BYTES } from "../../linalg/storage/capacity-error.js";
import { constraintsAt } from "../../problems/families/family.js";
import { type FamilyParameters, findFamily } from "../../problems/families/index.js";
import { startUpDeadline, unreadable } from "../inputs/inspect-input.js";
import { CellFailure } from "../isolation/cell-failure.js";
import type { Sandbox } from "../isolation/sandbox.js";
import { Worker } from "../isolation/worker.js";
import { DEFAULTS } from "../plan/options.js";
import { placingOf } from "../plan/placing.js";
import type { Settings } from "../plan/plan.js";
import type { UnitOf } from "../plan/units.js";
import type { ResultRow } from "../store/records.js";
import type { FamilyWorkerApi } from "../workers/family-worker.js";
import type { InstanceWorkerApi as Api } from "../workers/instance-worker.js";
import type { SavedSystem } from "../workers/save-system.js";

/** Past this, a system is held by as few processes as can be. */
const LARGE_BYTES = 32e6;

/** The columns that all the rows of an instance share. */
export type Label = Omit<ResultRow, "strategy" | "status">;

/** What is known of a unit's instance before it is built. */
export function labelOf(unit: UnitOf<"family" | "system">): Label {
  const placed = { instance: unit.name, ...placingOf(unit) };
  if (unit.kind === "system") return { family: "system", ...placed, n: 0, m: 0, ratio: 0, mu: 0 };
  const { n, ratio, seed, mu, activeShare: active_share, boundShare: bound_share } = unit.parameters;
  const m = constraintsAt(n, ratio);
  return { family: unit.family, ...placed, seed, n, m, ratio: m / n, mu, active_share, bound_share };
}

const PROGRAM = "instance-worker";

function workerOf(sandbox: Sandbox): Worker<Api> {
  return sandbox.pool.take<Worker<Api>>(PROGRAM) ?? new Worker<Api>(sandbox, PROGRAM, { readsInput: true });
}

export class Instance {
  private grader?: Worker<Api>;
  private exported?: { readonly folder: string; readonly hash: string };

  constructor(
    private readonly sandbox: Sandbox,
    readonly saved: SavedSystem,
  ) {}

  /** Throws a `CellFailure` for a system that cannot be read or generated, and at once for one past `maxBytes`. */
  static async build(
    sandbox: Sandbox,
    source: UnitOf<"family" | "system">,
    maxBytes: number,
    timeout: number = DEFAULTS.timeout,
  ): Promise<Instance> {
    if (source.kind === "family" && source.file !== undefined) {
      return new Instance(sandbox, await generateUsers(sandbox, source.file, source.parameters, { maxBytes, timeout }));
    }
    if (source.kind === "family")
      await makeRoom(sandbox, findFamily(source.family).estimate(source.parameters).bytes, maxBytes);
    const builder = workerOf(sandbox);
    await builder.call("make", source).catch((error) => {
      throw source.kind === "system" ? unreadable(error, source.folder) : error;
    });
    const saved = await builder.call("save", sandbox.newPath());
    await sandbox.pool.give(PROGRAM, builder);
    return new Instance(sandbox, saved);
  }

  /** Calls the worker that holds the system, starting it if need be. */
  async call<Method extends "grade" | "residue" | "study" | "writeFolder">(
    method: Method,
    input: Parameters<Api[Method]>[0],
  ): Promise<Awaited<ReturnType<Api[Method]>>> {
    try {
      if (this.grader === undefined) {
        this.grader = workerOf(this.sandbox);
        await this.grader.call("open", this.saved.file);
      }
      return await this.grader.call(method, input);
    } catch (error) {
      this.grader = undefined;
      throw error instanceof CellFailure
        ? new CellFailure("error", `slackbench's ${method} failed: ${error.message}`)
        : error;
    }
  }

  /** The system as a folder, for an external program. */
  async folder(): Promise<string> {
    if (this.exported === undefined) {
      const folder = this.sandbox.newPath();
      await this.call("writeFolder", folder);
      this.exported = { folder, hash: await hashOfFolder(folder) };
    }
    return this.exported.folder;
  }

  /** Whether the folder is still as it was written. If not, the next program gets a new one. */
  async folderIsIntact(): Promise<boolean> {
    const { exported } = this;
    if (exported === undefined || (await hashOfFolder(exported.folder).catch(String)) === exported.hash) return true;
    rmSync(exported.folder, { recursive: true, force: true });
    this.exported = undefined;
    return false;
  }

  /** Lets the worker go, and with it a large system's memory. The system stays in its file. */
  async rest(): Promise<void> {
    if (this.grader !== undefined) await this.sandbox.pool.give(PROGRAM, this.grader);
    this.grader = undefined;
  }

  /** Runs `work`, then removes every trace of the instance. */
  async use<T>(work: (instance: this) => Promise<T>): Promise<T> {
    try {
      if (this.saved.bytes > LARGE_BYTES) await this.sandbox.pool.empty();
      return await work(this);
    } finally {
      await this.rest();
      await this.sandbox.pool.thin();
      rmSync(this.saved.file, { force: true });
      if (this.exported !== undefined) rmSync(this.exported.folder, { recursive: true, force: true });
    }
  }
}

async function makeRoom(sandbox: Sandbox, predicted: number, maxBytes: number): Promise<void> {
  if (predicted > Math.min(maxBytes, MAX_WORKSPACE_BYTES)) {
    const limit =
      predicted > MAX_WORKSPACE_BYTES
        ? `the ${gigabytes(MAX_WORKSPACE_BYTES)} that WebAssembly's 32-bit memory holds`
        : `the budget of ${gigabytes(maxBytes)} (--max-memory)`;
    throw new CellFailure("skipped", `the system is predicted to take ${gigabytes(predicted)}, past ${limit}`);
  }
  if (predicted > LARGE_BYTES) await sandbox.pool.empty();
}

/** A user's family runs in a process of its own, under the limits of a cell. */
function generateUsers(
  sandbox: Sandbox,
  file: string,
  parameters: FamilyParameters,
  { maxBytes, timeout }: Pick<Settings, "maxBytes" | "timeout">,
): Promise<SavedSystem> {
  const deadline = { seconds: timeout, stated: timeout };
  return new Worker<FamilyWorkerApi>(sandbox, "family-worker", { maxBytes, readsInput: true, echo: true }).use(
    async (worker) => {
      await worker.call("open", { file, cache: join(sandbox.folder, "families") }, startUpDeadline(timeout));
      await makeRoom(sandbox, await worker.call("estimate", parameters, deadline), maxBytes);
      return worker.call("build", { parameters, into: sandbox.newPath() }, deadline);
    },
  );
}

async function hashOfFolder(folder: string): Promise<string> {
  const hash = createHash("sha256");
  for (const name of readdirSync(folder).sort()) {
    hash.update(name);
    for await (const chunk of createReadStream(join(folder, name))) hash.update(chunk);
  }
  return hash.digest("hex");
}
