/**
 * Every file that a user keeps is written here, whole or not at all: first as a hidden draft, which then takes its
 * name. A full disk or a kill leaves what was there before.
 */
import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { writingTo } from "./system-errors.js";

/** Text, or its pieces where it may be too long to hold. */
export type Content = string | Iterable<string>;

const REMEDY = "make room, or use a folder that you can write to";
const DRAFT = /^\.(.*)\.(\d+)\.draft$/;
const STREAM = /^\/(dev\/(std|fd\/)|proc\/)/;
const NOT_ALLOWED = ["EACCES", "EPERM", "EBUSY", "EROFS"];
const CHUNK_CHARACTERS = 1 << 16;

/** Writes `file`, or replaces it and keeps its permissions. A link is followed. Its folder must exist. */
export function writeWholeFile(file: string, text: string): void {
  writingTo(file, REMEDY, () => {
    const old = statSync(file, { throwIfNoEntry: false });
    if (old !== undefined && (!old.isFile() || STREAM.test(file))) return writeFileSync(file, text);
    if (old !== undefined) accessSync(file, constants.W_OK);
    const target = endOfLinks(file);
    try {
      withDraft(dirname(target), basename(target), (draft) => {
        writeDraft(draft, text, target);
        rename(draft, target);
      });
    } catch (error) {
      if (old === undefined || !isNotAllowed(error)) throw error;
      // A file that is mounted into a container, or lies in another user's folder, can only be written where it is.
      writeFileSync(file, text);
    }
  });
}

/**
 * Writes `files`, given by their paths within `folder`, all or none. A new folder appears at once. In one that exists,
 * the finished files take their places in the order given, and the others stay.
 */
export function writeWholeFolder(folder: string, files: Iterable<readonly [path: string, content: Content]>): void {
  const writing = <T>(path: string, write: () => T): T => writingTo(join(folder, path), REMEDY, write);
  writing("", () => {
    const isNew = statSync(folder, { throwIfNoEntry: false }) === undefined;
    const home = isNew ? dirname(resolve(folder)) : folder;
    makeFolder(home);
    withDraft(home, basename(resolve(folder)), (draft) => {
      mkdirSync(draft);
      const paths = Array.from(files, ([path, content]) =>
        writing(path, () => {
          makeFolder(dirname(join(draft, path)));
          writeDraft(join(draft, path), content, join(folder, path));
          return path;
        }),
      );
      if (isNew) return rename(draft, folder);
      for (const path of paths) writing(path, () => makeFolder(dirname(join(folder, path))));
      for (const path of paths) writing(path, () => rename(join(draft, path), join(folder, path)));
    });
  });
}

/** Makes `folder` and those above it, and says whether it is new. */
export function makeFolder(folder: string): boolean {
  try {
    return mkdirSync(folder, { recursive: true }) !== undefined;
  } catch (error) {
    // Node's recursive call reports a read-only disk or a quota as ENOENT. The plain one gives the cause.
    if ((error as NodeJS.ErrnoException).code !== "ENOENT" || dirname(folder) === folder) throw error;
    makeFolder(dirname(folder));
    mkdirSync(folder);
    return true;
  }
}

/** Whether an entry of a folder is a draft, which a killed process may have left. */
export function isDraft(name: string): boolean {
  return DRAFT.test(name);
}

/** Gives `work` an unused path in `home`, and clears it afterwards. Drafts of `name` that dead processes left go too. */
function withDraft(home: string, name: string, work: (draft: string) => void): void {
  const remove = (entry: string): void => void succeeds(() => rmSync(join(home, entry), { recursive: true }));
  succeeds(() => {
    for (const entry of readdirSync(home)) {
      const [, of, pid] = DRAFT.exec(entry) ?? [];
      if (of === name && (Number(pid) === process.pid || !succeeds(() => process.kill(Number(pid), 0)))) remove(entry);
    }
  });
  const own = `.${name}.${process.pid}.draft`;
  try {
    work(join(home, own));
  } finally {
    remove(own);
  }
}

function writeDraft(draft: string, content: Content, target: string): void {
  const old = statSync(target, { throwIfNoEntry: false });
  const descriptor = openSync(draft, "wx");
  try {
    // Some file systems have no permissions.
    if (old?.isFile()) succeeds(() => chmodSync(draft, old.mode));
    let chunk = "";
    for (const piece of typeof content === "string" ? [content] : content) {
      chunk += piece;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      writeFileSync(descriptor, chunk);
      chunk = "";
    }
    writeFileSync(descriptor, chunk);
    // Otherwise a power cut could take both the old file and the new.
    if (old !== undefined) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** On Windows, a virus scanner or an indexer holds a new file for a moment, and it cannot be renamed meanwhile. */
function rename(from: string, to: string, milliseconds = 10): void {
  try {
    renameSync(from, to);
  } catch (error) {
    if (process.platform !== "win32" || !isNotAllowed(error) || milliseconds > 1000) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
    rename(from, to, 2 * milliseconds);
  }
}

/** The file need not exist yet. */
function endOfLinks(file: string): string {
  if (!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  return endOfLinks(resolve(realpathSync(dirname(file)), readlinkSync(file)));
}

function isNotAllowed(error: unknown): boolean {
  return NOT_ALLOWED.includes((error as NodeJS.ErrnoException).code ?? "");
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
