/** `slackbench STUB -AMPL`: the solver as AMPL, Pyomo and JuMP call one. It reads STUB.nl and writes STUB.sol. */
import { existsSync } from "node:fs";
import { packageVersion } from "../harness/store/provenance.js";
import { writeWholeFile } from "../problems/files/write-whole.js";
import { hasNlExtension, stubOf } from "../problems/formats/nl/names.js";
import { openNl, readContent, warningsOf } from "../problems/formats/nl/parse.js";
import { formatSolution } from "../problems/formats/nl/solution.js";
import { InputError } from "../problems/input-error.js";
import type { SolveStatus } from "../solver/result.js";
import { amplOptions, OPTIONS_VARIABLE } from "./ampl-options.js";
import { solveAsAsked } from "./solve-flags.js";
import { summary } from "./solve-output.js";

/** AMPL goes by the hundreds: solved, infeasible, unbounded, stopped by a limit, and failed. */
const CODES: Readonly<Record<SolveStatus, number>> = {
  optimal: 0,
  infeasible: 200,
  unbounded: 300,
  "iteration-limit": 400,
  "time-limit": 401,
  stalled: 500,
  "evaluation-error": 501,
};

/** `words` are the stub and the options. The exit code is 0 whatever the status, or the caller would not read it. */
export async function solveForAmpl([stub, ...words]: readonly string[]): Promise<void> {
  if (stub === undefined) throw new InputError("name the model first: slackbench STUB -AMPL [key=value…]");
  const options = amplOptions(process.env[OPTIONS_VARIABLE] ?? "", words);
  const file = hasNlExtension(stub) && !existsSync(`${stub}.nl`) ? stub : `${stub}.nl`;
  const { header } = openNl(readContent(file), file);
  await solveAsAsked({ ...options, problem: file }, (result) => {
    const { status, reason, objective, x, multipliers } = result;
    const outcome = `slackbench ${packageVersion()}: ${status}, ${reason ?? `objective ${objective.toPrecision(10)}`}`;
    // Pyomo shows the message, but not stderr.
    const message = [outcome, ...warningsOf(header)];
    const duals = multipliers.map((multiplier) => -multiplier);
    writeWholeFile(`${stubOf(file)}.sol`, formatSolution(header, { message, code: CODES[status], x, duals }));
    console.log(summary(result));
  });
}
