/** Parses the command line and runs the command. */
import yargs from "yargs";
import { packageVersion } from "../harness/store/provenance.js";
import { InputError } from "../problems/input-error.js";
import { benchCommand } from "./commands/bench.js";
import { checkDerivativesCommand } from "./commands/check-derivatives.js";
import { checkStrategyCommand } from "./commands/check-strategy.js";
import { compareCommand } from "./commands/compare.js";
import { exportCommand } from "./commands/export.js";
import { listCommand } from "./commands/list.js";
import { mergeCommand } from "./commands/merge.js";
import { reportCommand } from "./commands/report.js";
import { slurmCommand } from "./commands/slurm.js";
import { solveCommand } from "./commands/solve.js";
import { stepCommand } from "./commands/step.js";
import { verifyCommand } from "./commands/verify.js";
import { booleanValues } from "./flags.js";
import { refuseFlagsKeptByNpm } from "./npm-flags.js";

export async function runCommand(words: readonly string[]): Promise<void> {
  if (words.includes("-AMPL")) {
    const { solveForAmpl } = await import("./ampl.js");
    return solveForAmpl(words.filter((word) => word !== "-AMPL"));
  }
  const parser = yargs(words);
  // The declarations of yargs leave out its list of the current command's options.
  const options = () => (parser as unknown as { getOptions(): { boolean: string[]; key: object } }).getOptions();
  await parser
    .scriptName("slackbench")
    .usage("$0 COMMAND\n\nBenchmarks of the linear algebra in augmented Lagrangian methods with slack variables.")
    .locale("en")
    .parserConfiguration({ "dot-notation": false, "parse-positional-numbers": false })
    .middleware(() => refuseFlagsKeptByNpm(Object.keys(options().key), words), true)
    .middleware((argv) => void Object.assign(argv, booleanValues(words, options().boolean)))
    .command(benchCommand)
    .command(reportCommand)
    .command(verifyCommand)
    .command(compareCommand)
    .command(mergeCommand)
    .command(slurmCommand)
    .command(stepCommand)
    .command(exportCommand)
    .command(solveCommand)
    .command(checkDerivativesCommand)
    .command(checkStrategyCommand)
    .command(listCommand)
    .example("$0 bench --family=semi-infinite", "compare the strategies and write a report")
    .example("$0 bench --help", "the options and examples of one command")
    .example("$0 model.nl -AMPL timeout=60", "act as a solver for AMPL, Pyomo or JuMP, and write model.sol")
    .demandCommand(1, "name a command")
    .recommendCommands()
    .strict()
    .version(packageVersion())
    .alias("version", "v")
    .alias("help", "h")
    .wrap(Math.min(120, process.stdout.columns ?? 120))
    .fail((message, error) => {
      if (error && error.name !== "YError") throw error;
      throw new InputError(error ? message : `${message} (see slackbench --help)`);
    })
    .parseAsync();
}
