/** The process in which one strategy meets one system at a time: to be checked, or for a round of timing. */
import { nonzeros, type SymmetricMatrix } from "../../linalg/storage/sparse.js";
import { bytes, measureWorkspace, withWorkspace } from "../../linalg/storage/workspace.js";
import type { NewtonSystem } from "../../problems/newton-system.js";
import { contextFor, preparedStep } from "../../strategies/compute-step.js";
import type { Observer, Prediction, StepResult, Strategy } from "../../strategies/contract.js";
import { traitsOf } from "../../strategies/traits.js";
import { ContractError, checkedResult } from "../grading/checked-result.js";
import { serve } from "../isolation/serve.js";
import { changedPart, loadSystemFile } from "../isolation/system-file.js";
import { clock } from "../timing/clock.js";
import type { Slice } from "../timing/contender.js";
import { SELF_WARMING_SECONDS } from "../timing/warm-up.js";
import { keepAllocated } from "./keep-allocated.js";
import { loadStrategy, type StrategySource } from "./load-strategy.js";
import { createStepTimer, type StepTimer } from "./time-step.js";

export interface CheckedStep {
  readonly result: StepResult;
  readonly seconds: number;
  readonly workspaceBytes: number;
  readonly heapBytes: number;
  /** Whether the strategy would show its reduced matrix to an observer. */
  readonly showsMatrix: boolean;
}

let loaded: string;
let strategy: Strategy;
let step: Strategy["step"];
let timer: StepTimer;
let system: NewtonSystem;
let systemFile: string;

const handlers = {
  async open({ source, file }: { source: StrategySource; file: string }): Promise<void> {
    if (JSON.stringify(source) !== loaded) {
      strategy = await loadStrategy(source);
      [loaded, step, timer] = [JSON.stringify(source), strategy.step.bind(strategy), createStepTimer(strategy)];
    }
    [system, systemFile] = [loadSystemFile(file), file];
  },

  assess(): { skip?: string; prediction?: Prediction } {
    const options = strategy.options ?? {};
    const skip = withWorkspace(() => strategy.skip?.(system, options));
    if (skip) return { skip: String(skip) };
    const prediction = withWorkspace(() => strategy.predict?.(system, options));
    return { prediction: prediction && { flops: Number(prediction.flops), bytes: Number(prediction.bytes) } };
  },

  /** Gives the bytes that the strategy holds for its step to start from. */
  async prepare({ countHeap }: { countHeap: boolean }): Promise<number> {
    // Then one function serves every system, and the JIT keeps what it has compiled around it.
    if ((traitsOf(strategy).reuse ?? "none") === "none") return 0;
    const liveHeap = countHeap ? (await import("./heap-peak.js")).liveHeap : () => 0;
    const before = liveHeap();
    // The next system to be loaded releases it.
    const held = keepAllocated(() => preparedStep(strategy, system));
    step = held.result;
    return held.bytes + Math.max(0, liveHeap() - before);
  },

  /** One call with no observer at work, whose time and memory are therefore the strategy's own. */
  async step({ countHeap }: { countHeap: boolean }): Promise<CheckedStep> {
    let showsMatrix = false;
    const observe: Observer = {
      get reducedMatrix(): undefined {
        showsMatrix = true;
        return undefined;
      },
    };
    const context = contextFor(strategy, { observe });
    const measure = countHeap
      ? (await import("./heap-peak.js")).measureHeap
      : <T>(work: () => T) => ({ result: work(), peakBytes: 0 });
    const { result, peakBytes } = measureWorkspace(() => {
      const { result: timed, peakBytes: heapBytes } = measure(() => {
        const start = clock();
        return { returned: step(system, context), seconds: clock() - start };
      });
      return { result: checkedResult(timed.returned), seconds: timed.seconds, heapBytes };
    });
    return { ...result, workspaceBytes: peakBytes, showsMatrix };
  },

  reducedMatrix(): SymmetricMatrix | undefined {
    let seen: SymmetricMatrix | undefined;
    const reducedMatrix = (matrix: SymmetricMatrix): void => {
      seen = {
        rows: matrix.rows,
        columns: matrix.columns,
        start: new Int32Array(matrix.start),
        index: new Int32Array(matrix.index.subarray(0, nonzeros(matrix))),
        value: new Float64Array(matrix.value.subarray(0, nonzeros(matrix))),
      };
    };
    withWorkspace(() => step(system, contextFor(strategy, { observe: { reducedMatrix } })));
    return seen;
  },

  requireUnchanged(): void {
    const part = changedPart(systemFile, system);
    if (part !== undefined) throw new ContractError(`changed its input (${part})`);
  },

  warmUp({
    seconds,
    workspaceBytes,
    family,
  }: Pick<CheckedStep, "seconds" | "workspaceBytes"> & { family: string }): void {
    // With no warm-up call, the operating system would hand out the workspace page by page on the strategy's time.
    if (seconds >= SELF_WARMING_SECONDS) withWorkspace(() => bytes(workspaceBytes).fill(1));
    timer.warmUp({ system, step, family, seconds });
  },

  turn: (): Slice[] => timer.turn(),

  closeRound: (): ReturnType<StepTimer["close"]> => timer.close(),
};

export type StepWorkerApi = typeof handlers;
serve(handlers);
