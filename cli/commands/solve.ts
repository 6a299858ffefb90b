import type { CommandModule } from "yargs";
import { PROBLEM_POSITIONAL } from "../problem-flags.js";
import { SOLVE_FLAGS, type SolveArguments, solveAsAsked } from "../solve-flags.js";
import { summary, toJson } from "../solve-output.js";

export const solveCommand: CommandModule<object, SolveArguments & { json?: boolean }> = {
  command: "solve <problem>",
  describe: "Solve an optimisation problem by the augmented Lagrangian method",
  builder: (yargs) =>
    yargs
      .positional("problem", PROBLEM_POSITIONAL)
      .options(SOLVE_FLAGS)
      .option("json", { type: "boolean", describe: "Print one JSON object, with x and the multipliers" })
      .example("$0 solve FIR --size=10000", "a built-in problem")
      .example("$0 solve OET2.SIF --param=M=5000 --solution=oet2.csv", "a CUTEst problem, with its solution as CSV")
      .example("$0 solve afiro.mps.gz --mode=slacks --strategy=naive-full", "the method that the note criticises"),
  handler: (argv) =>
    solveAsAsked(argv, (result) => {
      if (result.status !== "optimal") process.exitCode = 1;
      console.log(argv.json ? JSON.stringify(toJson(result)) : summary(result));
    }),
};
