/** What the tests of the harness and of the command line share. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readRun } from "#dist/harness/store/read-run.js";
import { deterministicColumns, RESULTS } from "#dist/harness/store/tables.js";
import { csvText } from "#dist/harness/store/write-csv.js";

export const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
export const BY_HAND = inCheckout("test/fixtures/systems/by-hand");

/** One cell, as cheap as a run can be. */
export const TINY = { n: [4], ratio: [3], strategy: ["reduced-cholesky"], timing: false, studies: false };

export function startCli(words, options = {}) {
  const child = spawn(process.execPath, [inCheckout("dist/cli/main.js"), ...words], options);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  return { child, ended: once(child, "close").then(([code]) => ({ code, ...output })) };
}

export const cli = (words, options) => startCli(words, options).ended;

export function untimed(rows) {
  return rows.map((row) =>
    Object.fromEntries(deterministicColumns(RESULTS, rows).map((column) => [column, row[column]])),
  );
}

export const resultsCsv = (rows) =>
  csvText(
    RESULTS,
    rows.map((row) => ({ ...row })),
  );

/** A copy of a run in `folder`, with the rows that `edit` gives, or changes in place. */
export function editedCopy(run, folder, edit) {
  cpSync(run, folder, { recursive: true });
  const { rows } = readRun(folder);
  const edited = edit(rows);
  writeFileSync(join(folder, "results.csv"), resultsCsv(Array.isArray(edited) ? edited : rows));
  return folder;
}

export function written(file, text) {
  writeFileSync(file, text);
  return file;
}

/** A plugin whose strategies are reduced-cholesky with the given fields replaced. They may use `good` and `fs`. */
export function pluginSource(strategies) {
  const entries = Object.entries(strategies).map(([id, fields]) => `{ ...good, id: ${JSON.stringify(id)}, ${fields} }`);
  return `import * as fs from "node:fs";
    import { spawn } from "node:child_process";
    import { findStrategy } from "slackbench";
    const good = findStrategy("reduced-cholesky");
    let calls = 0;
    export default [${entries.join(",\n")}];`;
}
