/**
 * One writer to a folder. Each contender leaves a file named after itself, then looks for the others' and gives way
 * if it sees a live one. Two that arrive together cannot both miss each other, and a dead one blocks nobody.
 */
import { randomInt } from "node:crypto";
import { readdirSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { writingTo } from "../../problems/files/system-errors.js";
import { isDraft, makeFolder } from "../../problems/files/write-whole.js";
import { InputError } from "../../problems/input-error.js";
import { ownerLives, THIS_OWNER } from "../isolation/owner.js";
import { ANOTHER_OUT } from "./run-folder.js";

/** The process id and the host are for messages. Only the owner is trusted. */
const LOCK_NAME = /^\.lock-(\d+)-\d+-([^@]*)@?(.*)$/;
const ATTEMPTS = 4;
/** A process on another machine, or in another container, shows that it is alive by touching its file. */
const HEARTBEAT_MILLISECONDS = 5000;
const STALE_MILLISECONDS = 60_000;

/** The lock file of each folder that this process writes. */
const held = new Map<string, string>();

/** Makes `folder` if need be, and runs `work` as its only writer. */
export async function withLock<T>(folder: string, work: () => Promise<T>): Promise<T> {
  writingTo(folder, ANOTHER_OUT, () => makeFolder(folder));
  const name = `.lock-${process.pid}-${randomInt(1e9)}-${encodeURIComponent(hostname())}@${THIS_OWNER}`;
  const file = join(folder, name);
  const heartbeat = setInterval(() => touch(file), HEARTBEAT_MILLISECONDS).unref();
  const release = (): void => void attempt(() => rmSync(file));
  process.once("exit", release);
  try {
    for (let tries = 1; ; tries++) {
      writingTo(folder, ANOTHER_OUT, () => writeFileSync(file, ""));
      const rival = readdirSync(folder).find((other) => other !== name && isLiveLock(folder, other));
      if (rival === undefined) break;
      release();
      if (tries === ATTEMPTS) throw new InputError(describeRival(rival), { file: folder });
      await sleep(randomInt(10, 100));
    }
    held.set(folder, file);
    return await work();
  } finally {
    clearInterval(heartbeat);
    if (held.get(folder) === file) held.delete(folder);
    process.off("exit", release);
    release();
  }
}

/** A suspended process has no heartbeat, so it may wake to find that another has taken its folder. */
export function requireLockKept(folder: string): void {
  const file = held.get(folder);
  if (file === undefined || touch(file) !== "ENOENT") return;
  const cause = "is no longer this process's to write: its lock was removed, or taken over while it was suspended";
  throw new InputError(cause, { file: folder });
}

/** Whether the folder holds nothing but locks, and perhaps the draft of a run that was killed as it began. */
export function isUnused(folder: string): boolean {
  return readdirSync(folder).every((name) => LOCK_NAME.test(name) || isDraft(name));
}

/** Removes the file if its owner is dead. */
function isLiveLock(folder: string, name: string): boolean {
  const owner = LOCK_NAME.exec(name)?.[3];
  if (owner === undefined) return false;
  const file = join(folder, name);
  const age = Date.now() - (statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0);
  const live = ownerLives(owner) ?? age < STALE_MILLISECONDS;
  if (!live) rmSync(file, { force: true });
  return live;
}

function describeRival(name: string): string {
  const [, pid, host, owner] = LOCK_NAME.exec(name) ?? [];
  const lapse = `. If that is no longer so, wait ${STALE_MILLISECONDS / 1000} s, or remove ${name} from it`;
  return `is being written by process ${pid} on ${host}${ownerLives(owner) ? "" : lapse}`;
}

function touch(file: string): string | undefined {
  return attempt(() => utimesSync(file, new Date(), new Date()));
}

/** The code of the failure, if any. A disk that has failed is reported by the next write to it. */
function attempt(change: () => void): string | undefined {
  try {
    change();
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code;
  }
}
