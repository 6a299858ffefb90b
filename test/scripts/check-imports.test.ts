import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();
const SCRIPT = fileURLToPath(new URL("../../scripts/check-imports.js", import.meta.url));

function check(files) {
  const root = path();
  const manifest = JSON.stringify({ dependencies: { zod: "4" }, devDependencies: { vitest: "4" } });
  for (const [name, text] of Object.entries({ "package.json": manifest, ...files })) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return spawnSync(process.execPath, [SCRIPT, root], { encoding: "utf8" });
}

it("passes imports from earlier layers, from Node and from dependencies", () => {
  const { status, stdout } = check({
    "solver/a/b.ts": `import "../../linalg/c.js"; import "../d.js"; import "node:fs"; import "zod/mini";
      // import "../../cli/main.js";`,
    "problems/e.ts": 'await import("../linalg/c.js");',
  });
  expect([status, stdout]).toEqual([0, "Checked the imports of 2 files: 0 out of place.\n"]);
});

it("fails on every way of importing what a layer may not, and names each line", () => {
  const lines = [
    'import { a } from "../solver/a.js";',
    'import type { B } from "../harness/b.js";',
    'export * from "../reports/c.js";',
    'const d = await import("../cli/d.js");',
    'type E = import("../strategies/e.js").E;',
    'createRequire(import.meta.url).resolve("#dist/harness/f.js");',
    'import "../linalg/../index.js";',
    'import "../test/support/tools.js";',
    'import "vitest";',
  ];
  const { status, stderr } = check({ "problems/bad.ts": lines.join("\n") });
  expect(status).toBe(1);
  expect(stderr.match(/^problems\/bad.ts:\d+/gm)).toEqual(lines.map((_, k) => `problems/bad.ts:${k + 1}`));
  expect(stderr).toContain("problems may not import solver/a.js, only from linalg, problems");
});

it("fails on a circle between files, through a type", () => {
  const { status, stderr } = check({
    "solver/a.ts": 'import "./b.js";',
    "solver/b.ts": 'import type { A } from "./a.js";',
  });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/circle:\n.*a.ts:1 imports .\/b.js\n.*b.ts:1/)]);
});

it("fails on a circle between folders, though their files make none", () => {
  const files = { "harness/plan/a.ts": 'import "../store/b.js";', "harness/store/c.ts": 'import "../plan/d.js";' };
  expect(check(files).stderr).toContain("harness/plan is in a circle");
  expect(check({ ...files, "harness/store/c.ts": 'import "../top.js";' }).status).toBe(0);
});

it("fails when it finds nothing to check", () => expect(check({}).status).toBe(1));
