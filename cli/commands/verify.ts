import { existsSync } from "node:fs";
import { join } from "node:path";
import type { CommandModule } from "yargs";
import type { Difference } from "../../harness/store/differences.js";
import { packageFolder } from "../../harness/store/provenance.js";
import type { Verification, VerifyOptions } from "../../harness/verify.js";
import { InputError } from "../../problems/input-error.js";
import { numberFlag, pathsFlag } from "../flags.js";
import { codeFlags, collectionsFlag, onlyFlag, optionsOf } from "../plan-flags.js";
import { groups } from "../run-summary.js";
import { plural, withProgress } from "../terminal.js";

const MOST_SHOWN = 50;

const flags = {
  tolerance: numberFlag("tolerance", "The relative difference allowed in floating-point columns [0]"),
  timeout: numberFlag("timeout", "Seconds allowed for one step or one whole solve [the run's]"),
  ...codeFlags,
  family: pathsFlag("family", "A family module of the run"),
  problem: collectionsFlag("problem", "A problem module of the run"),
  only: onlyFlag,
  strict: { type: "boolean", describe: "Fail if a cell is left unchecked, unless it is a timeout or out-of-memory" },
  jobs: numberFlag("jobs", "Instances or problems recomputed at once [1]"),
} as const;

export const verifyCommand: CommandModule<object, { run?: string }> = {
  command: "verify [run]",
  describe: "Recompute a run and compare its deterministic columns bit for bit",
  builder: (yargs) =>
    yargs
      .positional("run", { type: "string", describe: "A run folder [the checkout's results/baseline]" })
      .options(flags)
      .example("$0 verify", "check the committed baseline")
      .example("$0 verify results/mine --plugin=./my-strategy.ts", "code that a run names is run only if passed again")
      .example("$0 verify results/mine --strict --plugin=./my-strategy.ts", "in CI: every cell must be checked")
      .example("$0 verify results/paper --only=OET4", "one problem of the study")
      .example("$0 verify results/mine --tolerance=1e-12", "allow for the digits that a spreadsheet drops"),
  async handler(argv) {
    const { verify } = await import("../../harness/verify.js");
    const folder = argv.run ?? baseline();
    const result = await withProgress((listeners) =>
      verify(folder, { ...optionsOf<VerifyOptions>(flags, argv), ...listeners }),
    );
    console.log(describe(result).join("\n"));
    if (!result.ok) process.exitCode = 1;
  },
};

function baseline(): string {
  const folder = join(packageFolder(), "results", "baseline");
  if (existsSync(folder)) return folder;
  throw new InputError("name a run to verify: only a checkout of slackbench has the baseline");
}

function describe({ ok, checked, differences, unchecked, madeBy }: Verification): string[] {
  const cut = differences.filter(({ digitsLost }) => digitsLost);
  const ordered = [...differences.filter(({ digitsLost }) => !digitsLost), ...cut];
  const lines = ordered.slice(0, MOST_SHOWN).map(differenceLine);
  if (ordered.length > MOST_SHOWN) lines.push(`… and ${plural(ordered.length - MOST_SHOWN, "more difference")}`);
  if (cut.length > 0) {
    const gap = cut.reduce(
      (most, { stored, recomputed }) => Math.max(most, Math.abs(Number(stored) / Number(recomputed) - 1)),
      0,
    );
    lines.push(
      `Digits were lost in ${plural(cut.length, "stored number")}, as when a spreadsheet saves the file. Verify the original ` +
        `file, or pass --tolerance=1e${Math.min(0, Math.floor(Math.log10(gap)) + 1)} to check the digits that are left.`,
    );
  }
  if (madeBy !== undefined) {
    lines.push(
      `The run was made by another release of slackbench, ${madeBy}, which may be why it differs. To tell, verify it with that release.`,
    );
  }
  for (const alike of groups(unchecked, ({ why }) => why)) {
    const [{ why, dependsOnMachine }] = alike;
    // These are what --strict lets pass, so each is named.
    const named = alike.slice(0, dependsOnMachine ? MOST_SHOWN : 1).map(({ cell }) => cell);
    const more = alike.length > named.length ? ` and ${alike.length - named.length} more` : "";
    lines.push(`Not checked: ${named.join(", ")}${more}: ${why}`);
  }
  const left = unchecked.length > 0 ? `, ${unchecked.length} not checked` : "";
  const shortfall = checked > 0 ? "no difference, but --strict requires the whole run" : "nothing could be checked";
  const failure = differences.length > 0 ? plural(differences.length, "difference") : shortfall;
  return [
    ...lines,
    `${ok ? "Verified" : "FAILED"}: ${plural(checked, "cell")} recomputed${left}, ${ok ? "no difference" : failure}.`,
  ];
}

function differenceLine({ cell, column, stored = "empty", recomputed = "empty", digitsLost }: Difference): string {
  if (column === "row") return `${cell}: the row is ${stored}, but the cell is ${recomputed}`;
  const values = `stored ${stored}, recomputed ${recomputed}`;
  if (column === "fingerprint" && ![stored, recomputed].includes("empty")) {
    return `${cell}: the input has changed, in its generator or its file (fingerprint: ${values})`;
  }
  return `${cell}: ${column}: ${values}${digitsLost ? " (digits lost)" : ""}`;
}
