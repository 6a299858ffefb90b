import type { CommandModule } from "yargs";
import { textFlag } from "../flags.js";
import { withProgress } from "../terminal.js";

export const reportCommand: CommandModule<object, { run: string; versus?: string }> = {
  command: "report <run>",
  describe: "Write a run's report again, from its stored results",
  builder: (yargs) =>
    yargs
      .positional("run", { type: "string", demandOption: true, describe: "A run folder" })
      .options({ versus: textFlag("versus", "The strategy that ratios are taken to [that of the run]") })
      .example("$0 report results/paper", "writes results/paper/report/index.html"),
  async handler({ run, versus }) {
    const { writeReport } = await import("../../reports/write-report.js");
    console.log(await withProgress((listeners) => writeReport(run, { ...listeners, versus })));
  },
};
