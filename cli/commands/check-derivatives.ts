import type { CommandModule } from "yargs";
import { numberFlag } from "../flags.js";

interface Arguments {
  problem: string;
  size?: number;
  json?: boolean;
}

export const checkDerivativesCommand: CommandModule<object, Arguments> = {
  command: "check-derivatives <problem>",
  describe: "Compare a problem's derivatives with finite differences",
  builder: (yargs) =>
    yargs
      .positional("problem", {
        type: "string",
        demandOption: true,
        describe: "A .ts or .js module, or a built-in name",
      })
      .option("size", numberFlag("size", "The problem's size"))
      .option("json", { type: "boolean", describe: "Print one JSON object" })
      .example("$0 check-derivatives my-problem.ts", "exit 1 and name the entry if a derivative is wrong"),
  async handler({ problem: name, size, json }) {
    const { loadProblem } = await import("../../problems/optimisation/load.js");
    const { checkDerivatives } = await import("../../problems/optimisation/check-derivatives.js");
    const problem = await loadProblem(name, { size });
    const checks = checkDerivatives(problem);
    const ok = checks.every((check) => check.ok);
    if (!ok) process.exitCode = 1;
    if (json) return console.log(JSON.stringify({ problem: problem.name, ok, checks }));
    if (checks.length === 0) console.log(`${problem.name} is an LP or a QP: it has no derivatives of its own to check`);
    for (const { derivative, ok, error, row, column, given, estimate } of checks) {
      const entry = derivative === "objective.gradient" ? column : `(${row}, ${column})`;
      const verdict = ok
        ? `ok, largest relative error ${error.toExponential(1)}`
        : `WRONG: entry ${entry} is ${given.toPrecision(8)}, and differences give ${estimate.toPrecision(8)}`;
      console.log(`${derivative.padEnd(21)} ${verdict}`);
    }
  },
};
