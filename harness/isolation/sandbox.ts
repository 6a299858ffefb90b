import { type ChildProcess, spawn } from "node:child_process";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { MachineFault } from "../../problems/files/system-errors.js";
import { Pool } from "./pool.js";
import { makeScratchFolder, removeScratchFolder, scratchFault } from "./scratch.js";

/** The path of one of the harness's own programs. They run from dist/ even when the caller runs from source. */
export function programFile(name: string): string {
  return createRequire(import.meta.url).resolve(`#dist/harness/${name}.js`);
}

/** A scratch folder and a set of child processes, none of which outlives this process, even after `kill -9`. */
export class Sandbox {
  readonly folder = makeScratchFolder();
  readonly pool = new Pool();
  private readonly reaper: ChildProcess;
  private readonly reaped: Promise<unknown>;
  private paths = 0;
  /** A scheduler kills the reaper as soon as this process has ended, so it is left only what we cannot do. */
  private readonly removeFolder = (): void => removeScratchFolder(this.folder);

  constructor() {
    this.reaper = spawn(process.execPath, [programFile("isolation/reaper"), this.folder], {
      detached: true,
      stdio: ["pipe", "ignore", "ignore"],
      windowsHide: true,
    });
    this.reaper.stdin?.on("error", () => undefined);
    // Whatever keeps it from starting is reported by the first worker.
    this.reaped = new Promise((resolve) => this.reaper.once("exit", resolve).once("error", resolve));
    process.once("exit", this.removeFolder);
  }

  /** A path in the scratch folder that nothing has used. */
  newPath(): string {
    return join(this.folder, `item${++this.paths}`);
  }

  /** Why the scratch folder takes no more, if that is so. A cell that fails then is not to blame. */
  fault(): MachineFault | undefined {
    return scratchFault(this.folder);
  }

  watch(pid: number): void {
    this.reaper.stdin?.write(`+${pid}\n`);
  }

  forget(pid: number): void {
    this.reaper.stdin?.write(`-${pid}\n`);
  }

  async close(): Promise<void> {
    await this.pool.empty();
    this.reaper.stdin?.end();
    await this.reaped;
    process.off("exit", this.removeFolder);
    this.removeFolder();
  }
}

export async function withSandbox<T>(work: (sandbox: Sandbox) => Promise<T>): Promise<T> {
  const sandbox = new Sandbox();
  try {
    return await work(sandbox);
  } finally {
    await sandbox.close();
  }
}
