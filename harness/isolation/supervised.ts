/** A child process whose time and memory are limited from outside. */
import { type ChildProcess, spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { gigabytes } from "../../linalg/capacity-error.js";
import { InputError } from "../../problems/input-error.js";
import { CellFailure } from "./cell-failure.js";
import { existingProcesses, ProcessTree } from "./process-tree.js";
import type { Sandbox } from "./sandbox.js";

const POLL_MILLISECONDS = process.platform === "linux" ? 50 : 500;
const KEPT_OUTPUT = 4000;
const MAX_ECHO = 100_000;
const OUT_OF_MEMORY = /out of memory|OutOfMemory|MemoryError|bad_alloc|allocation failed|Cannot allocate memory/i;

export interface Launch {
  readonly command: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** Whether to open a message channel; only for a Node program. */
  readonly channel?: boolean;
  /** Whether what it prints is passed on to our stderr. */
  readonly echo?: boolean;
  readonly maxBytes?: number;
}

/** `seconds` are enforced, and `stated` is the user's limit, from which they were derived. */
export interface Deadline {
  readonly seconds: number;
  readonly stated: number;
}

export function timeoutFailure(timeout: number): CellFailure {
  return new CellFailure("timeout", `took more than ${timeout} s (--timeout)`);
}

export function memoryFailure(maxBytes: number): CellFailure {
  return new CellFailure("out-of-memory", `used more than the memory cap of ${gigabytes(maxBytes)} (--max-memory)`);
}

export class Supervised {
  readonly child: ChildProcess;
  /** Settles when the process has ended: with nothing if it exited with 0, else with the cause. */
  readonly ended: Promise<Error | undefined>;
  private readonly tree?: ProcessTree;
  private errorOutput = "";
  private echoed = 0;
  private killed = false;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly launch: Launch,
  ) {
    const strangers = existingProcesses();
    const [program, ...words] = launch.command;
    this.child = spawn(program, words, {
      env: { ...process.env, ...launch.env },
      detached: process.platform !== "win32",
      stdio: ["ignore", launch.echo ? "pipe" : "ignore", "pipe", ...(launch.channel ? (["ipc"] as const) : [])],
      serialization: "advanced",
      windowsHide: true,
    });
    if (this.child.pid !== undefined) {
      sandbox.watch(this.child.pid);
      this.tree = new ProcessTree(this.child.pid, strangers);
    }
    this.child.stdout?.setEncoding("utf8").on("data", (text: string) => this.echo(text));
    this.child.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.errorOutput = (this.errorOutput + text).slice(-KEPT_OUTPUT);
      this.echo(text);
    });
    this.ended = this.awaitEnd(program);
  }

  /** Waits for `work`, unless the process passes a limit first: then it is killed, with all that it started. */
  async within<T>(deadline: Deadline | undefined, work: Promise<T>): Promise<T> {
    const { maxBytes = Number.POSITIVE_INFINITY } = this.launch;
    const timers: NodeJS.Timeout[] = [];
    const breach = new Promise<never>((_, reject) => {
      const poll = (): void => {
        if ((this.tree?.residentBytes() ?? 0) > maxBytes) reject(memoryFailure(maxBytes));
      };
      timers.push(setInterval(poll, POLL_MILLISECONDS));
      if (deadline === undefined) return;
      // An answer that arrived while this process was busy or suspended is read first.
      const expire = (): unknown => setImmediate(() => reject(timeoutFailure(deadline.stated)));
      timers.push(setTimeout(expire, Math.min(1000 * deadline.seconds, 0x7fff_ffff)));
    });
    try {
      return await Promise.race([work, breach]);
    } catch (error) {
      await this.stop();
      throw error;
    } finally {
      for (const timer of timers) clearTimeout(timer);
    }
  }

  async stop(): Promise<void> {
    this.kill();
    await this.ended;
  }

  private kill(): void {
    if (this.killed || this.child.pid === undefined) return;
    this.killed = true;
    this.tree?.kill();
    this.sandbox.forget(this.child.pid);
  }

  private echo(text: string): void {
    if (this.launch.echo && this.echoed < MAX_ECHO) process.stderr.write(text);
    this.echoed += text.length;
  }

  private async awaitEnd(program: string): Promise<Error | undefined> {
    const drained = new Promise((resolve) => this.child.once("close", resolve));
    const end = await new Promise<NodeJS.ErrnoException | number | string>((resolve) => {
      this.child.on("error", (error) => this.child.pid === undefined && resolve(error));
      this.child.once("exit", (code, signal) => resolve(code ?? String(signal)));
    });
    if (end instanceof Error) return new CellFailure("error", `could not start ${program} (${end.code})`);
    this.kill();
    // A process that escaped the tree could hold the pipes open for ever.
    await Promise.race([drained, sleep(200, undefined, { ref: false })]);
    this.child.stdout?.destroy();
    this.child.stderr?.destroy();
    return end === 0 ? undefined : this.explain(end);
  }

  private explain(end: number | string): Error {
    const output = this.errorOutput.replaceAll(this.sandbox.folder, "").replace(/[\\/]item\d+/g, "…");
    // A full disk is no fault of the cell's, so it ends the run, and `--resume` tries the cell again.
    if (/No space left on device/i.test(output) && this.sandbox.isFull()) {
      return new InputError("the disk is full", { file: this.sandbox.folder });
    }
    if (OUT_OF_MEMORY.test(output)) return new CellFailure("out-of-memory", "was refused the memory that it asked for");
    const how = typeof end === "number" ? `exited with code ${end}` : `was killed by ${end}`;
    const lines = output.split("\n").filter((line) => line.trim() !== "");
    const lastWords = lines.findLast((line) => /^\S*error\b/i.test(line)) ?? lines.at(-1);
    return new CellFailure("error", lastWords === undefined ? how : `${how}: ${lastWords}`);
  }
}
