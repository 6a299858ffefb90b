/** Tells the machine's faults from a program's own, by how the program failed. */
import { causeAmong, DISK, errnoOf, LIMITS, MachineFault } from "../../problems/files/system-errors.js";

/** For an error that a worker threw, perhaps from `origin` in a user's code. */
export function faultOfErrno(errno: number | undefined, origin?: string): MachineFault | undefined {
  const cause = causeAmong(DISK, errno);
  return cause === undefined
    ? undefined
    : new MachineFault(`a file could not be written or read: ${cause}`, { file: origin });
}

export function faultOfStart(error: unknown): MachineFault | undefined {
  const cause = causeAmong(LIMITS, errnoOf(error));
  return cause === undefined ? undefined : new MachineFault(`no process can be started: ${cause}`);
}

/**
 * For a program that failed with the exit code or signal `end`. These limits are its user's, wherever it met them, so
 * its word has to be taken.
 */
export function faultOfEnd(end: number | string, errorOutput: string): MachineFault | undefined {
  if (end === "SIGXFSZ") return new MachineFault(DISK.EFBIG);
  if (end === "SIGXCPU") return new MachineFault("the limit on a process's CPU time (ulimit -t) is reached");
  const noMemory = /^CapacityError: (.*address space.*)$/m.exec(errorOutput)?.[1];
  if (noMemory !== undefined) return new MachineFault(noMemory);
  const quota = /^.*(dis[ck] quota exceeded|\bEDQUOT\b).*$/im.exec(errorOutput)?.[0];
  if (quota !== undefined) return new MachineFault(`${DISK.EDQUOT}: make room. A program said: ${quota.trim()}`);
  const noThread = /pthread_create.*Resource temporarily unavailable|Assertion.*uv_thread_create/.test(errorOutput);
  return noThread ? new MachineFault(`no thread can be started: ${LIMITS.EAGAIN}`) : undefined;
}
