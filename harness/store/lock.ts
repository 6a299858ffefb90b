/**
 * One writer to a folder. Each contender leaves a file named after itself, then looks for the others' and gives way
 * if it sees a live one. Two that arrive together cannot both miss each other, and a dead one blocks nobody.
 */
import { randomInt } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { accessing } from "../../problems/formats/text.js";
import { InputError } from "../../problems/input-error.js";
import { isAlive } from "../isolation/process-tree.js";
import { DRAFT_SUFFIX, FILES } from "./files.js";

const LOCK_NAME = /^\.lock-(\d+)-\d+-(.*)$/;
const ATTEMPTS = 4;
/** A process on another machine shows that it is alive by touching its file. */
const HEARTBEAT_MILLISECONDS = 5000;
const STALE_MILLISECONDS = 60_000;

const held = new Set<string>();

/** Makes `folder` if need be, and runs `work` as its only writer. */
export async function withLock<T>(folder: string, work: () => Promise<T>): Promise<T> {
  accessing(folder, () => mkdirSync(folder, { recursive: true }));
  const name = `.lock-${process.pid}-${randomInt(1e9)}-${thisHost()}`;
  const file = join(folder, name);
  const heartbeat = setInterval(() => touch(file), HEARTBEAT_MILLISECONDS).unref();
  held.add(name);
  try {
    for (let attempt = 1; ; attempt++) {
      accessing(folder, () => writeFileSync(file, ""));
      const rival = readdirSync(folder).find((other) => other !== name && isLiveLock(folder, other));
      if (rival === undefined) return await work();
      rmSync(file);
      const [, pid, host] = LOCK_NAME.exec(rival) ?? [];
      const cause = `is being written by process ${pid} on ${host}. If that is no longer so, remove ${rival} from it`;
      if (attempt === ATTEMPTS) throw new InputError(cause, { file: folder });
      await sleep(randomInt(10, 100));
    }
  } finally {
    clearInterval(heartbeat);
    held.delete(name);
    rmSync(file, { force: true });
  }
}

/** Whether the folder holds nothing but locks, and perhaps the draft of a run that was killed as it began. */
export function isUnused(folder: string): boolean {
  return readdirSync(folder).every((name) => LOCK_NAME.test(name) || name === FILES.manifest + DRAFT_SUFFIX);
}

/** Removes the file if its owner is dead. */
function isLiveLock(folder: string, name: string): boolean {
  const [, pid, host] = LOCK_NAME.exec(name) ?? [];
  if (pid === undefined) return false;
  const file = join(folder, name);
  const age = Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  const runsHere = Number(pid) === process.pid ? held.has(name) : isAlive(Number(pid));
  const live = host === thisHost() ? runsHere : age < STALE_MILLISECONDS;
  if (!live) rmSync(file, { force: true });
  return live;
}

function thisHost(): string {
  return encodeURIComponent(hostname());
}

function touch(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A folder that has gone is reported by the next write to it.
  }
}
