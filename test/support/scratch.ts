import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** Gives unused paths, with a space and an accent in them, in a folder that is removed after the test file. */
export function scratchPaths(): (name?: string) => string {
  const root = mkdtempSync(join(tmpdir(), "slackbench tést "));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  let count = 0;
  return (name = "folder") => join(root, `${count++}-${name}`);
}
