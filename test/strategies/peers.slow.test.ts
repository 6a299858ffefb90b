import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import fc from "fast-check";
import { Matrix, solve } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { fromDense, toDense } from "#dist/linalg/storage/sparse.js";
import { FAMILIES, findFamily } from "#dist/problems/families/index.js";
import { readSystem, writeSystem } from "#dist/problems/formats/system-folder.js";
import { augmented } from "#dist/strategies/builtin/augmented.js";
import { computeStep } from "#dist/strategies/compute-step.js";
import { CHOLMOD, cholmodFull, cholmodReduced } from "#dist/strategies/peers/cholmod.js";
import { readExternalResult } from "#dist/strategies/peers/external-result.js";
import { installAdvice } from "#dist/strategies/peers/install-advice.js";
import { mlMatrixReduced } from "#dist/strategies/peers/ml-matrix-reduced.js";
import { MUMPS, mumpsAugmented, mumpsFull, mumpsReduced } from "#dist/strategies/peers/mumps.js";
import { locateDriver } from "#dist/strategies/peers/native-peer.js";
import { nativeVersions, PEERS as REGISTERED } from "#dist/strategies/registry.js";
import { scratchPaths } from "../support/scratch.js";
import { needs } from "../support/tools.js";

const path = scratchPaths();
const SYSTEMS = fileURLToPath(new URL("../fixtures/systems", import.meta.url));
const compiler = needs("cholmod");
const hasMumps = needs("mumps");

function run({ command: [program, ...words], env }, system, repetitions = 1) {
  const dir = path();
  writeSystem(dir, system);
  execFileSync(program, [...words, dir, dir, String(repetitions)], { env: { ...process.env, ...env } });
  return readExternalResult(dir);
}

const free = (mask) => [...mask.keys()].filter((k) => !mask[k]);

/** (3.3) by dense LU, as the minimiser of a quadratic in (x, y) with the Jacobian [A, −I]. */
function denseStep({ A, B, g, multipliers, mu, activeX, activeY }) {
  const [n, m] = [A.columns, A.rows];
  const J = Matrix.zeros(m, n + m)
    .setSubMatrix(toDense(A), 0, 0)
    .setSubMatrix(Matrix.eye(m).neg(), 0, n);
  const hessian = Matrix.zeros(n + m, n + m).setSubMatrix(toDense(B, { symmetric: true }), 0, 0);
  hessian.add(J.transpose().mmul(J).div(mu));
  const gradient = J.transpose().mmul(Matrix.columnVector([...multipliers]));
  gradient.add(Matrix.columnVector([...g, ...Array(m).fill(0)]));
  const unknowns = free([...activeX, ...activeY]);
  const step = Array(n + m).fill(0);
  if (unknowns.length === 0) return step;
  const solution = solve(hessian.selection(unknowns, unknowns), gradient.selection(unknowns, [0]).neg());
  for (const [k, place] of unknowns.entries()) step[place] = solution.get(k, 0);
  return step;
}

function expectStep({ px = [], py = [] }, wanted) {
  const scale = Math.max(1, ...wanted.map(Math.abs));
  expect([...px, ...py].map((value) => value / scale)).toEqual(wanted.map((value) => expect.closeTo(value / scale, 8)));
}

const PEERS = [
  { name: "ml-matrix-reduced", present: true, step: (system) => computeStep(mlMatrixReduced, system) },
  ...["full", "reduced"].flatMap((form) =>
    ["simplicial", "supernodal"].map((mode) => ({
      name: `cholmod-${form}, ${mode}`,
      present: compiler,
      step: (system) => run(locateDriver(CHOLMOD, form, mode), system).result,
    })),
  ),
  ...[mumpsFull, mumpsReduced, mumpsAugmented].map((peer) => ({
    name: peer.id,
    present: hasMumps,
    step: (system) => run(peer.locate(), system).result,
  })),
];

for (const { name, present, step } of PEERS) {
  describe.skipIf(!present)(name, () => {
    // Forming AᵀA/μ loses most of the digits of small-mu, whoever factors it.
    it.each(readdirSync(SYSTEMS).filter((fixture) => fixture !== "small-mu"))("solves %s", (fixture) => {
      const { status, px = [], py = [] } = JSON.parse(readFileSync(join(SYSTEMS, fixture, "expected.json"), "utf8"));
      const result = step(readSystem(join(SYSTEMS, fixture)));
      expect(result.status).toBe(status);
      expectStep(result, [...px, ...py]);
    });

    it.each(FAMILIES.map((family) => family.name))("agrees with a dense solve on %s", (family) => {
      for (const boundShare of [0, 0.3]) {
        const system = findFamily(family).generate({ n: 20, ratio: 7.5, mu: 0.01, seed: 3, boundShare });
        expectStep(step(system), denseStep(system));
      }
    });

    it("agrees with a dense solve whatever the pattern, with empty rows and an empty diagonal in B", () => {
      const list = (item, length) => fc.array(item, { minLength: length, maxLength: length });
      const entry = fc.constantFrom(0, 0, 0, -2, 1, 3);
      const mask = (length) => list(fc.nat(1), length).map((flags) => Uint8Array.from(flags));
      const parts = fc
        .tuple(fc.integer({ min: 1, max: 9 }), fc.nat(6))
        .chain(([n, m]) => fc.tuple(list(list(entry, n), m), mask(n), mask(m)));
      const property = fc.property(parts, ([rows, activeX, active]) => {
        // An active row for each variable keeps S positive definite with B = 0.
        const A = fromDense([...rows, ...Matrix.eye(activeX.length).to2DArray()]);
        const system = {
          A,
          B: fromDense(Matrix.zeros(A.columns, A.columns).to2DArray()),
          g: Float64Array.from(activeX, (_, j) => j - 2),
          multipliers: new Float64Array(A.rows).map((_, i) => 3 - i),
          mu: 0.5,
          activeX,
          activeY: Uint8Array.from([...active, ...activeX.map(() => 1)]),
        };
        expectStep(step(system), denseStep(system));
      });
      fc.assert(property, { seed: 1992, numRuns: 25 });
    });
  });
}

describe.skipIf(!compiler)("the CHOLMOD driver", () => {
  const denseRows = findFamily("semi-infinite").generate({ n: 50, ratio: 100, mu: 1e-3, seed: 1 });

  it("counts the entries of L without the zeros that pad its supernodes", () => {
    // Each of the 4,975 free slacks has a column of 51 entries, and x has a full triangle.
    const counts = { dimension: 5025, nnzMatrix: 4975 * 51 + 1275, nnzFactor: 4975 * 51 + 1275 };
    expect(run(cholmodFull.locate(), denseRows).result.counts).toEqual(counts);
    // A band matrix of half-width 3 has no fill, but relaxed supernodes pad it.
    const band = findFamily("spline").generate({ n: 200, ratio: 3, mu: 1e-3, seed: 1 });
    expect(run(cholmodReduced.locate(), band).result.counts).toEqual({
      dimension: 200,
      nnzMatrix: 794,
      nnzFactor: 794,
    });
  });

  it("reports each repetition and phase, and the same step whichever mode wins its trial", () => {
    const { result, times, phases, memoryBytes } = run(cholmodReduced.locate(), denseRows, 4);
    expect([...times, ...Object.values(phases)].map(Math.sign)).toEqual(Array(4 + 5).fill(1));
    expect(memoryBytes).toBeGreaterThan(8 * 1275);
    expect(result).toEqual(run(locateDriver(CHOLMOD, "reduced", "supernodal"), denseRows).result);
  });

  it("gives the versions behind it, for a run that uses it", () => {
    const [cholmod, blas, compiler] = [/^\d+\.\d+\.\d+$/, /^OpenBLAS \d/, /\d/].map((form) =>
      expect.stringMatching(form),
    );
    expect(nativeVersions(["auto", "cholmod-full"])).toEqual({ cholmod, blas, compiler });
    expect(nativeVersions(["auto"])).toBeUndefined();
  });

  it("times dpotrf on one thread and names the kernel", () => {
    const { command, env } = locateDriver(CHOLMOD, "dpotrf", "100", "2");
    const output = execFileSync(command[0], command.slice(1), { env: { ...process.env, ...env } });
    const [kernel, time] = [expect.stringMatching(/\w/), expect.any(Number)];
    expect(JSON.parse(output)).toMatchObject({ kernel, threads: 1, times: [time, time] });
  });
});

describe.skipIf(!hasMumps)("the MUMPS driver", () => {
  const generated = (family, options) => findFamily(family).generate({ mu: 1e-3, seed: 1, ...options });

  it("counts the structural entries of L, under the sparser of its two orderings", () => {
    // With no fill, each of the 237 free slacks has a column of 26 entries, and x has a full triangle.
    const denseRows = generated("semi-infinite", { n: 25, ratio: 10 });
    const entries = (located) => run(located, denseRows).result.counts.nnzFactor;
    expect(entries(mumpsFull.locate())).toBeLessThan(1.1 * (237 * 26 + 325));
    expect(entries(locateDriver(MUMPS, "full", "qamd"))).toBeGreaterThan(2 * (237 * 26 + 325));
    // A cycle of 6 has 6 + 6 entries, and 3 of fill in any order.
    const cycle = Array.from({ length: 6 }, (_, i) =>
      Array.from({ length: 6 }, (_, j) => [3, 1, 0, 0, 0, 1][Math.abs(i - j)]),
    );
    const system = {
      ...generated("spline", { n: 6, ratio: 1 }),
      B: fromDense(cycle, { lower: true }),
      activeY: new Uint8Array(6),
    };
    expect(run(mumpsReduced.locate(), system).result.counts).toEqual({ dimension: 6, nnzMatrix: 12, nnzFactor: 15 });
  });

  it("solves small-mu on the augmented form, with no refinement", () => {
    const { px, py } = JSON.parse(readFileSync(join(SYSTEMS, "small-mu", "expected.json"), "utf8"));
    expectStep(run(mumpsAugmented.locate(), readSystem(join(SYSTEMS, "small-mu"))).result, [...px, ...py]);
  });

  it("makes room for delayed pivots", () => {
    // Every pivot of a short row is too small, so it waits for a variable, and the fronts outgrow their estimate.
    const system = generated("pairwise", { n: 60, ratio: 10, mu: 1e-9, activeShare: 0.9 });
    const { result, times } = run(mumpsAugmented.locate(), system, 2);
    expect([result.status, times.length]).toEqual(["ok", 2]);
    const wanted = computeStep(augmented, system);
    expect([...result.px]).toEqual([...wanted.px].map((value) => expect.closeTo(value, 5)));
  });

  it("gives its version beside CHOLMOD's", () => {
    expect(Object.keys(nativeVersions(["mumps-augmented"]))).toEqual(["mumps", "blas", "compiler"]);
    expect(nativeVersions(["cholmod-full", "mumps-full"]).mumps).toMatch(/^\d+\.\d+/);
  });
});

it("every peer names its library", () => {
  for (const { id, traits } of REGISTERED) expect(id).toBe(`${traits.library}-${traits.form}`);
});

it.each([
  [
    "linux",
    "ID=debian\nVERSION_CODENAME=bookworm",
    /^apt-get install gcc libmumps-seq-5.5 libmumps-headers-dev /,
    /^apt-get/,
  ],
  ["linux", "ID=ubuntu\nID_LIKE=debian", /^apt-get install gcc libmumps-seq-dev /, /^apt-get .*libsuitesparse-dev/],
  ["linux", 'ID="rocky"\nID_LIKE="rhel centos fedora"', /^dnf install gcc MUMPS-devel/, /^dnf .*suitesparse-devel/],
  ["linux", "ID=arch", /^conda .*mumps-seq/, /^conda .*suitesparse/],
  ["darwin", "", /^conda .*mumps-seq/, /^brew install suite-sparse/],
  ["win32", "", /WSL/, /WSL/],
])("the advice on %s with %j names its own package manager", (system, release, forMumps, forCholmod) => {
  expect(installAdvice(MUMPS.packages, { system, release })).toMatch(forMumps);
  expect(installAdvice(CHOLMOD.packages, { system, release })).toMatch(forCholmod);
});

describe.skipIf(process.platform !== "linux")("compiling the driver", () => {
  function locateWith(env) {
    const module = pathToFileURL(createRequire(import.meta.url).resolve("#dist/strategies/peers/cholmod.js"));
    const script = `import { cholmodFull } from "${module}"; console.log(JSON.stringify(cholmodFull.locate()));`;
    const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script], {
      env: { ...process.env, CC: "", ...env },
      encoding: "utf8",
    });
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  }

  it("is skipped, with the command to install it, without a compiler or without the headers", () => {
    const [XDG_CACHE_HOME, PATH] = [path(), path()];
    const advice = installAdvice(CHOLMOD.packages);
    mkdirSync(PATH);
    expect(locateWith({ XDG_CACHE_HOME, PATH }).skip).toBe(`needs a C compiler (cc) and CHOLMOD: ${advice}`);
    writeFileSync(join(PATH, "cc"), "#!/bin/sh\necho 'fatal error: no cholmod.h' >&2\nexit 1\n", { mode: 0o755 });
    expect(locateWith({ XDG_CACHE_HOME, PATH }).skip).toContain(`${advice} (cc said: fatal error: no cholmod.h)`);
    expect(readdirSync(join(XDG_CACHE_HOME, "slackbench"))).toEqual([]);
  });

  describe.skipIf(!compiler)("with a compiler whose output is a script", () => {
    const [XDG_CACHE_HOME, modules] = [path(), path()];
    const cache = join(XDG_CACHE_HOME, "slackbench");
    const inModules = (name, text) => writeFileSync(join(modules, name), text, { mode: 0o755 });
    mkdirSync(modules);
    inModules("version", "cc 1");
    inModules("libcholmod.so", "first");
    inModules("driver", "#!/bin/sh\necho {}\n");
    inModules(
      "cc",
      `#!/bin/sh
      case "$*" in
        *--version) cat "${modules}/version" ;;
        *-print-file-name=*) echo "${modules}/libcholmod.so" ;;
        *" -E "*) exec "${compiler}" "$@" ;;
        *) while [ "$1" != -o ]; do shift; done; cp "${modules}/driver" "$2" ;;
      esac`,
    );
    const driverWith = (env) =>
      locateWith({ XDG_CACHE_HOME, CC: `"${modules}/cc"`, CPATH: modules, ...env }).command[0];

    it("happens once, and again for another compiler, library or header", () => {
      const drivers = [driverWith()];
      const { ino } = statSync(drivers[0]);
      expect([driverWith(), statSync(drivers[0]).ino]).toEqual([drivers[0], ino]);
      for (const file of ["version", "libcholmod.so", "cholmod.h"]) {
        inModules(file, "int changed;");
        drivers.push(driverWith());
      }
      expect(readdirSync(cache).map((file) => join(cache, file))).toEqual(drivers.toSorted());
      expect(driverWith({ CC: "absent-cc" }), "on a node with no compiler").toBe(drivers[3]);
    });

    it("keeps out of a cache that others can write to", () => {
      const TMPDIR = path();
      mkdirSync(TMPDIR);
      mkdirSync(cache, { recursive: true });
      chmodSync(cache, 0o777);
      expect(driverWith({ TMPDIR })).toContain(TMPDIR);
      expect(readdirSync(TMPDIR)).toEqual([]);
    });
  });
});
