/** Is reading linear? Times readSystem on folders whose A.mtx has about 10 MB and 100 MB, plain and gzipped. */
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import Table from "cli-table3";
import { findFamily } from "../problems/families/index.js";
import { readSystem, writeSystem } from "../problems/formats/system-folder.js";

const REPETITIONS = 3;

/** With n = 50, these ratios give 10 MB and 100 MB. */
const RATIOS = [144, 1390];

function bestSeconds(dir: string): number {
  const times = Array.from({ length: REPETITIONS }, () => {
    const start = performance.now();
    readSystem(dir);
    return (performance.now() - start) / 1000;
  });
  return Math.min(...times);
}

function measure(dir: string, ratio: number): { megabytes: number; plain: number; gzip: number } {
  writeSystem(dir, findFamily("semi-infinite").generate({ n: 50, ratio, mu: 1e-3, seed: 1 }));
  const file = join(dir, "A.mtx");
  const [megabytes, plain] = [statSync(file).size / 1e6, bestSeconds(dir)];
  writeFileSync(file, gzipSync(readFileSync(file), { level: 1 }));
  return { megabytes, plain, gzip: bestSeconds(dir) };
}

const root = mkdtempSync(join(tmpdir(), "slackbench-reading-"));
try {
  const [small, large] = RATIOS.map((ratio) => measure(join(root, String(ratio)), ratio));
  const table = new Table({ head: ["", "A.mtx (MB)", "plain (s)", "gzip (s)"], style: { head: [], border: [] } });
  const columns = ["megabytes", "plain", "gzip"] as const;
  table.push(
    ["small", ...columns.map((column) => small[column].toPrecision(3))],
    ["large", ...columns.map((column) => large[column].toPrecision(3))],
    ["large / small", ...columns.map((column) => (large[column] / small[column]).toPrecision(3))],
  );
  console.log(table.toString());
} finally {
  rmSync(root, { recursive: true, force: true });
}
