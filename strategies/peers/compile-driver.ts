/** Compiles the C driver of the CHOLMOD peers on first use, and keeps it in the user's cache. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  accessSync,
  constants,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";
import { fileURLToPath } from "node:url";

const SOURCES = fileURLToPath(new URL("cholmod-driver", import.meta.url));
const REMEDY = "apt-get install gcc libsuitesparse-dev libopenblas-dev";

/** No -march=native: the nodes of a cluster may share a cache, and OpenBLAS picks its kernels at run time anyway. */
const FLAGS = ["-O3", "-lcholmod", "-lopenblas"];

/** The path of the driver, or why there is none. */
export function compileDriver(): string | { skip: string } {
  const files = readdirSync(SOURCES).sort();
  const hash = createHash("sha256").update([process.platform, process.arch, ...FLAGS].join(" "));
  for (const file of files) hash.update(readFileSync(join(SOURCES, file)));
  const folder = cacheFolder() ?? temporaryFolder();
  const driver = join(folder, `cholmod-driver-${hash.digest("hex").slice(0, 16)}`);
  // Running it also finds a driver whose libraries have since been replaced.
  if (runs(driver)) return driver;

  const drafts = mkdtempSync(join(folder, "draft-"));
  try {
    const draft = join(drafts, "driver");
    const words = [...files.filter((file) => file.endsWith(".c")), "-o", draft, ...FLAGS];
    const options = { cwd: SOURCES, encoding: "utf8", env: { ...process.env, LC_ALL: "C" } } as const;
    const { error, status, stderr } = spawnSync("cc", words, options);
    if (error) return { skip: `needs a C compiler (cc) and CHOLMOD: ${REMEDY}` };
    if (status !== 0) return { skip: `needs CHOLMOD and OpenBLAS: ${REMEDY} (cc said: ${firstError(stderr)})` };
    if (!runs(draft)) return { skip: `the CHOLMOD driver was compiled in ${folder}, but does not run from there` };
    renameSync(draft, driver);
    return driver;
  } finally {
    rmSync(drafts, { recursive: true, force: true });
  }
}

function runs(driver: string): boolean {
  return spawnSync(driver, ["dpotrf", "1", "1"]).status === 0;
}

function firstError(output: string): string {
  const lines = output.trim().split("\n");
  return lines.find((line) => /error|cannot find/.test(line)) ?? lines[0];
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
  const folder = mkdtempSync(join(tmpdir(), "slackbench-cholmod-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
