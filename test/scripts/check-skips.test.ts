import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();
const SCRIPT = fileURLToPath(new URL("../../scripts/check-skips.js", import.meta.url));

it.each([
  [{ adds: "passed" }, "", 0],
  [{ adds: "passed", draws: "skipped" }, "", 1],
  [{ adds: "passed", later: "todo" }, "", 1],
  [{ adds: "passed", "reads the corpus": "skipped" }, "", 0],
  [{ adds: "passed", "reads the corpus": "skipped" }, "somewhere", 1],
  [{}, "", 1],
])("%j, with the data in %j, exits with %d", (tests, SLACKBENCH_CORPUS, code) => {
  const report = path("report.json");
  const assertionResults = Object.entries(tests).map(([fullName, status]) => ({ fullName, status }));
  writeFileSync(report, JSON.stringify({ testResults: [{ assertionResults }] }));
  expect(spawnSync(process.execPath, [SCRIPT, report], { env: { SLACKBENCH_CORPUS } }).status).toBe(code);
});
