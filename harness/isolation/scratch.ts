/** A command's scratch folder in the system's temporary folder. */
import { randomBytes } from "node:crypto";
import { lstatSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { type MachineFault, writingTo } from "../../problems/files/system-errors.js";
import { ownerLives, THIS_OWNER } from "./owner.js";

const NAME = /^slackbench-([0-9a-f]{12}\.\d+\.\d*)-\w{6}$/;
const REMEDY = `scratch files go there, so set ${process.platform === "win32" ? "TEMP" : "TMPDIR"} to a folder that you can write to and that has room`;

/** A folder from another machine or container is taken for dead only after this, since its job may be suspended. */
const ABANDONED_MILLISECONDS = 30 * 24 * 3600 * 1000;

/** More than a block, which a file system may still find when it is full. */
const PROBE_BYTES = 65536;

/** Also clears the folders that dead processes have left. */
export function makeScratchFolder(): string {
  const parent = resolve(tmpdir());
  clearDeadFolders(parent);
  return writingTo(parent, REMEDY, () => mkdtempSync(join(parent, `slackbench-${THIS_OWNER}-`)));
}

export function removeScratchFolder(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 2 });
  } catch {
    // The next command tries again.
  }
}

/** Found by writing, since a quota shows in no count of free space. */
export function scratchFault(folder: string): MachineFault | undefined {
  const probe = join(folder, "probe");
  try {
    writingTo(dirname(folder), REMEDY, () => {
      writeFileSync(probe, randomBytes(PROBE_BYTES));
      rmSync(probe);
    });
    return undefined;
  } catch (fault) {
    return fault as MachineFault;
  }
}

function clearDeadFolders(parent: string): void {
  try {
    for (const name of readdirSync(parent)) {
      const owner = NAME.exec(name)?.[1];
      if (owner === undefined) continue;
      const stats = lstatSync(join(parent, name), { throwIfNoEntry: false });
      if (!stats?.isDirectory() || stats.uid !== (process.getuid?.() ?? stats.uid)) continue;
      const lives = ownerLives(owner) ?? Date.now() - stats.mtimeMs < ABANDONED_MILLISECONDS;
      if (!lives) removeScratchFolder(join(parent, name));
    }
  } catch {
    // A temporary folder may allow writing and no listing.
  }
}
