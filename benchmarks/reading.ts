/** Is reading linear? Times readSystem on folders whose A.mtx has about 10 MB and 100 MB, plain and gzipped. */
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { findFamily } from "../problems/families/index.js";
import { readSystem, writeSystem } from "../problems/formats/system-folder.js";
import { figure, machine, printTable } from "./support/tables.js";
import { timeCalls } from "./support/timer.js";

const ROUNDS = 3;

/** With n = 50, these ratios give 10 MB and 100 MB. */
const RATIOS = [144, 1390];

/** The folder as it is written, and a copy whose A.mtx is gzipped. */
function writeFolders(plain: string, ratio: number): { megabytes: number; folders: string[] } {
  writeSystem(plain, findFamily("semi-infinite").generate({ n: 50, ratio, mu: 1e-3, seed: 1 }));
  const [file, gzip] = [join(plain, "A.mtx"), `${plain}-gzip`];
  cpSync(plain, gzip, { recursive: true });
  writeFileSync(join(gzip, "A.mtx"), gzipSync(readFileSync(file), { level: 1 }));
  return { megabytes: statSync(file).size / 1e6, folders: [plain, gzip] };
}

const root = mkdtempSync(join(tmpdir(), "slackbench-reading-"));
try {
  const sizes = RATIOS.map((ratio) => writeFolders(join(root, String(ratio)), ratio));
  const reads = sizes.flatMap(({ folders }) => folders.map((folder) => () => readSystem(folder)));
  const seconds = (await timeCalls(reads, { rounds: ROUNDS })).map(({ time_s }) => time_s);
  const [small, large] = sizes.map(({ megabytes }, k) => [megabytes, ...seconds.slice(2 * k, 2 * k + 2)]);
  const rows = [
    ["small", ...small.map(figure)],
    ["large", ...large.map(figure)],
    ["large / small", ...large.map((value, k) => figure(value / small[k]))],
  ];
  printTable(machine(), ["file", "A.mtx (MB)", "plain (s)", "gzip (s)"], rows);
} finally {
  rmSync(root, { recursive: true, force: true });
}
