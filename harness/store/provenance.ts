import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, cpus, totalmem } from "node:os";
import { dirname, join } from "node:path";
import { NEEDS_BOUNDS_CHECKS } from "../../linalg/storage/address-space.js";
import { nativeVersions } from "../../strategies/registry.js";
import type { Provenance } from "./manifest.js";

const require = createRequire(import.meta.url);

export function packageFolder(): string {
  return dirname(require.resolve("slackbench/package.json"));
}

export function packageVersion(): string {
  return require("slackbench/package.json").version;
}

export const SLOWED_BY_LIMIT =
  "under this limit on address space (ulimit -v) WebAssembly checks every access, which slows the built-in " +
  "strategies and not external programs: for times to publish, raise the limit to 32 GB";

/** This copy of slackbench on this machine, now, about to run `strategies`. */
export function currentProvenance(strategies: readonly string[] = []): Provenance {
  return {
    version: packageVersion(),
    commit: currentCommit(),
    node: process.version,
    platform: `${process.platform}-${process.arch}`,
    cpu: cpus()[0]?.model.trim() ?? "unknown",
    cores: availableParallelism(),
    memoryBytes: totalmem(),
    date: new Date().toISOString(),
    libraries: nativeVersions(strategies),
    boundsChecks: NEEDS_BOUNDS_CHECKS || undefined,
  };
}

function currentCommit(): string | undefined {
  const cwd = packageFolder();
  // Inside node_modules, git would answer for the user's own repository.
  if (!existsSync(join(cwd, ".git"))) return undefined;
  const git = (...words: string[]): string | undefined =>
    spawnSync("git", ["--no-optional-locks", ...words], { cwd, encoding: "utf8" }).stdout?.trim();
  const commit = git("rev-parse", "HEAD");
  const changes = git("status", "--porcelain", "--untracked-files=no", "--", ".", ":!results");
  return commit ? `${commit}${changes ? "-dirty" : ""}` : undefined;
}

/** What differs among the machines of these sittings, such as "cpu: A, B". Nothing if they are alike. */
export function machineDifferences(sittings: readonly Provenance[]): string[] {
  const described = sittings.map(
    ({ cpu, cores, platform, node, libraries, boundsChecks = false }): Record<string, unknown> => ({
      cpu,
      cores,
      platform,
      node,
      ...libraries,
      boundsChecks,
    }),
  );
  return [...new Set(described.flatMap(Object.keys))].flatMap((field) => {
    // A sitting that did not need a library says nothing of it.
    const values = new Set(described.map((sitting) => sitting[field]).filter((value) => value !== undefined));
    return values.size > 1 ? [`${field}: ${[...values].join(" against ")}`] : [];
  });
}

/** The builds of slackbench in these sittings, if there is more than one. */
export function mixedBuilds(sittings: readonly Provenance[]): string | undefined {
  const builds = new Set(sittings.map(({ version, commit }) => `${version} ${commit ?? ""}`.trim()));
  return builds.size > 1 ? [...builds].join(", ") : undefined;
}
