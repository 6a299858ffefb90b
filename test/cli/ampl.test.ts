import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { amplOptions } from "#dist/cli/ampl-options.js";
import { openNl } from "#dist/problems/formats/nl/parse.js";
import { formatSolution } from "#dist/problems/formats/nl/solution.js";
import { cli } from "../harness/runs.js";
import { HS71, nlBytes, nlText } from "../support/nl-files.js";
import { scratchPaths } from "../support/scratch.js";

const path = scratchPaths();

describe("as an AMPL solver", () => {
  it("takes a stub, and answers with the primals and the rates at which the optimum moves", async () => {
    // The most of 3x + 2y with x + y ≤ 4 and x − y ≥ −9 and x ≤ 1 is 9, and it gains 2 with each unit of the 4.
    const model = {
      start: [0, 0],
      bounds: [[0, 1]],
      integers: 2,
      objectives: [
        {
          linear: [
            [0, 3],
            [1, 2],
          ],
          maximise: true,
        },
      ],
      constraints: [
        {
          linear: [
            [0, 1],
            [1, 1],
          ],
          range: [-Infinity, 4],
        },
        {
          linear: [
            [0, 1],
            [1, -1],
          ],
          range: [-9, Infinity],
        },
      ],
    };
    const stub = path("model");
    writeFileSync(`${stub}.nl`, nlBytes(model));
    const { code, stdout } = await cli([stub, "-AMPL", "strategy=augmented"]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/method +augmented/)]);
    const [message, numbers, last] = readFileSync(`${stub}.sol`, "utf8").split(/\n\nOptions\n|\nobjno /);
    expect(message).toMatch(/^slackbench [\d.]+: optimal, objective \S+\nthe 2 integer variables are taken to be cont/);
    const expected = [3, 1, 1, 0, 2, 2, 2, 2, 2, 0, 1, 3].map((value) => expect.closeTo(value, 6));
    expect([numbers.split("\n").map(Number), last]).toEqual([expected, "0 0\n"]);
  });

  it("writes nothing for a model that it refuses", async () => {
    const stub = path("model");
    writeFileSync(`${stub}.nl`, nlText({ ...HS71, suffix: "sos" }));
    const { code, stderr } = await cli([`${stub}.nl`, "-AMPL"]);
    expect([code, stderr, existsSync(`${stub}.sol`)]).toEqual([2, expect.stringMatching(/:11: .*SOS.*\n$/), false]);
  });

  it("returns AMPL's tolerance, and leaves out values that are not known", () => {
    const { header } = openNl(nlText(HS71).replace("g3 1 1 0", "g3 1 3 0 0.001"), "p.nl");
    const text = formatSolution(header, { message: ["a\n\nb"], code: 501, x: [1, 2, 3, 4], duals: [0, Number.NaN] });
    expect(text.split("\n").join()).toBe("a b,,Options,5,1,3,0,2,0,4,4,0.001,1,2,3,4,objno 0 501,");
  });

  it("takes options from its variable in any of AMPL's forms, and those of the command line before them", () => {
    const variable = `timeout 5 max_iterations = 7 solution="a b.csv" screen=True tolerance=1`;
    expect(amplOptions(variable, ["tolerance=1e-4", "strategy=reduced-cg:tolerance=0.1"])).toMatchObject({
      timeout: 5,
      "max-iterations": 7,
      solution: "a b.csv",
      screen: true,
      tolerance: 1e-4,
      strategy: "reduced-cg:tolerance=0.1",
    });
  });

  it.each([
    ["tol=1", /unknown option "tol". Valid names: .*tolerance/],
    ["dual=true", /unknown option "dual"/],
    ["timeout=soon", /timeout=soon: must be a number/],
    ["timeout=", /timeout/],
    ["screen=maybe", /must be one of true/],
    ["timeout", /key=value/],
  ])("refuses the option %s", (word, message) => {
    expect(() => amplOptions("", [word])).toThrow(message);
  });
});
