import { describe, expect, test } from "vitest";
import { refuseFlagsKeptByNpm } from "#dist/cli/npm-flags.js";
import { written } from "../harness/runs.js";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();
const FLAGS = ["family", "n", "max-memory", "maxMemory", "studies", "resume", "timeout", "timing", "help"];
const UNDER_NPM = {
  npm_command: "run-script",
  npm_lifecycle_event: "bench",
  npm_lifecycle_script: "node scripts/build.js && node dist/cli/main.js bench",
  npm_config_userconfig: written(path("npmrc"), "fund=false\r\ntimeout = 60000\r\n"),
};
const check = (env, words) => () => refuseFlagsKeptByNpm(FLAGS, ["bench", ...words], { ...UNDER_NPM, ...env });

describe("flags that npm kept", () => {
  test.each([
    [{ npm_config_family: "a\n\nb", npm_config_max_memory: "2" }, [], "--family=a --family=b --max-memory=2"],
    [{ npm_config_studies: "", npm_config_resume: "true" }, ["--n=4"], "--no-studies --resume"],
    [{ npm_config_yes: "" }, ["20,50"], "--n=20,50"],
    [{ npm_config_timeout: "5" }, [], "--timeout=5"],
  ])("are named, with the remedy: %j", (env, words, named) => {
    expect(check(env, words)).toThrow(`npm kept ${named} for itself`);
    expect(check(env, words)).toThrow("npm run bench '--'");
  });

  test.each([
    ["a setting of .npmrc", { npm_config_timeout: "60000" }, []],
    ["npm's own", { npm_config_timing: "true", npm_config_yes: "" }, ["--timeout", "5"]],
    ["one that a script passes on", { npm_config_family: "a" }, ["--family=a"]],
    ["one for another program", { npm_config_family: "a", npm_lifecycle_script: "vitest run" }, []],
    ["one for npx", { npm_config_family: "a", npm_command: "exec" }, []],
  ])("do not include %s", (_, env, words) => expect(check(env, words)).not.toThrow());
});
