/** The code for macOS and Windows, run against stand-ins for ps, tasklist and taskkill. */
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();
const HERE = process.platform;
const SANDBOX = { folder: "scratch", watch() {}, forget() {}, fault() {} };

/** A process that would run for a minute, supervised as on `platform`, where each of `tools` is a shell script. */
async function supervised(platform, tools, maxBytes) {
  const folder = path();
  mkdirSync(folder);
  for (const [name, script] of Object.entries(tools)) {
    writeFileSync(join(folder, name), `#!/bin/sh\ncd "${folder}"\n${script}\n`, { mode: 0o755 });
  }
  vi.stubEnv("PATH", folder + delimiter + process.env.PATH);
  vi.resetModules();
  Object.defineProperty(process, "platform", { value: platform });
  const { Supervised } = await import("#dist/harness/isolation/supervised.js");
  const program = new Supervised(SANDBOX, { command: ["sleep", "60"], maxBytes });
  writeFileSync(join(folder, "pid"), String(program.child.pid));
  const asked = () => vi.waitUntil(() => existsSync(join(folder, "asked")), { timeout: 60_000, interval: 10 });
  return { program, asked, answer: () => writeFileSync(join(folder, "answer"), "") };
}

/** It answers only when the test says so, which a harness that blocked on it would never let happen. */
const slow = (output) =>
  `touch asked; until [ -e answer ] || [ ! -e pid ]; do sleep 0.02; done; P=$(cat pid); ${output}`;
const TOOLS = {
  darwin: { ps: slow('echo "$P 1 $P 900000"') },
  // Under wine, taskkill knows no /T.
  win32: { tasklist: slow(`echo '"sleep.exe","1","Console","1","900.000 K"'`), taskkill: "exit 1" },
};

afterEach(() => {
  Object.defineProperty(process, "platform", { value: HERE });
  vi.unstubAllEnvs();
});

describe.skipIf(HERE === "win32")("elsewhere than on Linux", () => {
  test.each(["darwin", "win32"])(
    "on %s, the harness runs on while it waits for a reading of memory",
    async (platform) => {
      const { program, asked, answer } = await supervised(platform, TOOLS[platform], 5e8);
      const outcome = program.within(undefined, program.ended).catch((error) => error);
      await asked();
      answer();
      expect([(await outcome).status, program.child.signalCode]).toEqual(["out-of-memory", "SIGKILL"]);
    },
  );

  test("the time-out fires though tasklist never answers, and the process ends though taskkill fails", async () => {
    const { program } = await supervised("win32", TOOLS.win32, 5e8);
    await expect(program.within({ seconds: 0.7, stated: 0.7 }, program.ended)).rejects.toThrow("--timeout");
    expect(program.child.signalCode).toBe("SIGKILL");
  });

  test("processes that may share their pages are not added up", async () => {
    const ps =
      'P=$(cat pid); [ -e once ] && touch asked; touch once; echo "$P 1 $P 400000"; echo "99999999 $P $P 400000"';
    const { program, asked } = await supervised("darwin", { ps }, 5e8);
    expect(await program.within(undefined, asked())).toBe(true);
    await program.stop();
  });
});

test("a process that is slow to start is not taken for a suspension", async () => {
  vi.resetModules();
  const { staysAwake, whileAwake } = await import("#dist/harness/isolation/awake-clock.js");
  let [now, attempts] = [0, 0];
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  await whileAwake(async () => staysAwake(() => ([now, attempts] = [now + 5000, attempts + 1])));
  clock.mockRestore();
  expect(attempts).toBe(1);
});
