import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bench, readRun, writeReport } from "#dist/index.js";
import { scratchPaths } from "../support/scratch.js";
import { BY_HAND, editedCopy } from "./runs.js";

const path = scratchPaths();
const parent = path();
const NAMES = ["001", "002", "1.50", "true"];
const system = NAMES.map((name) => join(parent, name));
for (const folder of system) cpSync(BY_HAND, folder, { recursive: true });
const { folder } = await bench({ system, strategy: ["reduced-cholesky"], timing: false, studies: false, out: path() });

const renamed = (...names) =>
  editedCopy(folder, path(), (rows) => names.map((instance, k) => ({ ...rows[k % 4], instance })));
const instancesOf = ({ rows }) => rows.map(({ instance }) => instance);

test("names that a spreadsheet read as values are restored, and --resume then adds only what is missing", async () => {
  expect(instancesOf(readRun(renamed("1", "2", "1,5", "TRUE")))).toEqual(NAMES);
  const out = renamed("1", "2", "1.5");
  expect(instancesOf(await bench({ out, resume: true }))).toEqual(NAMES);
  expect(readFileSync(join(out, "results.csv"), "utf8")).toContain(",001,");
});

test.each([
  ["a name of no instance", ["001", "02-Jan"], "02-Jan"],
  ["a second row for one instance", ["001", "002", "1.50", "true", "1"], "1"],
])("%s is refused by name, by --resume and by report", async (_case, names, stray) => {
  const out = renamed(...names);
  const refusal = `has a row for ${stray} / reduced-cholesky, which is not in the run's plan`;
  await expect(bench({ out, resume: true })).rejects.toThrow(refusal);
  await expect(writeReport(out)).rejects.toThrow(refusal);
  expect(instancesOf(readRun(out))).toEqual(names);
});

test("a row of a strategy that the plan lacks is refused", async () => {
  const out = editedCopy(folder, path(), (rows) => [...rows, { ...rows[0], strategy: "other" }]);
  await expect(writeReport(out)).rejects.toThrow("001 / other");
});

test("a number that could be either of two instances is not restored", async () => {
  const twins = ["01", "001"].map((name) => join(path(), name));
  for (const twin of twins) cpSync(BY_HAND, twin, { recursive: true });
  const run = await bench({ system: twins, strategy: ["auto"], timing: false, studies: false, out: path() });
  const out = editedCopy(run.folder, path(), ([row]) => [{ ...row, instance: "1" }]);
  await expect(bench({ out, resume: true })).rejects.toThrow("has a row for 1 / auto");
});
