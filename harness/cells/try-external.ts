/** A program on the external protocol. Its clock is its own; its limits are ours. */
import { mkdirSync, rmSync } from "node:fs";
import { median } from "simple-statistics";
import { accessing } from "../../problems/files/system-errors.js";
import { InputError } from "../../problems/input-error.js";
import type { ExternalStrategy } from "../../strategies/contract.js";
import {
  type ExternalReport,
  type ExternalResult,
  readExternalResult,
} from "../../strategies/peers/external-result.js";
import { whileAwake } from "../isolation/awake-clock.js";
import { CellFailure } from "../isolation/cell-failure.js";
import { type Deadline, type Launch, Supervised } from "../isolation/supervised.js";
import { clock } from "../timing/clock.js";
import { type OpenRound, roundDeadline, type Slice } from "../timing/contender.js";
import { meanCall } from "../timing/estimate.js";
import { reportedSlices } from "../timing/reported.js";
import { repeatCheck } from "./repeat-check.js";
import type { CellSite, Trial } from "./site.js";

/** What a round's repetitions should add up to. The first half of them are its warm-up. */
const ROUND_SECONDS = 0.1;
const MAX_REPETITIONS = 10_000;

export async function tryExternal(site: CellSite, strategy: ExternalStrategy): Promise<Trial> {
  const located = strategy.locate();
  if ("skip" in located) throw new CellFailure("skipped", located.skip);
  const { timeout } = site.settings;
  await site.instance.folder();
  const first = await invoke(site, { ...located, echo: true }, 1, { seconds: timeout, stated: timeout });
  const deadline = roundDeadline(timeout, first.seconds);
  const firstSeconds = median([...first.times]);
  const check = repeatCheck(site, first.result);

  // The first repetition of a language with a JIT can take a thousand times the rest, so each round learns from the last.
  let expected = firstSeconds;
  let last = first;
  const round: OpenRound = {
    async turn(): Promise<Slice[]> {
      const repetitions = Math.max(2, Math.min(MAX_REPETITIONS, Math.ceil(ROUND_SECONDS / expected)));
      last = await invoke(site, located, repetitions, deadline);
      return reportedSlices(last);
    },
    async close() {
      await check(last.result);
      const typical = median(last.times.slice(Math.floor(last.times.length / 2)));
      expected = meanCall(reportedSlices(last));
      const phases = Object.entries(last.phases).filter(([, spent]) => spent !== undefined);
      return Object.fromEntries(phases.map(([name, spent]) => [name, spent / (typical || expected)]));
    },
  };
  const memoryBytes = first.memoryBytes === undefined ? undefined : Math.round(first.memoryBytes);
  const contender = { firstSeconds, bytes: 0, external: strategy.id, open: async () => round };
  return { result: first.result, memoryBytes, contender };
}

/** `seconds` is the whole life of the program. */
async function invoke(
  site: CellSite,
  launch: Launch,
  repetitions: number,
  deadline: Deadline,
): Promise<ExternalReport & { seconds: number }> {
  const { sandbox, settings, instance } = site;
  const resultFolder = sandbox.newPath();
  const command = [...launch.command, await instance.folder(), resultFolder, String(repetitions)];
  const removeResult = (): void => rmSync(resultFolder, { recursive: true, force: true });
  const run = async (): Promise<{ failure?: Error; seconds: number }> => {
    removeResult();
    accessing(resultFolder, () => mkdirSync(resultFolder));
    const start = clock();
    const program = new Supervised(sandbox, { ...launch, command, maxBytes: settings.maxBytes });
    const failure = await program.within(deadline, program.ended).catch((error: Error) => error);
    return { failure, seconds: clock() - start };
  };
  try {
    const { failure, seconds } = await whileAwake(run);
    const intact = await instance.folderIsIntact();
    if (failure !== undefined) throw failure;
    if (!intact) throw new CellFailure("error", "changed its input (the system folder)");
    const report = readReport(resultFolder);
    if ("skip" in report) throw new CellFailure("skipped", report.skip);
    return { ...report, seconds };
  } finally {
    removeResult();
  }
}

function readReport(folder: string): ExternalResult {
  try {
    return readExternalResult(folder);
  } catch (error) {
    throw error instanceof InputError ? new CellFailure("error", error.message) : error;
  }
}
