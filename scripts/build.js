// Brings dist/ up to date. Silent on stdout, because every `npm run` command starts with it.
import { spawnSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const LAYERS = ["linalg", "problems", "strategies", "solver", "harness", "reports", "cli", "benchmarks"];
const KERNELS = join("linalg", "wasm");

/** @param {string} folder */
function filesUnder(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
}

/** @param {string} target @param {string[]} sources */
function isStale(target, sources) {
  if (!existsSync(target)) return true;
  const built = statSync(target).mtimeMs;
  return sources.some((source) => statSync(source).mtimeMs > built);
}

/** @param {string} name @param {string} script @param {string[]} args */
function runTool(name, script, args) {
  const folder = dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
  const { status } = spawnSync(process.execPath, [join(folder, script), ...args], { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exitCode = 1;
  return status === 0;
}

mkdirSync(join("dist", "linalg"), { recursive: true });
const files = LAYERS.filter(existsSync).flatMap(filesUnder);
const kernels = files.filter((file) => file.startsWith(KERNELS));
const others = files.filter((file) => !file.startsWith(KERNELS));

const wasm = join("dist", "linalg", "kernels.wasm");
if (kernels.length > 0 && isStale(wasm, kernels)) {
  const draft = `${wasm}.${process.pid}`;
  const options = ["--config", join(KERNELS, "asconfig.json"), "--transform", "./linalg/wasm/write-bindings.js"];
  if (runTool("assemblyscript", "bin/asc.js", [...options, "--outFile", draft])) {
    renameSync(draft, wasm);
  }
}

const stamp = join("dist", "stamp.tsbuildinfo");
const compilerState = join("dist", "build.tsbuildinfo");
const sources = new Set(["index.ts", ...others]);
const orphans = filesUnder("dist").filter((built) => {
  const name = relative("dist", built);
  const isOwn = built.startsWith(wasm) || built === stamp || built === compilerState;
  return !isOwn && !sources.has(name) && !sources.has(name.replace(/\.(js|d\.ts)$/, ".ts"));
});
// The compiler's state goes too, or it would not write a file again whose source comes back.
if (orphans.length > 0) for (const file of [...orphans, stamp, compilerState]) rmSync(file, { force: true });

if (isStale(stamp, ["tsconfig.build.json", ...sources])) {
  const incremental = ["--incremental", "--tsBuildInfoFile", compilerState];
  if (runTool("typescript", "bin/tsc", ["-p", "tsconfig.build.json", "--noCheck", ...incremental])) {
    writeFileSync(stamp, "");
  }
  for (const asset of others.filter((file) => !file.endsWith(".ts"))) {
    mkdirSync(dirname(join("dist", asset)), { recursive: true });
    copyFileSync(asset, join("dist", asset));
  }
  const bin = join("dist", "cli", "main.js");
  if (existsSync(bin)) chmodSync(bin, 0o755);
}
