/** The parent's side of a worker: typed calls into one of the programs in harness/workers/. */
import { BOUNDS_CHECK_FLAG, NEEDS_BOUNDS_CHECKS } from "../../linalg/storage/address-space.js";
import { MachineFault } from "../../problems/files/system-errors.js";
import { InputError } from "../../problems/input-error.js";
import { CellFailure, oneLine } from "./cell-failure.js";
import { faultOfErrno } from "./machine-fault.js";
import type { Keepable } from "./pool.js";
import { programFile, type Sandbox } from "./sandbox.js";
import type { Handlers, Reply, Request } from "./serve.js";
import { type Deadline, memoryFailure, Supervised } from "./supervised.js";

export interface WorkerOptions {
  readonly nodeFlags?: readonly string[];
  readonly maxBytes?: number;
  readonly echo?: boolean;
  /** Whether an `InputError` in the worker ends the run. Otherwise it is one more way for a cell to fail. */
  readonly readsInput?: boolean;
}

export class Worker<Api extends Handlers> implements Keepable {
  ownBytes = 0;
  private readonly process: Supervised;
  private death?: Error;
  private fail?: (cause: Error) => void;

  constructor(
    private readonly sandbox: Sandbox,
    program: string,
    private readonly options: WorkerOptions = {},
  ) {
    const { nodeFlags = [], maxBytes, echo } = options;
    const heap = maxBytes === undefined ? [] : [`--max-old-space-size=${Math.ceil(maxBytes / 1e6)}`];
    const bounds = NEEDS_BOUNDS_CHECKS ? [BOUNDS_CHECK_FLAG] : [];
    // Without Liftoff the kernels are optimised from their first call.
    const flags = ["--no-liftoff", ...bounds, ...heap, ...nodeFlags];
    const command = [process.execPath, ...flags, programFile(`workers/${program}`)];
    this.process = new Supervised(sandbox, { command, channel: true, maxBytes, echo });
    this.process.ended.then((cause) => {
      this.death = cause ?? new CellFailure("error", "exited with code 0");
      this.fail?.(this.death);
      this.ownBytes = Number.POSITIVE_INFINITY;
    });
  }

  /** Throws a `CellFailure` if the worker throws, ends or passes a limit; it is then stopped. */
  call<Method extends keyof Api & string>(
    method: Method,
    input: Parameters<Api[Method]>[0],
    deadline?: Deadline,
  ): Promise<Awaited<ReturnType<Api[Method]>>> {
    const { child } = this.process;
    const answer = new Promise<Reply>((resolve, reject) => {
      this.fail = reject;
      if (this.death !== undefined) reject(this.death);
      child?.removeAllListeners("message").on("message", (reply: Reply) => reply?.replyTo === method && resolve(reply));
    }).then((reply) => this.unwrap(reply));
    // If the message cannot be sent, the process has ended, and its end fails the call.
    child?.send({ method, input } satisfies Request, () => undefined);
    return this.process.within(deadline, answer as Promise<Awaited<ReturnType<Api[Method]>>>);
  }

  /** Runs `work`, then stops the worker. */
  async use<T>(work: (worker: this) => Promise<T>): Promise<T> {
    try {
      return await work(this);
    } finally {
      await this.stop();
    }
  }

  stop(): Promise<void> {
    return this.process.stop();
  }

  private unwrap(reply: Reply): unknown {
    const { maxBytes, readsInput } = this.options;
    this.ownBytes = Math.max(this.ownBytes, reply.ownBytes);
    // The worker's own high-water mark catches a peak that fell between two polls.
    if (maxBytes !== undefined && reply.peakBytes > maxBytes) throw memoryFailure(maxBytes);
    if ("value" in reply) return reply.value;
    const { name, message, errno, origin, ...where } = reply.error;
    const diskFault = faultOfErrno(errno, origin);
    // The scratch folder may share a full disk with a file of the user's, which is then the one to name.
    if (diskFault && where.file?.startsWith(this.sandbox.folder) === false) {
      throw Object.assign(new MachineFault(message), where);
    }
    const fault = this.sandbox.fault() ?? diskFault;
    if (fault !== undefined) throw fault;
    if (name === "InputError" && readsInput) throw Object.assign(new InputError(message), where);
    if (name === "CapacityError" || name === "Refusal") throw new CellFailure("skipped", message);
    if (name === "ContractError") throw new CellFailure("error", message);
    if (name === "RangeError" && /allocation failed|Unable to grow|could not allocate/i.test(message)) {
      throw new CellFailure("out-of-memory", message);
    }
    throw new CellFailure(
      "error",
      `threw ${name}: ${oneLine(message, 300)}${origin === undefined ? "" : ` (at ${origin})`}`,
      origin,
    );
  }
}
