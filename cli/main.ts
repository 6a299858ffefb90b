#!/usr/bin/env node
import yargs from "yargs";
import { hideBin } from "yargs/helpers";
import { packageVersion } from "../harness/provenance.js";
import { CapacityError } from "../linalg/capacity-error.js";
import { InputError } from "../problems/input-error.js";

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await yargs(hideBin(process.argv))
    .scriptName("slackbench")
    .usage("$0 COMMAND\n\nBenchmarks of the linear algebra in augmented Lagrangian methods with slack variables.")
    .locale("en")
    .parserConfiguration({ "dot-notation": false, "parse-positional-numbers": false })
    .example("$0 bench --family=semi-infinite", "compare the strategies and write a report")
    .example("$0 bench --help", "the options and examples of one command")
    .demandCommand(1, "name a command")
    .recommendCommands()
    .strict()
    .version(packageVersion())
    .alias("help", "h")
    .wrap(Math.min(120, process.stdout.columns ?? 120))
    .fail((message, error) => {
      if (error && error.name !== "YError") throw error;
      throw new InputError(error ? message : `${message} (see slackbench --help)`);
    })
    .parseAsync();
} catch (error) {
  if (!(error instanceof InputError || error instanceof CapacityError)) throw error;
  console.error(`slackbench: ${error.message}`);
  process.exitCode = 2;
}
