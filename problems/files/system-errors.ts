/** The operating system's refusals, in words. */
import { constants } from "node:os";
import { InputError } from "../input-error.js";

/** What goes wrong with the machine and not with a strategy. It stops a run, and `--resume` tries the cell again. */
export class MachineFault extends InputError {}

type Causes = Partial<Record<keyof typeof constants.errno, string>>;

export const DISK = {
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is exceeded",
  EFBIG: "the limit on a file's size (ulimit -f) is reached",
  EIO: "the disk has failed",
  ESTALE: "the network file system has lost the file",
} satisfies Causes;

const PLACE = {
  ENOENT: "no such file or folder",
  ENOTDIR: "a file stands where a folder is expected",
  EISDIR: "a folder stands where a file is expected",
  EEXIST: "a file of that name exists already",
  ENAMETOOLONG: "the name is too long",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EBUSY: "another program has it open",
  EROFS: "the file system is read-only",
} satisfies Causes;

export const LIMITS = {
  EAGAIN: "the limit on processes and threads (ulimit -u) is reached",
  EMFILE: "the limit on open files (ulimit -n) is reached",
  ENFILE: "the system has too many open files",
  ENOMEM: "the system is out of memory",
} satisfies Causes;

/** The system's number for an error, or for the error that it wraps. Node has no name for EDQUOT, only this. */
export function errnoOf(error: unknown): number | undefined {
  for (const { errno, code } of [Object(error), Object(Object(error).cause)] as NodeJS.ErrnoException[]) {
    const number: unknown = constants.errno[code as keyof Causes] ?? errno;
    if (typeof number === "number") return Math.abs(number);
  }
  return undefined;
}

export function causeAmong(causes: Causes, errno: number | undefined): string | undefined {
  if (errno === undefined) return undefined;
  return Object.entries(causes).find(([name]) => constants.errno[name as keyof Causes] === errno)?.[1];
}

/** Any other error is thrown again. */
function refusalIn(error: unknown): string {
  const errno = errnoOf(error);
  if (errno === undefined || error instanceof InputError) throw error;
  return causeAmong({ ...DISK, ...PLACE, ...LIMITS }, errno) ?? (error as Error).message;
}

/** Runs `access`, turning the system's refusal into an `InputError` that names `file`. */
export function accessing<T>(file: string, access: () => T): T {
  try {
    return access();
  } catch (cause) {
    throw Object.assign(new InputError(refusalIn(cause), { file }), { cause });
  }
}

/** Runs `write`. If the system refuses, the error names `file`, the cause and the `remedy`. */
export function writingTo<T>(file: string, remedy: string, write: () => T): T {
  try {
    return write();
  } catch (cause) {
    throw Object.assign(new MachineFault(`${refusalIn(cause)}: ${remedy}`, { file }), { cause });
  }
}
