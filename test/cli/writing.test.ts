import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { cli, inCheckout, written } from "../harness/runs.js";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();

/** The command, where no file may pass `kilobytes`. Shells count this limit in blocks of 512 bytes. */
function cramped(kilobytes, ...words) {
  const command = [process.execPath, inCheckout("dist/cli/main.js"), ...words];
  return new Promise((resolve) =>
    execFile("sh", ["-c", `ulimit -f ${2 * kilobytes} && exec "$@"`, "sh", ...command], (error, _, stderr) =>
      resolve({ code: error?.code ?? 0, stderr }),
    ),
  );
}

test("--solution guards names that a spreadsheet would run, and not negative numbers", async () => {
  const file = path("solution.csv");
  await cli(["solve", inCheckout("test/fixtures/mps/formula-names.mps"), `--solution=${file}`]);
  const rows = parse(readFileSync(file), { columns: true });
  expect(rows.map(({ name }) => name)).toEqual(["'@x", "'-y", "''=z", "'=1+1", "__proto__", 'a,"b";c']);
  expect(rows[3].lower).toBe("-1");
});

describe.skipIf(process.platform === "win32")("with too little room", () => {
  test("--solution leaves the file that was there", async () => {
    const folder = path();
    mkdirSync(folder);
    const file = written(join(folder, "solution.csv"), "earlier");
    const ended = await cramped(1, "solve", "PT", "--size=100", `--solution=${file}`);
    expect(ended).toEqual({ code: 2, stderr: expect.stringContaining(`${file}: the limit on a file's size`) });
    expect([readdirSync(folder), readFileSync(file, "utf8")]).toEqual([["solution.csv"], "earlier"]);
  });

  test("export names the file, and leaves nothing that would stop a second try", async () => {
    const out = path();
    const ended = await cramped(200, "export", "--family=semi-infinite", "--n=30", "--ratio=12", `--out=${out}`);
    expect(ended).toEqual({ code: 2, stderr: expect.stringMatching(/A\.mtx: the limit on a file's size/) });
    expect(readdirSync(out)).toEqual([]);
  });
});
