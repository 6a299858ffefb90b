/**
 * A word for a file's name that says which process owns the file. A process id alone will not do: it is reused, and
 * containers that share a folder and a host name each count their own processes from 1.
 */
import { createHash } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { isAlive, startTime } from "./processes.js";

/** Equal in two processes only if an id means the same to both. */
function idSpace(): string {
  if (process.platform !== "linux") return `${process.platform} ${hostname()}`;
  try {
    // A container may see the /proc of its host.
    if (readlinkSync("/proc/self") === String(process.pid)) {
      return readFileSync("/proc/sys/kernel/random/boot_id", "latin1") + readlinkSync("/proc/self/ns/pid");
    }
  } catch {
    // Then no other process can vouch for this one.
  }
  return String(Math.random());
}

const SPACE = createHash("sha256").update(idSpace()).digest("hex").slice(0, 12);

export const THIS_OWNER = `${SPACE}.${process.pid}.${startTime(process.pid)}`;

/** Whether the process still runs. Undefined where that cannot be seen from here. */
export function ownerLives(owner: string): boolean | undefined {
  const [space, pid, started] = owner.split(".");
  if (space !== SPACE || !(Number(pid) > 0)) return undefined;
  return isAlive(Number(pid)) && [started, ""].includes(startTime(Number(pid)));
}
