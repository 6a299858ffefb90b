import type { CommandModule } from "yargs";
import type { CheckStrategyOptions } from "../../harness/check-strategy.js";
import { DEFAULTS } from "../../harness/plan/options.js";
import { namesFlag, numberFlag } from "../flags.js";
import { limitFlags, optionsOf } from "../plan-flags.js";
import { plural } from "../terminal.js";

const flags = {
  strategy: namesFlag("strategy", "Ids, or settings of them such as ID:OPTION=VALUE [all in the file]"),
  accuracy: numberFlag("accuracy", "The largest forward error that passes [1e-6]"),
  timeout: numberFlag("timeout", `Seconds allowed for one check [${DEFAULTS.timeout}]`),
  "max-memory": limitFlags["max-memory"],
};

export const checkStrategyCommand: CommandModule<object, { plugin: string; json?: boolean }> = {
  command: "check-strategy <plugin>",
  describe: "Test your strategies against the contract that every strategy must keep",
  builder: (yargs) =>
    yargs
      .positional("plugin", {
        type: "string",
        demandOption: true,
        describe: "A .ts or .js file that exports strategies",
      })
      .options(flags)
      .options({ json: { type: "boolean", describe: "Print one JSON object" } })
      .example("$0 check-strategy my-strategy.ts", "exit 1 and say why if a check fails"),
  async handler(argv) {
    const { checkStrategy } = await import("../../harness/check-strategy.js");
    const checks = await checkStrategy(argv.plugin, optionsOf<CheckStrategyOptions>(flags, argv));
    const failed = checks.filter(({ ok }) => !ok).length;
    if (failed > 0) process.exitCode = 1;
    if (argv.json) return console.log(JSON.stringify({ ok: failed === 0, checks }));
    for (const { strategy, check, ok, waived, reason } of checks) {
      const verdict = waived ? "waived" : ok ? "ok" : "FAILED";
      console.log(`${verdict.padEnd(8)}${strategy} ${check}${reason === undefined ? "" : `: ${reason}`}`);
    }
    const waived = checks.filter((check) => check.waived).length;
    const all = plural(checks.length - waived, "check") + (waived > 0 ? `, with ${waived} more waived` : "");
    console.log(failed === 0 ? `Passed: ${all}.` : `FAILED: ${failed} of ${all}.`);
  },
};
