/** A child process whose time and memory are limited from outside. */
import { type ChildProcess, spawn } from "node:child_process";
import { constants } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { gigabytes } from "../../linalg/storage/capacity-error.js";
import { awakeSeconds, staysAwake } from "./awake-clock.js";
import { CellFailure } from "./cell-failure.js";
import { faultOfEnd, faultOfStart } from "./machine-fault.js";
import { watchMemory } from "./memory-watch.js";
import { ProcessTree } from "./process-tree.js";
import { existingProcesses } from "./processes.js";
import type { Sandbox } from "./sandbox.js";

const KEPT_OUTPUT = 4000;
const MAX_ECHO = 100_000;
const OUT_OF_MEMORY = /out of memory|OutOfMemory|MemoryError|bad_alloc|allocation failed|Cannot allocate memory/i;

/** A scheduler that ends a job signals its processes one by one. Ours may be the last, and gets this long to arrive. */
const JOB_END = { signals: ["SIGHUP", "SIGINT", "SIGTERM", "SIGKILL"], milliseconds: 500 } as const;

export interface Launch {
  readonly command: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** Whether to open a message channel; only for a Node program. */
  readonly channel?: boolean;
  /** Whether what it prints is passed on to our stderr. */
  readonly echo?: boolean;
  readonly maxBytes?: number;
}

/** `seconds` are enforced, less any spent suspended. `stated` is the user's limit, from which they were derived. */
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
  /** Absent if it could not be started. */
  readonly child?: ChildProcess;
  /** Settles when the process has ended: with nothing if it exited with 0, else with the cause. */
  readonly ended: Promise<Error | undefined>;
  private readonly tree?: ProcessTree;
  private errorOutput = "";
  private echoed = 0;
  private killing?: Promise<void>;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly launch: Launch,
  ) {
    const strangers = existingProcesses();
    const started = staysAwake(() => start(launch));
    if (started instanceof Promise) {
      const [program] = launch.command;
      this.ended = started.then(
        (error) => faultOfStart(error) ?? new CellFailure("error", `could not start ${program} (${error.code})`),
      );
      return;
    }
    this.child = started;
    sandbox.watch(started.pid);
    this.tree = new ProcessTree(started.pid, strangers);
    started.stdout?.setEncoding("utf8").on("data", (text: string) => this.echo(text));
    started.stderr?.setEncoding("utf8").on("data", (text: string) => {
      this.errorOutput = (this.errorOutput + text).slice(-KEPT_OUTPUT);
      this.echo(text);
    });
    this.ended = this.awaitEnd(started);
  }

  /** Waits for `work`, unless the process passes a limit first: then it is killed, with all that it started. */
  async within<T>(deadline: Deadline | undefined, work: Promise<T>): Promise<T> {
    const { maxBytes = Number.POSITIVE_INFINITY } = this.launch;
    const end = awakeSeconds() + (deadline?.seconds ?? 0);
    let alarm: NodeJS.Timeout | undefined;
    let stopWatching: (() => void) | undefined;
    const breach = new Promise<never>((_, reject) => {
      stopWatching = this.tree && watchMemory(this.tree, maxBytes, () => reject(memoryFailure(maxBytes)), reject);
      if (deadline === undefined) return;
      const check = (): void => {
        const left = end - awakeSeconds();
        if (left > 0) alarm = setTimeout(check, Math.min(1000 * left, 0x7fff_ffff));
        // An answer that has arrived is read first, and a process that has ended is not late.
        else setImmediate(() => this.killing || reject(timeoutFailure(deadline.stated)));
      };
      check();
    });
    try {
      return await Promise.race([work, breach]);
    } catch (error) {
      await this.stop();
      throw error;
    } finally {
      stopWatching?.();
      clearTimeout(alarm);
    }
  }

  async stop(): Promise<void> {
    await this.kill();
    await this.ended;
  }

  private kill(): Promise<void> {
    this.killing ??= this.killOnce();
    return this.killing;
  }

  private async killOnce(): Promise<void> {
    const { child } = this;
    if (child?.pid === undefined) return;
    // Windows finds a tree through its root, and soon gives the id of one that has ended to another process.
    if (process.platform !== "win32" || (child.exitCode ?? child.signalCode) === null) await this.tree?.kill();
    child.kill("SIGKILL");
    this.sandbox.forget(child.pid);
  }

  private echo(text: string): void {
    if (this.launch.echo && this.echoed < MAX_ECHO) process.stderr.write(text);
    this.echoed += text.length;
  }

  private async awaitEnd(child: ChildProcess): Promise<Error | undefined> {
    const drained = new Promise((resolve) => child.once("close", resolve));
    const end = await new Promise<number | string>((resolve) => {
      child.once("exit", (code, signal) => resolve(code ?? String(signal)));
    });
    const byUs = this.killing !== undefined;
    await this.kill();
    // A process that escaped the tree could hold the pipes open for ever.
    await Promise.race([drained, sleep(200, undefined, { ref: false })]);
    child.stdout?.destroy();
    child.stderr?.destroy();
    if (!byUs && JOB_END.signals.some((name) => end === name || end === 128 + constants.signals[name])) {
      await sleep(JOB_END.milliseconds);
    }
    // A program need not notice that its result was cut short, so the disk is tried even after a success.
    const fault = byUs ? undefined : this.sandbox.fault();
    return fault ?? (end === 0 ? undefined : (faultOfEnd(end, this.errorOutput) ?? this.explain(end)));
  }

  private explain(end: number | string): CellFailure {
    const output = this.errorOutput.replaceAll(this.sandbox.folder, "").replace(/[\\/]item\d+/g, "…");
    if (OUT_OF_MEMORY.test(output)) return new CellFailure("out-of-memory", "was refused the memory that it asked for");
    const how = typeof end === "number" ? `exited with code ${end}` : `was killed by ${end}`;
    const lines = output.split("\n").filter((line) => line.trim() !== "");
    const lastWords = lines.findLast((line) => /^\S*error\b/i.test(line)) ?? lines.at(-1);
    return new CellFailure("error", lastWords === undefined ? how : `${how}: ${lastWords}`);
  }
}

/** The running process, or else why there is none: `spawn` throws some causes at once, and emits the others later. */
function start(launch: Launch): (ChildProcess & { pid: number }) | Promise<NodeJS.ErrnoException> {
  const [program, ...words] = launch.command;
  try {
    const child = spawn(program, words, {
      env: { ...process.env, ...launch.env },
      detached: process.platform !== "win32",
      stdio: ["ignore", launch.echo ? "pipe" : "ignore", "pipe", ...(launch.channel ? (["ipc"] as const) : [])],
      serialization: "advanced",
      windowsHide: true,
    });
    const failure = new Promise<NodeJS.ErrnoException>((resolve) => child.on("error", resolve));
    return child.pid === undefined ? failure : (child as ChildProcess & { pid: number });
  } catch (error) {
    return Promise.resolve(error as NodeJS.ErrnoException);
  }
}
