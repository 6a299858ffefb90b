/**
 * `npm run` passes on only the flags that follow `--`, and PowerShell removes that. npm then takes them for settings
 * of its own, and the command would run its defaults. It leaves each in the environment, as npm_config_NAME.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../problems/input-error.js";

/** Flags that may well have been meant for npm. */
const NPM_OWN = ["help", "version", "timing"];

/** `flags` are the names of the current command's flags, and `words` the command line that arrived. */
export function refuseFlagsKeptByNpm(flags: readonly string[], words: readonly string[], env = process.env): void {
  const { npm_command: command = "", npm_lifecycle_script: script = "", npm_lifecycle_event: event } = env;
  if (!command.startsWith("run") || !/slackbench|cli\/main\.js/.test(script)) return;
  const arrived = (flag: string): boolean => words.some((word) => word.replace(/^--(no-)?|=.*/gs, "") === flag);
  const kept = flags.flatMap((flag) => {
    const value = flag === "n" ? strayList(words, env) : env[`npm_config_${flag.replaceAll("-", "_")}`];
    if (value === undefined || NPM_OWN.includes(flag) || arrived(flag) || isNpmSetting(flag, value, env)) return [];
    // npm writes false as nothing, and puts a blank line between the values of a repeated flag.
    if (value === "" || value === "true") return [value ? `--${flag}` : `--no-${flag}`];
    return value.split("\n\n").map((each) => `--${flag}=${each}`);
  });
  if (kept.length === 0) return;
  throw new InputError(
    `npm kept ${kept.join(" ")} for itself. Put -- before the flags, and in PowerShell quote it: npm run ${event} '--' …`,
  );
}

/** To npm, --n=20,50 means "no" followed by an argument. */
function strayList(words: readonly string[], env: NodeJS.ProcessEnv): string | undefined {
  const isStray = (word: string, k: number): boolean => /^\d[\d,]*$/.test(word) && !/^-[^=]*$/.test(words[k - 1] ?? "");
  return env.npm_config_yes === "" ? words.find(isStray) : undefined;
}

/** The settings in an .npmrc file, where `timeout` is common, reach the environment in the same way. */
function isNpmSetting(flag: string, value: string, env: NodeJS.ProcessEnv): boolean {
  const files = [
    env.npm_config_userconfig,
    env.npm_config_globalconfig,
    join(env.npm_config_local_prefix ?? "", ".npmrc"),
  ];
  const setting = new RegExp(`^[ \\t]*${flag}[ \\t]*=[ \\t"']*([^\\s"';#]*)`, "m");
  return files.some((file = "") => {
    try {
      return setting.exec(readFileSync(file, "utf8"))?.[1] === (value || "false");
    } catch {
      return false;
    }
  });
}
