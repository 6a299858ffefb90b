/** Compiles the C driver for a library on first use, and keeps it in the user's cache. */
import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import {
  accessSync,
  constants,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../../problems/input-error.js";
import { splitWords } from "./external.js";
import { installAdvice, type Packages } from "./install-advice.js";

const SOURCES = fileURLToPath(new URL("driver", import.meta.url));

/** CHOLMOD asks OpenMP for four threads by number, which only the limit overrides. */
export const ONE_THREAD = { OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1", OMP_THREAD_LIMIT: "1" };

const LINK_VARIABLES = ["LDFLAGS", "LIBRARY_PATH", "LD_LIBRARY_PATH", "LD_RUN_PATH"];
const NO_ROOM = /No space left on device|Dis[ck] quota exceeded/i;

export interface NativeLibrary {
  /** Its part of the driver is driver/with-ID.c. */
  readonly id: string;
  readonly name: string;
  /** The names that the linker may know it by, from the preprocessed headers. They are tried in order. */
  linkNames(headers: string): string[];
  readonly packages: Packages;
}

interface Driver {
  readonly path: string;
  /** Of the compiler, and of the library and the BLAS as they are loaded now. */
  readonly versions: Readonly<Record<string, string>>;
}

export type Compiled = Driver | { readonly skip: string };

/** The driver, or why there is none. */
export function compileDriver(library: NativeLibrary): Compiled {
  const own = `with-${library.id}.c`;
  const files = readdirSync(SOURCES)
    .filter((file) => file === own || !file.startsWith("with-"))
    .sort();
  const texts = files.map((file) => readFileSync(join(SOURCES, file)));
  const stem = `${library.id}-driver-${digest([process.platform, process.arch, ...texts])}`;
  const cache = cacheFolder();
  const headers = cc("-E", "-dD", own);
  if (headers.status !== 0) {
    // The compute nodes of a cluster often have the libraries, but no compiler or no headers.
    return (cache && newestThatRuns(cache, stem)) || refusal(library, headers);
  }
  const linkNames = library.linkNames(headers.stdout);
  const name = `${stem}-${digest([headers.stdout, ...toolchain([...linkNames, "openblas"])])}`;
  const cached = cache && tryDriver(join(cache, name));
  if (cached && "path" in cached) return cached;
  const recipe = { library, linkNames, sources: files.filter((file) => file.endsWith(".c")) };
  // A home folder may be full, or mounted so that nothing in it runs.
  const kept = cache && build(recipe, cache, name);
  const outcome = kept && "path" in kept ? kept : build(recipe, temporaryFolder(), name);
  if ("skip" in outcome && NO_ROOM.test(outcome.skip)) {
    throw new InputError(`has no room to compile the ${library.name} driver: set TMPDIR to a folder that has`, {
      file: tmpdir(),
    });
  }
  return outcome;
}

function wordsOf(variable: string): string[] {
  return splitWords(process.env[variable] ?? "");
}

/** No -march=native: the nodes of a cluster may share a cache, and OpenBLAS picks its kernels at run time anyway. */
function compilerCommand(): string[] {
  const [program = "cc", ...words] = wordsOf("CC");
  return [program, ...words, ...wordsOf("CPPFLAGS"), ...wordsOf("CFLAGS"), "-O3"];
}

function cc(...words: string[]): SpawnSyncReturns<string> {
  const [program, ...flags] = compilerCommand();
  const env = { ...process.env, LC_ALL: "C" };
  return spawnSync(program, [...flags, ...words], { cwd: SOURCES, encoding: "utf8", env, maxBuffer: 1e8 });
}

/** What decides the driver's code, besides its sources and the headers. */
function toolchain(linkNames: readonly string[]): string[] {
  const libraries = linkNames.map((library) => {
    try {
      const file = realpathSync(cc(`-print-file-name=lib${library}.so`).stdout.trim());
      const { size, mtimeMs } = statSync(file);
      return `${file} ${size} ${mtimeMs}`;
    } catch {
      return "";
    }
  });
  const variables = LINK_VARIABLES.map((variable) => process.env[variable] ?? "");
  return [...compilerCommand(), cc("--version").stdout, ...libraries, ...variables];
}

function digest(pieces: readonly (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const piece of pieces) hash.update(piece).update("\0");
  return hash.digest("hex").slice(0, 12);
}

interface Recipe {
  readonly library: NativeLibrary;
  readonly linkNames: readonly string[];
  readonly sources: readonly string[];
}

function build({ library, linkNames, sources }: Recipe, folder: string, name: string): Compiled {
  const [draft, path] = [join(folder, `draft-${randomUUID()}`), join(folder, name)];
  const link = ([linkName, ...others]: readonly string[]): SpawnSyncReturns<string> => {
    const compiled = cc(...sources, "-o", draft, ...wordsOf("LDFLAGS"), `-l${linkName}`, "-lopenblas");
    return compiled.status !== 0 && others.length > 0 && compiled.stderr?.includes(linkName) ? link(others) : compiled;
  };
  try {
    const compiled = link(linkNames);
    if (compiled.status !== 0) return refusal(library, compiled);
    const tried = tryDriver(draft);
    if ("fault" in tried) return { skip: `the ${library.name} driver was compiled, but does not run: ${tried.fault}` };
    renameSync(draft, path);
    return { ...tried, path };
  } finally {
    rmSync(draft, { force: true });
  }
}

function refusal({ name, packages }: NativeLibrary, { error, stderr }: SpawnSyncReturns<string>): { skip: string } {
  const [[program], remedy] = [compilerCommand(), installAdvice(packages)];
  if (error) return { skip: `needs a C compiler (${program}) and ${name}: ${remedy}` };
  return { skip: `needs ${name} and OpenBLAS: ${remedy} (${program} said: ${firstError(stderr)})` };
}

/** Running it also finds a driver whose libraries have since been replaced. */
function tryDriver(path: string): Driver | { readonly fault: string } {
  const { status, stdout, stderr, error } = spawnSync(path, ["versions"], {
    encoding: "utf8",
    env: { ...process.env, ...ONE_THREAD },
  });
  return status === 0 ? { path, versions: JSON.parse(stdout) } : { fault: error?.message ?? firstError(stderr) };
}

function newestThatRuns(cache: string, stem: string): Driver | undefined {
  const paths = readdirSync(cache)
    .filter((name) => name.startsWith(stem))
    .map((name) => join(cache, name));
  for (const path of paths.sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)) {
    const tried = tryDriver(path);
    if ("path" in tried) return tried;
  }
  return undefined;
}

function firstError(output: string): string {
  const lines = output.trim().split("\n");
  return (
    lines.find((line) => NO_ROOM.test(line)) ??
    lines.find((line) => /error|cannot find|undefined reference/.test(line)) ??
    lines[0]
  );
}

/** We run what we find there, so it must be ours, and nobody else may write to it. */
function cacheFolder(): string | undefined {
  try {
    // Loaded here because it throws, on loading, for a user with no home folder.
    const envPaths: typeof import("env-paths") = createRequire(import.meta.url)("env-paths");
    const folder = envPaths.default("slackbench", { suffix: "" }).cache;
    if (!isAbsolute(folder)) return undefined;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = statSync(folder);
    accessSync(folder, constants.W_OK);
    return uid === process.getuid?.() && (mode & 0o022) === 0 ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** Private, with a random name, and removed when this process ends. */
function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "slackbench-driver-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
