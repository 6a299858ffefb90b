/** Limits, disks and signals that are the machine's doing, and that no strategy may be blamed for. */
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, utimesSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { afterEach, describe, expect, test, vi } from "vitest";
import { bench } from "#dist/harness/bench.js";
import { faultOfEnd, faultOfStart } from "#dist/harness/isolation/machine-fault.js";
import { THIS_OWNER } from "#dist/harness/isolation/owner.js";
import { isAlive } from "#dist/harness/isolation/processes.js";
import { withSandbox } from "#dist/harness/isolation/sandbox.js";
import { step } from "#dist/harness/step.js";
import { readRun } from "#dist/harness/store/read-run.js";
import { writingTo } from "#dist/problems/files/system-errors.js";
import { scratchPaths } from "../support/scratch.js";
import { needs } from "../support/tools.js";
import { BY_HAND, inCheckout, pluginSource, written } from "./runs.js";

const path = scratchPaths();
/** Any Python would do: it makes a terminal, which Node cannot. */
const python = needs("scipy");
const MAIN = inCheckout("dist/cli/main.js");
const ANSWER = `echo '{"format": 1, "status": "ok", "px": [-1, 1], "py": [0, -1, 1.5], "times": [1]}' > "$2/result.json"`;
const ONE_SYSTEM = [`--system=${BY_HAND}`, "--no-timing", "--no-studies", "--shard=1/1"];

const external = (script) => `x=sh "${written(path("program.sh"), script)}"`;
const until = (holds) => vi.waitUntil(holds, { timeout: 60_000, interval: 10 });

function folder() {
  const made = path();
  mkdirSync(made);
  return made;
}

/** How a Node process with these arguments ends under `ulimit -v`. */
function limited(gigabytes, ...words) {
  const line = ["-c", `ulimit -v ${gigabytes * 1e6} && exec "$@"`, "sh", process.execPath, ...words];
  return new Promise((resolve) =>
    execFile("sh", line, (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr })),
  );
}

/** A run, off any terminal, whose one program has begun and waits to be let go. */
async function waitingRun({ flags = [], shell = "" } = {}) {
  const [out, TMPDIR, pidFile, go] = [path(), folder(), path("pid"), path("go")];
  const program = external(`echo $$ $PPID > "${pidFile}"; until [ -e "${go}" ]; do sleep 0.02; done; ${ANSWER}`);
  const words = [MAIN, "bench", ...ONE_SYSTEM, "--strategy=x", `--external=${program}`, `--out=${out}`, ...flags];
  const child = spawn("sh", ["-c", `${shell} exec "$@"`, "sh", process.execPath, ...words], {
    env: { ...process.env, TMPDIR },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const said = child.stderr.setEncoding("utf8").toArray();
  const ended = once(child, "close").then(async ([code]) => ({ code, stderr: (await said).join("") }));
  await until(() => existsSync(pidFile) && readFileSync(pidFile, "utf8").endsWith("\n"));
  const [programPid, harnessPid] = readFileSync(pidFile, "utf8").split(" ").map(Number);
  return { child, ended, out, TMPDIR, programPid, harnessPid, letGo: () => written(go, "") };
}

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(process.platform !== "linux").concurrent("under a limit on address space", () => {
  const load = `await import(${JSON.stringify(pathToFileURL(inCheckout("dist/linalg/storage/kernels.js")))})`;

  test("solve works unaided at 8 GB", async () => {
    const { code, stdout, stderr } = await limited(8, MAIN, "solve", inCheckout("examples/production.mps"), "--json");
    expect([code, stdout], stderr).toEqual([0, expect.stringContaining('"status":"optimal"')]);
  });

  test("bench does, and the run says that it was slowed", async () => {
    const out = path();
    expect(await limited(8, MAIN, "bench", ...ONE_SYSTEM, "--strategy=auto", `--out=${out}`)).toMatchObject({
      code: 0,
    });
    expect(readRun(out)).toMatchObject({
      rows: [{ status: "ok" }],
      manifest: { provenance: [{ boundsChecks: true }] },
    });
  });

  test("a limit that is really too low gets one plain message", async () => {
    const stderr = expect.stringMatching(/^slackbench: .*1.43 GB .*ulimit -v.* too low.*\n$/);
    expect(await limited(1.4, MAIN, "list")).toMatchObject({ code: 2, stderr });
  });

  test("the library names the flag that it needs", async () => {
    const { stderr } = await limited(8, "--input-type=module", "-e", load);
    expect(stderr).toMatch(/CapacityError: .*ulimit -v.*run node with --disable-wasm-trap-handler/);
  });

  test("and with the flag, a workspace past the limit is refused and Node lives", async () => {
    const script = `try { (${load}).kernels.allocateBytes(3e9, false) } catch (error) { console.log(error.message) }`;
    const { stdout } = await limited(3, "--disable-wasm-trap-handler", "--input-type=module", "-e", script);
    expect(stdout).toMatch(/needs 3 GB of workspace, and .*ulimit -v/);
  });

  test("kill -9 ends the command in both of its processes", async () => {
    const { child, harnessPid, programPid } = await waitingRun({ shell: "ulimit -v 8000000;" });
    expect(harnessPid).not.toBe(child.pid);
    child.kill("SIGKILL");
    await until(() => !isAlive(harnessPid) && !isAlive(programPid));
  });
});

describe.skipIf(process.platform === "win32").concurrent("a run", () => {
  test("outlives a hang-up, and a suspension longer than its time-out", async () => {
    const { child, ended, out, programPid, letGo } = await waitingRun({ flags: ["--timeout=3"] });
    child.kill("SIGHUP");
    for (const pid of [child.pid, -programPid]) process.kill(pid, "SIGSTOP");
    await sleep(3100);
    for (const pid of [child.pid, -programPid]) process.kill(pid, "SIGCONT");
    await sleep(100);
    letGo();
    expect([(await ended).code, readRun(out).rows]).toMatchObject([0, [{ status: "ok" }]]);
  });

  test.skipIf(!python)("on a terminal ends with it, as at Ctrl-C", async () => {
    const [out, started] = [path(), path()];
    const hangsUp = `import os, pty, sys, time
pid, terminal = pty.fork()
if pid == 0: os.execv(sys.argv[2], sys.argv[2:])
while not os.path.exists(sys.argv[1]): time.sleep(0.02)
os.close(terminal)
print(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))`;
    const flags = ["--strategy=x", `--external=${external(`touch "${started}"; sleep 60`)}`, `--out=${out}`];
    const command = [process.execPath, MAIN, "bench", ...ONE_SYSTEM, ...flags];
    const { stdout } = await promisify(execFile)(python, ["-c", hangsUp, started, ...command], { timeout: 100_000 });
    expect([stdout, readdirSync(out)]).toEqual(["129\n", ["results.csv", "run.json"]]);
  });

  test("that is cancelled, its program first, stores no failure and leaves nothing behind", async () => {
    const { child, ended, out, TMPDIR, programPid } = await waitingRun();
    process.kill(programPid, "SIGTERM");
    await sleep(50);
    child.kill("SIGTERM");
    expect(await ended).toEqual({ code: 143, stderr: expect.stringMatching(/Interrupted.*--resume/) });
    expect([readRun(out).rows, readdirSync(out), readdirSync(TMPDIR)]).toEqual([[], ["results.csv", "run.json"], []]);
  });
});

describe.skipIf(process.platform !== "linux" || !python)("--max-memory, for five processes of 150 MB", () => {
  const run = (own) => {
    const forks = `import os, time
block = b"" if ${own} else b"x" * 150_000_000
for _ in range(5):
    if os.fork() == 0:
        if ${own}: block = b"x" * 150_000_000
        time.sleep(60 if ${own} else 1)
        os._exit(0)
for _ in range(5): os.wait()`;
    const program = external(`"${python}" "${written(path("forks.py"), forks)}"; ${ANSWER}`);
    return step(BY_HAND, { external: [program], maxMemory: 0.5 });
  };

  test("counts the pages that they share once", async () => expect((await run("False")).status).toBe("ok"));
  test("adds up those that they do not", async () => expect((await run("True")).status).toBe("out-of-memory"));
});

describe("scratch folders", () => {
  test("of dead processes are cleared at the next start, and no others", async () => {
    const TMPDIR = folder();
    const [space, pid, started] = THIS_OWNER.split(".");
    const elsewhere = `${"0".repeat(12)}.${pid}.${started}`;
    const kept = [`slackbench-${elsewhere}-recent`, `slackbench-${THIS_OWNER}-living`, "slackbench-notes"];
    const [dead, abandoned] = [`slackbench-${space}.99999999.1-killed`, `slackbench-${elsewhere}-oldest`];
    for (const name of [...kept, dead, abandoned]) mkdirSync(join(TMPDIR, name, "item1"), { recursive: true });
    for (const name of [abandoned, ...kept.slice(1)]) utimesSync(join(TMPDIR, name), 0, 0);
    for (const variable of ["TMPDIR", "TEMP"]) vi.stubEnv(variable, TMPDIR);
    await withSandbox(async () => undefined);
    expect(readdirSync(TMPDIR)).toEqual(kept);
  });

  test.skipIf(process.platform === "win32")("need a TMPDIR, and the message says so", async () => {
    const TMPDIR = path("absent");
    vi.stubEnv("TMPDIR", TMPDIR);
    await expect(step(BY_HAND)).rejects.toThrow(/absent: no such file or folder: .*set TMPDIR/);
  });
});

describe.skipIf(!existsSync("/dev/full"))("a disk that takes no more", () => {
  // So Node 20 reports a quota.
  const quota = { errno: -constants.errno.EDQUOT, code: "UNKNOWN", syscall: "write" };

  test("stops the run when a plugin meets it, and --resume finishes", async () => {
    const full = written(path("full"), "");
    const fails = `if (fs.existsSync(${JSON.stringify(full)})) throw Object.assign(Error(), ${JSON.stringify(quota)})`;
    const plugin = [
      written(path("logs.js"), pluginSource({ logs: `step(s, c) { ${fails}; return good.step(s, c) }` })),
    ];
    const options = { system: [BY_HAND], plugin, strategy: ["logs"], timing: false, studies: false, out: path() };
    await expect(bench(options)).rejects.toThrow(/logs.js:6: .*the disk quota is exceeded/);
    expect(readRun(options.out).rows).toEqual([]);
    rmSync(full);
    expect((await bench({ ...options, resume: true })).rows).toMatchObject([{ status: "ok" }]);
  });

  test("is found even if a program does not notice that its result was cut short", async () => {
    const program = external(`ln -s /dev/full "$2/../probe"; echo '{"format": 1, "st' > "$2/result.json"`);
    await expect(step(BY_HAND, { external: [program] })).rejects.toThrow(/the disk is full: .*set TMPDIR/);
  });

  test.each([
    [quota, "here: the disk quota is exceeded: go elsewhere"],
    [{ code: "EROFS" }, "here: the file system is read-only: go elsewhere"],
    [{ code: "EACCES" }, "here: permission denied: go elsewhere"],
  ])("%j is given with the place and the remedy", (error, message) => {
    const refused = () => {
      throw Object.assign(new Error(), error);
    };
    expect(() => writingTo("here", "go elsewhere", refused)).toThrow(message);
  });
});

test("a user's limits are told from a program's own faults", () => {
  expect(faultOfEnd(1, "OSError: [Errno 122] Disk quota exceeded\n").message).toMatch(/quota is exceeded.*Errno 122/);
  expect(faultOfEnd(1, "pthread_create: Resource temporarily unavailable").message).toMatch(/ulimit -u/);
  expect(faultOfEnd(1, "CapacityError: no address space\n  at x").message).toBe("no address space");
  expect(faultOfEnd("SIGXCPU", "").message).toMatch(/ulimit -t/);
  expect(faultOfStart({ code: "EMFILE" }).message).toMatch(/ulimit -n/);
  expect([faultOfEnd(1, "error: no licence"), faultOfStart({ code: "ENOTDIR" })]).toEqual([undefined, undefined]);
});
