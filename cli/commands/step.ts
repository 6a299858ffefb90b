import type { CommandModule } from "yargs";
import type { GradedStep, StepOptions } from "../../harness/step.js";
import { deterministicColumns, RESULTS } from "../../harness/store/tables.js";
import { textFlag } from "../flags.js";
import { cellFlags, optionsOf } from "../plan-flags.js";
import { instanceBlock } from "../run-summary.js";

const MOST_SHOWN = 8;

const flags = {
  strategy: textFlag("strategy", "One id [your plugin's or program's, else reduced-cholesky]"),
  ...cellFlags,
};

export const stepCommand: CommandModule<object, { dir: string; json?: boolean }> = {
  command: "step <dir>",
  describe: "Compute and grade one strategy's step on a system folder",
  builder: (yargs) =>
    yargs
      .positional("dir", { type: "string", demandOption: true, describe: "A system folder" })
      .options(flags)
      .options({ json: { type: "boolean", describe: "Print one JSON object, with the whole of px and py" } })
      .example("$0 step ./my-system --strategy=augmented --json", "the step, its counts and its errors"),
  async handler(argv) {
    const { step } = await import("../../harness/step.js");
    const graded = await step(argv.dir, optionsOf<StepOptions>(flags, argv));
    console.log(argv.json ? asJson(graded) : asText(graded));
    if (graded.status !== "ok") process.exitCode = 1;
  },
};

/** Every untimed column is there: null stands for an empty cell. */
function asJson(graded: GradedStep): string {
  const columns = [...deterministicColumns(RESULTS, [graded]), "memory_bytes" as const].map((name) => [
    name,
    graded[name] ?? null,
  ]);
  const { px, py } = graded;
  return JSON.stringify({ ...Object.fromEntries(columns), px: px ? [...px] : null, py: py ? [...py] : null });
}

function asText({ px, py, ...row }: GradedStep): string {
  const vectors = Object.entries({ px, py }).flatMap(([name, vector]) => {
    if (vector === undefined) return [];
    const more = vector.length > MOST_SHOWN ? `, … (--json gives all ${vector.length})` : "";
    return `${name} = ${[...vector.subarray(0, MOST_SHOWN)].map((value) => Number(value.toPrecision(8))).join(", ")}${more}`;
  });
  return [instanceBlock([row]), ...vectors].join("\n");
}
