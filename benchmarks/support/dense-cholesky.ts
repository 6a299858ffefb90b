/** Our dense factorization beside OpenBLAS's dpotrf. */
import { execFileSync } from "node:child_process";
import { ratioOfTimes } from "../../harness/timing/ratio.js";
import { reportedSlices } from "../../harness/timing/reported.js";
import { keepAllocated } from "../../harness/workers/keep-allocated.js";
import { analyze, Factor } from "../../linalg/direct/ldl.js";
import { fromDense } from "../../linalg/storage/sparse.js";
import { residentMatrix } from "../../linalg/storage/workspace.js";
import { CHOLMOD } from "../../strategies/peers/cholmod.js";
import type { ExternalReport } from "../../strategies/peers/external-result.js";
import { locateDriver } from "../../strategies/peers/native-peer.js";
import { figure, milliseconds, printTable } from "./tables.js";
import { callContender, timeContenders } from "./timer.js";

const ORDER = 1000;

function runOpenBlas(): Pick<ExternalReport, "times" | "probes"> {
  const driver = locateDriver(CHOLMOD, "dpotrf", String(ORDER), "12");
  if ("skip" in driver) throw new Error(driver.skip);
  const [program, ...words] = driver.command;
  return JSON.parse(execFileSync(program, words, { env: { ...process.env, ...driver.env }, encoding: "utf8" }));
}

/** The matrix is the driver's. Our time includes loading it from sparse rows. */
export async function denseCholesky(rounds: number): Promise<void> {
  const dense = Array.from({ length: ORDER }, (_, i) => new Float64Array(ORDER).map((_, j) => Math.min(i, j) + 1));
  const kept = keepAllocated(() => new Factor(analyze(residentMatrix(fromDense(dense, { lower: true })))));
  const factor = (): void => {
    if (!kept.result.factor()) throw new Error("the matrix is not positive definite");
  };
  const round = { turn: async () => reportedSlices(runOpenBlas()), close: async () => ({}) };
  const openBlas = { label: "dpotrf", firstSeconds: 0, bytes: 0, external: "dpotrf", open: async () => round };
  const [ours, theirs] = (await timeContenders([callContender("ours", factor), openBlas], rounds)).map(
    ({ timing }) => timing,
  );
  kept.release();
  const ratio = ratioOfTimes(ours, theirs)?.ratio ?? Number.NaN;
  printTable(
    "Dense Cholesky",
    ["order", "ours (ms)", "OpenBLAS (ms)", "ratio"],
    [[figure(ORDER), milliseconds(ours.time_s), milliseconds(theirs.time_s), figure(ratio)]],
  );
}
