/** What a run stores of parameters, options, series and a strategy's own counts. */
import { expect, test } from "vitest";
import { bench, verify } from "#dist/index.js";
import { scratchPaths } from "../support/scratch.js";
import { BY_HAND, editedCopy, inCheckout, TINY, written } from "./runs.js";

const path = scratchPaths();

test("--param reaches a user's family, beside the defaults of its other parameters", async () => {
  const source = `import { findFamily } from "slackbench";
      export default { name: "mine", parameters: { more: 0, times: 2 },
        generate: (p) => findFamily("spline").generate({ ...p, n: p.parameters.times * p.n + p.parameters.more }) };`;
  const { rows } = await bench({
    ...TINY,
    family: [written(path("mine.js"), source)],
    param: ["more=5"],
    out: path(),
  });
  expect(rows).toMatchObject([{ instance: "mine_n4_r3_mu0.001_more5_s1", n: 13, param_more: 5, param_times: 2 }]);
});

test("a list of values gives settings of one base, whose options the run stores", async () => {
  const source = `import { findStrategy } from "slackbench";
      const good = findStrategy("reduced-cholesky");
      export default { id: "mine", description: "Mine", step: good.step, options: { cut: 5, most: Infinity } };`;
  const plugin = [written(path("mine.js"), source)];
  const { strategies } = await bench({ ...TINY, plugin, strategy: ["mine:cut=10,20"], out: path() });
  const stored = (cut) => ({ origin: "user", description: "Mine", base: "mine", options: { cut, most: "Infinity" } });
  expect(strategies).toEqual({ "mine:cut=10": stored(10), "mine:cut=20": stored(20) });
});

test("--series is in the rows of systems, recorded systems and solves, with the size", async () => {
  const { n, ratio, ...untimed } = TINY;
  const sources = { system: [BY_HAND], problem: ["POWELL20"], size: [4], replays: 1 };
  const { rows, solves } = await bench({ ...untimed, ...sources, series: "mine", out: path() });
  const ofProblem = Array(4).fill(["mine", 4]);
  expect([...rows, ...solves].map((row) => [row.series, row.param_size])).toEqual([["mine", undefined], ...ofProblem]);
});

test("the own counts of a plugin and of a program are stored and verified", async () => {
  const result = { format: 1, status: "not-positive-definite", times: [1], count_pivots: 2.5 };
  const program = written(
    path("program.cjs"),
    `require("fs").writeFileSync(process.argv[3] + "/result.json", '${JSON.stringify(result)}');`,
  );
  const code = { plugin: [inCheckout("examples/woodbury.ts")], external: [`mine="${process.execPath}" "${program}"`] };
  const system = { family: ["dense-row"], n: [20], param: ["longRows=2"] };
  const run = await bench({ ...TINY, ...code, ...system, out: path() });
  expect(run.rows.map((row) => [row.count_longRows, row.count_pivots])).toEqual([
    [undefined, undefined],
    [2, undefined],
    [undefined, 2.5],
  ]);
  const spoilt = editedCopy(run.folder, path(), (rows) => void rows[1].count_longRows++);
  expect((await verify(spoilt, code)).differences).toMatchObject([
    { column: "count_longRows", stored: 3, recomputed: 2 },
  ]);
});
