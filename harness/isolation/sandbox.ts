import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, statfsSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { accessing } from "../../problems/formats/text.js";
import { Pool } from "./pool.js";

/** The path of one of the harness's own programs. They run from dist/ even when the caller runs from source. */
export function programFile(name: string): string {
  return createRequire(import.meta.url).resolve(`#dist/harness/${name}.js`);
}

/** A scratch folder and a set of child processes, none of which outlives this process, even after `kill -9`. */
export class Sandbox {
  readonly folder = accessing(tmpdir(), () => resolve(mkdtempSync(join(tmpdir(), "slackbench-"))));
  readonly pool = new Pool();
  private readonly reaper: ChildProcess;
  private readonly reaped: Promise<unknown>;
  private paths = 0;

  constructor() {
    this.reaper = spawn(process.execPath, [programFile("isolation/reaper"), this.folder], {
      detached: true,
      stdio: ["pipe", "ignore", "ignore"],
      windowsHide: true,
    });
    this.reaper.stdin?.on("error", () => undefined);
    this.reaped = once(this.reaper, "exit");
  }

  /** A path in the scratch folder that nothing has used. */
  newPath(): string {
    return join(this.folder, `item${++this.paths}`);
  }

  isFull(): boolean {
    const { bavail, bsize } = statfsSync(this.folder);
    return bavail * bsize < 1e6;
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
