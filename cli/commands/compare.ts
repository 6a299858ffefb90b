import type { CommandModule } from "yargs";
import type { Comparison } from "../../harness/compare.js";
import { DEFAULTS } from "../../harness/plan/options.js";
import { numberFlag } from "../flags.js";
import { plural, seconds, table, warn } from "../terminal.js";

interface Arguments {
  a: string;
  b: string;
  threshold?: number;
  "fail-if-slower"?: boolean;
  json?: boolean;
}

export const compareCommand: CommandModule<object, Arguments> = {
  command: "compare <a> <b>",
  describe: "Say where run B is faster or slower than run A, and which counts changed",
  builder: (yargs) =>
    yargs
      .positional("a", { type: "string", demandOption: true, describe: "The run to compare against" })
      .positional("b", { type: "string", demandOption: true, describe: "The run that is judged" })
      .options({
        threshold: numberFlag("threshold", `The least change of time that counts, as a share [${DEFAULTS.threshold}]`),
        "fail-if-slower": {
          type: "boolean",
          describe: "Exit with 1 if any cell is slower, or was ok and no longer is",
        },
        json: { type: "boolean", describe: "Print one JSON object" },
      })
      .example("$0 compare results/before results/after", "time ratios with their 95% intervals"),
  async handler({ a, b, threshold, failIfSlower, json }) {
    const { compare } = await import("../../harness/compare.js");
    const comparison = compare(a, b, { threshold });
    comparison.warnings.forEach(warn);
    console.log(json ? JSON.stringify(comparison) : describe(comparison));
    const isWorse = comparison.broken.length > 0 || comparison.times.some(({ verdict }) => verdict === "slower");
    if (failIfSlower && isWorse) process.exitCode = 1;
  },
};

function describe({ times, changes, broken, matched, onlyInA, onlyInB }: Comparison): string {
  const timeRows = times.map(({ cell, a, b, ratio, low, high, verdict }) => {
    const [middle, from, to] = [ratio, low, high].map((value) => String(Number(value.toPrecision(3))));
    return [cell, seconds(a), seconds(b), middle, `${from} to ${to}`, verdict];
  });
  const changeRows = changes.map(({ cell, column, a = "empty", b = "empty" }) => [cell, column, String(a), String(b)]);
  const tally = ["faster", "slower", "inconclusive"].map(
    (word) => `${times.filter(({ verdict }) => verdict === word).length} ${word}`,
  );
  const sections = [
    times.length > 0 && table(["cell", ">A", ">B", ">B/A", "95% interval", "B is"], timeRows),
    changes.length > 0 && `Changed counts and statuses\n${table(["cell", "column", ">A", ">B"], changeRows)}`,
    broken.length > 0 && ["No longer ok in B", ...broken].join("\n  "),
    [`${plural(matched, "cell")} matched.`, ...unmatched(onlyInA, "A"), ...unmatched(onlyInB, "B")].join(" "),
    `${plural(times.length, "timed cell")}: ${tally.join(", ")}. ${plural(changes.length, "changed value")}.`,
  ];
  return sections.filter(Boolean).join("\n\n");
}

function unmatched(cells: readonly string[], run: string): string[] {
  if (cells.length === 0) return [];
  return [`Only in ${run}: ${cells[0]}${cells.length > 1 ? ` and ${plural(cells.length - 1, "more cell")}` : ""}.`];
}
