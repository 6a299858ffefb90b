/** Is reading linear? Times readSystem on folders whose A.mtx has about 10 MB and 100 MB, plain and gzipped. */
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { findFamily } from "../problems/families/index.js";
import { readSystem, writeSystem } from "../problems/formats/system-folder.js";
import { figure, machine, printTable } from "./tables.js";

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
  const fields = ["megabytes", "plain", "gzip"] as const;
  const rows = [
    ["small", ...fields.map((field) => figure(small[field]))],
    ["large", ...fields.map((field) => figure(large[field]))],
    ["large / small", ...fields.map((field) => figure(large[field] / small[field]))],
  ];
  printTable(machine(), ["file", "A.mtx (MB)", "plain (s)", "gzip (s)"], rows);
} finally {
  rmSync(root, { recursive: true, force: true });
}
