import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { bench } from "#dist/harness/bench.js";
import { isAlive } from "#dist/harness/isolation/processes.js";
import { scratchPaths } from "../support/scratch.js";
import { BY_HAND, startCli, TINY, written } from "./runs.js";

const path = scratchPaths();
const gone = (pidFile) => vi.waitFor(() => expect(isAlive(Number(readFileSync(pidFile, "utf8")))).toBe(false), 10_000);

/** A plugin whose strategies know the answer to BY_HAND, but for the given fields. It spares each worker the library. */
function knowing(strategies) {
  const entries = Object.entries(strategies).map(([id, fields]) => `{ ...good, id: ${JSON.stringify(id)}, ${fields} }`);
  return `import * as fs from "node:fs";
    import { spawn } from "node:child_process";
    const vectors = () => ({ px: Float64Array.of(-1, 1), py: Float64Array.of(0, -1, 1.5) });
    const good = { step: () => ({ status: "ok", ...vectors(), counts: { dimension: 4 } }) };
    let calls = 0;
    export default [${entries.join(",\n")}];`;
}
const ON_HAND = { system: [BY_HAND], timing: false, studies: false };

/** Starts `code` in a process group of its own, notes its pid, and hangs. */
const startsAndHangs = (code, pidFile) => `step() {
  const { pid } = spawn(process.execPath, ["-e", ${JSON.stringify(code)}], { detached: true, stdio: "ignore" });
  fs.writeFileSync(${JSON.stringify(pidFile)}, String(pid));
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60000);
}`;
const IDLE = "setTimeout(() => {}, 60000)";
const changing = (change) => `step(s, c) { const r = good.step(s, c); ${change}; return r; }`;

describe("a faulty plugin costs its own cell", () => {
  const hogPid = path("pid");
  const faults = {
    throws: ["step() { throw new TypeError('no luck'); }", "error", /threw TypeError: no luck \(at \d+-faults.js:6\)$/],
    exits: ["step() { process.exit(3); }", "error", /exited with code 3/],
    quits: ["step() { process.exit(0); }", "error", /exited with code 0/],
    "is killed": ["step() { process.kill(process.pid, 'SIGKILL'); }", "error", /SIGKILL|code 1/],
    "cries full disk": ["step() { console.error('No space left on device'); process.exit(1); }", "error", /No space/],
    hoards: [
      "step() { const all = []; while (all.length < 200) all.push(Buffer.alloc(1e7, 1)); }",
      "out-of-memory",
      /0.3 GB/,
    ],
    "starts a hoarder": [startsAndHangs(`kept = Buffer.alloc(4e8, 1); ${IDLE}`, hogPid), "out-of-memory", /0.3 GB/],
    "returns nothing": ["step() {}", "error", /no status/],
    "is async": ["async step(s, c) { return good.step(s, c); }", "error", /synchronous/],
    "returns NaN": [changing("r.px[0] = NaN"), /^(error|inaccurate)$/, /finite|NaN/],
    "returns too few": [changing("r.px = r.px.subarray(1)"), /^(error|inaccurate)$/, /px|length/],
    "is wrong": [changing("r.px[0] += 1"), "inaccurate", /error/],
    "changes its input": [changing("s.A.value[0] += 1"), "error", /changed its input \(A.value\)/],
    declines: ["skip: () => 'not today'", "skipped", /^not today$/],
  };
  let rows = [];

  beforeAll(async () => {
    const sources = Object.fromEntries(Object.entries(faults).map(([id, [source]]) => [id, source]));
    const plugin = [written(path("faults.js"), knowing(sources))];
    const strategy = [...Object.keys(faults), "reduced-cholesky"];
    ({ rows } = await bench({ ...ON_HAND, plugin, strategy, maxMemory: 0.3, out: path() }));
  });

  test.each(Object.entries(faults))("one that %s", (id, [, status, reason]) => {
    const row = rows.find(({ strategy }) => strategy === id);
    expect(row.status).toMatch(status);
    expect(row.reason).toMatch(reason);
  });

  test("and the strategy after them all is untouched", async () => {
    expect(rows.at(-1)).toMatchObject({ strategy: "reduced-cholesky", status: "ok" });
    await gone(hogPid);
  });
});

test.concurrent("a time-out ends a busy plugin, and the process that another one started", async () => {
  const pidFile = path("pid");
  const source = knowing({ spins: "step() { for (;;); }", waits: startsAndHangs(IDLE, pidFile) });
  const plugin = [written(path("hangs.js"), source)];
  const { rows } = await bench({ ...ON_HAND, plugin, strategy: ["spins", "waits"], timeout: 0.7, out: path() });
  const late = { status: "timeout", reason: "took more than 0.7 s (--timeout)" };
  expect(rows).toMatchObject([late, late]);
  await gone(pidFile);
});

test("a slow first call is not charged to the time-out, and a slow step is", async () => {
  const pause = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 210)";
  const source = knowing({
    first: `step() { if (calls++ === 0) ${pause}; return good.step(); }`,
    always: `step() { ${pause}; return good.step(); }`,
  });
  const options = { system: [BY_HAND], plugin: [written(path("slow.js"), source)], strategy: ["first", "always"] };
  const { rows } = await bench({ ...options, timing: false, studies: false, timeout: 0.2, out: path() });
  expect(rows).toMatchObject([{ status: "ok" }, { status: "timeout" }]);
});

test.concurrent("a plugin that fails only when repeated keeps its counts and gets no time", async () => {
  const plugin = [written(path("tires.js"), knowing({ tires: changing("if (++calls > 5) throw Error('tired')") }))];
  const { rows } = await bench({ ...ON_HAND, timing: true, rounds: 2, plugin, strategy: ["tires"], out: path() });
  expect(rows).toMatchObject([
    {
      status: "error",
      reason: expect.stringMatching(/^while being timed: threw Error: tired \(at \d+-tires.js:6\)$/),
      dimension: 4,
    },
  ]);
  expect(rows[0].time_s).toBeUndefined();
});

test("the caller's own memory is not charged to a cell", async () => {
  const ballast = Buffer.alloc(3e8, 1);
  const { rows } = await bench({ ...TINY, maxMemory: 0.25, out: path() });
  expect([rows[0].status, ballast[0]]).toEqual(["ok", 1]);
});

test.concurrent("kill -9 of the harness leaves no process and no scratch file", async () => {
  const [pidFile, TMPDIR] = [path("pid"), path("tmp")];
  mkdirSync(TMPDIR);
  const plugin = written(path("waits.js"), knowing({ waits: startsAndHangs(IDLE, pidFile) }));
  const { child } = startCli(["step", BY_HAND, `--plugin=${plugin}`], { env: { ...process.env, TMPDIR } });
  await vi.waitFor(() => expect(existsSync(pidFile) && readFileSync(pidFile, "utf8")).toBeTruthy(), 60_000);
  expect(readdirSync(TMPDIR)).toHaveLength(1);
  child.kill("SIGKILL");
  await gone(pidFile);
  await vi.waitFor(() => expect(readdirSync(TMPDIR)).toEqual([]), 10_000);
});
