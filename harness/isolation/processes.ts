/**
 * What the system says about processes. Linux has it in /proc. Elsewhere another program is asked, which may be slow or
 * missing, so the harness never blocks on one: that would pass for a suspension, and hold up every time-out.
 */
import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { staysAwake } from "./awake-clock.js";

export interface ProcessEntry {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
  residentBytes(): number;
}

const LINUX = process.platform === "linux";
const PATIENCE_MILLISECONDS = 10_000;

/** The ids of the processes alive now, where that is cheap to know. None of them can descend from a later child. */
export function existingProcesses(): Set<string> {
  return new Set(LINUX ? readdirSync("/proc") : []);
}

/** Not for Windows. `strangers` may be left out. Undefined if there is no answer. */
export async function listProcesses(
  strangers: ReadonlySet<string>,
  signal?: AbortSignal,
): Promise<ProcessEntry[] | undefined> {
  if (LINUX) {
    const pids = readdirSync("/proc").filter((name) => /^\d+$/.test(name) && !strangers.has(name));
    return pids.map(Number).map((pid) => {
      const [, parent, group] = statFields(pid).map(Number);
      return { pid, parent, group, residentBytes: () => 1024 * statusKilobytes(pid, "VmRSS") };
    });
  }
  const table = await outputOf("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "pgid=", "-o", "rss="], signal);
  return table
    ?.trim()
    .split("\n")
    .map((line) => {
      const [pid, parent, group, kilobytes] = line.trim().split(/\s+/).map(Number);
      return { pid, parent, group, residentBytes: () => 1024 * kilobytes };
    });
}

/**
 * Resident bytes, with each shared page divided among the processes that share it. Only Linux tells, and it takes
 * milliseconds for each gigabyte. Zero where it is not known.
 */
export async function proportionalBytes(pid: number): Promise<number> {
  if (!LINUX) return 0;
  const read = (file: string): Promise<string> => readFile(`/proc/${pid}/${file}`, "latin1");
  const maps = await read("smaps_rollup")
    .catch(() => read("smaps"))
    .catch(() => "");
  return [...maps.matchAll(/^Pss:\s*(\d+)/gm)].reduce((sum, [, kilobytes]) => sum + 1024 * Number(kilobytes), 0);
}

export async function residentBytesOnWindows(pid: number, signal?: AbortSignal): Promise<number> {
  const line = await outputOf("tasklist", ["/FI", `PID eq ${pid}`, "/FO", "CSV", "/NH"], signal);
  return 1024 * Number(/"([^"]*)"\s*$/.exec(line ?? "")?.[1].replace(/\D/g, "") ?? 0);
}

export interface MemoryUse {
  /** The most that has been resident. */
  readonly peakBytes: number;
  /** What is resident now, less the pages of files such as Node itself where the system tells them apart. */
  readonly ownBytes: number;
}

/** Of this process. On Linux, the peak of `getrusage` would include the parent's size at the fork. */
export function memoryUse(): MemoryUse {
  if (!LINUX) return { peakBytes: 1024 * process.resourceUsage().maxRSS, ownBytes: process.memoryUsage.rss() };
  const [peakBytes, ownBytes] = ["VmHWM", "RssAnon"].map((field) => 1024 * statusKilobytes(process.pid, field));
  return { peakBytes, ownBytes };
}

/** False too for a process that has ended but that its parent has not yet collected. */
export function isAlive(pid: number): boolean {
  if (LINUX && statFields(pid)[0] === "Z") return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** When a process began, in ticks since the boot, or "" where that cannot be seen. It tells a reused id from the old. */
export function startTime(pid: number): string {
  return statFields(pid)[19] ?? "";
}

/** State, parent, group, …: what follows the command's name, which may itself hold spaces and brackets. */
function statFields(pid: number): string[] {
  const stat = readProc(pid, "stat");
  return stat.slice(stat.lastIndexOf(")") + 2).split(" ");
}

function statusKilobytes(pid: number, field: string): number {
  return Number(new RegExp(`^${field}:\\s*(\\d+)`, "m").exec(readProc(pid, "status"))?.[1] ?? 0);
}

/** Empty if the process has ended. */
function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "latin1");
  } catch {
    return "";
  }
}

/** Undefined if the program fails, or takes too long. */
export function outputOf(program: string, words: readonly string[], signal?: AbortSignal): Promise<string | undefined> {
  const options = { windowsHide: true, timeout: PATIENCE_MILLISECONDS, signal };
  return new Promise<string | undefined>((resolve) => {
    staysAwake(() => execFile(program, words, options, (error, stdout) => resolve(error ? undefined : stdout)));
  }).catch(() => undefined);
}
