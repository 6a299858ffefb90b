import { basename } from "node:path";
import { MachineFault } from "../../problems/files/system-errors.js";
import { InputError } from "../../problems/input-error.js";
import { isModuleFile } from "../../problems/load-module.js";
import { CellFailure } from "../isolation/cell-failure.js";
import type { Sandbox } from "../isolation/sandbox.js";
import type { Deadline } from "../isolation/supervised.js";
import { Worker } from "../isolation/worker.js";
import type { InstanceWorkerApi as Api } from "../workers/instance-worker.js";

type Method = Extract<keyof Api, `describe${string}`>;

export interface InspectionSite {
  readonly sandbox: Sandbox;
  readonly timeout: number;
}

/** For starting a process and loading a user's module or problem, which a short `--timeout` must not cut off. */
export function startUpDeadline(timeout: number): Deadline {
  return { seconds: timeout + 10, stated: timeout };
}

/** Reads users' files in a child process, which serves one file after another. A module, or a file that fails, has one to itself. */
export class Inspector {
  private worker?: Worker<Api>;

  private constructor(private readonly site: InspectionSite) {}

  static async with<T>(site: InspectionSite, work: (inspector: Inspector) => Promise<T>): Promise<T> {
    const inspector = new Inspector(site);
    try {
      return await work(inspector);
    } finally {
      await inspector.stop();
    }
  }

  /** Any failure is an `InputError`. One that the file's reader did not throw has a `CellFailure` as its cause. */
  async inspect<M extends Method>(
    file: string,
    method: M,
    input: Parameters<Api[M]>[0],
  ): Promise<Awaited<ReturnType<Api[M]>>> {
    const { sandbox, timeout } = this.site;
    if (isModuleFile(file)) await this.stop();
    this.worker ??= new Worker<Api>(sandbox, "instance-worker", { readsInput: true, echo: true });
    try {
      return await this.worker.call(method, input, method === "describeSystem" ? undefined : startUpDeadline(timeout));
    } catch (error) {
      await this.stop();
      if (!(error instanceof CellFailure)) throw error;
      throw Object.assign(new InputError(`could not be loaded: ${error.message}`, { file }), { cause: error });
    } finally {
      if (isModuleFile(file)) await this.stop();
    }
  }

  private async stop(): Promise<void> {
    await this.worker?.stop();
    this.worker = undefined;
  }
}

/** Reads one file, in a process of its own. */
export function inspectInput<M extends Method>(
  site: InspectionSite,
  file: string,
  method: M,
  input: Parameters<Api[M]>[0],
): Promise<Awaited<ReturnType<Api[M]>>> {
  return Inspector.with(site, (inspector) => inspector.inspect(file, method, input));
}

export function isFaultOfInput(error: unknown): error is InputError {
  return error instanceof InputError && !(error instanceof MachineFault);
}

/** What the cells of an unreadable input are given. It names no folder, so that it is the same on every machine. */
export function unreadable(error: unknown, path: string): CellFailure {
  if (!isFaultOfInput(error)) throw error;
  const status = error.cause instanceof CellFailure ? error.cause.status : "error";
  const { file = path, message } = error;
  return Object.assign(new CellFailure(status, message.replace(file, basename(file))), { cause: error });
}
