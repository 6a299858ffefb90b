import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { bench } from "#dist/harness/bench.js";
import { merge } from "#dist/harness/merge.js";
import { scratchPaths } from "../support/scratch.js";
import { editedCopy, TINY, untimed } from "./runs.js";

const path = scratchPaths();
const SWEEP = { ...TINY, ratio: [1, 2, 3], strategy: ["naive-full", "reduced-cg"] };

const shards = [undefined, "1/2", "2/2"];
const [whole, first, second] = await Promise.all(shards.map((shard) => bench({ ...SWEEP, shard, out: path() })));

test("shards split by instance", () => {
  expect([first, second].map(({ rows }) => rows.map(({ ratio }) => ratio))).toEqual([
    [1, 1, 3, 3],
    [2, 2],
  ]);
});

test("shards join, in any order, to the unsharded run, and each keeps its provenance", async () => {
  const { rows, manifest } = await merge([second.folder, first.folder], { out: path() });
  expect(untimed(rows)).toEqual(untimed(whole.rows));
  expect(manifest.provenance).toEqual([...first.manifest.provenance, ...second.manifest.provenance]);
  expect([manifest.complete, manifest.shard]).toEqual([true, undefined]);
});

test("missing, repeated and foreign shards are all named, and nothing is written", async () => {
  const other = await bench({ ...SWEEP, seed: [2], shard: "2/2", out: path() });
  const out = path();
  const { message } = await merge([first.folder, first.folder, other.folder], { out }).catch((error) => error);
  expect(message).toMatch(/shard 1\/2 is repeated/);
  expect(message).toMatch(/shard 2\/2 is missing/);
  expect(message).toContain(`${other.folder} is foreign`);
  expect(existsSync(out)).toBe(false);
});

test("a shard with lost rows is unfinished, and one with another's rows is foreign", async () => {
  const withRows = (rows) => merge([first.folder, editedCopy(second.folder, path(), () => rows)], { out: path() });
  await expect(withRows(second.rows.slice(1))).rejects.toThrow(/shard 2\/2.*is unfinished/);
  await expect(withRows([...second.rows, first.rows[0]])).rejects.toThrow(/not in its shard/);
});

test("what there is can be joined, and then resumed", async () => {
  const [out, warnings] = [path(), []];
  const partial = await merge([first.folder], { out, allowMissing: true, onWarning: (text) => warnings.push(text) });
  expect([partial.manifest.complete, warnings]).toEqual([false, ["shard 2/2 is missing"]]);
  expect(untimed((await bench({ out, resume: true })).rows)).toEqual(untimed(whole.rows));
});

test("an existing run is not overwritten", async () => {
  await expect(merge([first.folder, second.folder], { out: whole.folder })).rejects.toThrow(/is not empty/);
});
