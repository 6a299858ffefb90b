import type { CommandModule } from "yargs";
import { textFlag } from "../flags.js";
import { planFlags, planOptionsOf } from "../plan-flags.js";
import { runSummary } from "../run-summary.js";
import { resumably } from "../signals.js";
import { withProgress } from "../terminal.js";

export const benchCommand: CommandModule<object, { out?: string; resume?: boolean; shard?: string }> = {
  command: "bench",
  describe: "Compare strategies on Newton systems, store the run and write its report",
  builder: (yargs) =>
    yargs
      .options(planFlags)
      .options({
        out: textFlag("out", "The run folder [a new one under results/]"),
        resume: { type: "boolean", describe: "Finish the run in --out" },
        shard: textFlag("shard", "I/N: run the I-th of N parts of the plan, for `merge` to join"),
      })
      .example("$0 bench --family=semi-infinite", "the default sweep of one family")
      .example("$0 bench --family=spline --n=500 --ratio=10,100 --mu=1e-6", "a sweep of your own")
      .example("$0 bench --system=./my-system --plugin=./my-strategy.ts", "your system, and your strategy beside ours")
      .example("$0 bench --problem=OET3 --size=2000", "systems from real solves, and whole solves")
      .example("$0 bench --family=./my-family.ts --ratio=1,10,100", "your own generator of systems")
      .example("$0 bench --problem=OET2.SIF --param=M=100,1000,10000", "a sweep of m/n on a real problem")
      .example("$0 bench --family=random-sparse --ratio=10 --param=rowLength=2,8,32", "a family's own parameter")
      .example("$0 bench --ratio=10 --strategy=reduced-cg:semiBandwidth=0,5,20,augmented", "a sweep of an option")
      .example('$0 bench --problem="path-*.nl" --series=path', "one model at several sizes")
      .example("$0 bench --problem=./sif --min-ratio=10", "the tall problems of a folder")
      .example("$0 bench --preset=paper --only=OET4", "one problem of the study")
      .example("$0 bench --out=results/long --resume", "finish an interrupted run")
      .epilogue("Lists are comma-separated or repeated. Defaults are in brackets."),
  async handler(argv) {
    const { bench } = await import("../../harness/bench.js");
    const { out, resume, shard } = argv;
    const run = await resumably((onStart) =>
      withProgress((listeners) => bench({ ...planOptionsOf(argv), out, resume, shard, onStart, ...listeners })),
    );
    console.log(`${runSummary(run)}\nRun:    ${run.folder}`);
    if (run.manifest.shard !== undefined) return;
    const { writeReport } = await import("../../reports/write-report.js");
    console.log(`Report: ${await withProgress((listeners) => writeReport(run.folder, listeners))}`);
  },
};
