import { join, resolve } from "node:path";
import { writingTo } from "../../problems/files/system-errors.js";
import { makeFolder } from "../../problems/files/write-whole.js";

export const ANOTHER_OUT = "name a folder that you can write to with --out";

/** results/2026-01-31T12-00-00, with a number after it if another run began in the same second. */
export function newRunFolder(): string {
  const stem = join("results", new Date().toISOString().slice(0, 19).replaceAll(":", "-"));
  return writingTo(resolve("results"), ANOTHER_OUT, () => {
    makeFolder("results");
    for (let k = 1; ; k++) {
      const folder = k === 1 ? stem : `${stem}_${k}`;
      if (makeFolder(folder)) return folder;
    }
  });
}
