/** Is reading MPS linear? Times readMps on files of about 10 MB and 100 MB, in each format. */
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readMps } from "../problems/formats/mps.js";
import { seededRandom } from "../problems/random.js";
import { figure, machine, printTable } from "./support/tables.js";
import { timeCalls } from "./support/timer.js";

const ROUNDS = 3;
const ENTRIES_PER_COLUMN = 10;

/** A square LP with these many columns takes about 10 MB and 100 MB. */
const COLUMNS = [23_000, 230_000];

function writeLp(file: string, n: number, format: "fixed" | "free"): void {
  const random = seededRandom(1);
  const handle = openSync(file, "w");
  const write = (text: string): number => writeSync(handle, `${text}\n`);
  const card = (type: string, name: string, other: string): string => {
    const value = random.uniform(1, 9);
    if (format === "free") return ` ${type} ${name} ${other} ${value.toFixed(18)}`;
    return ` ${type.padEnd(2)} ${name.padEnd(8)}  ${other.padEnd(8)}  ${value.toFixed(10)}`;
  };
  write("NAME\nROWS\n N  cost");
  for (let i = 0; i < n; i++) write(` L  r${i}`);
  write("COLUMNS");
  for (let j = 0; j < n; j++) {
    const [first, stride] = [random.integer(0, n - 1), random.integer(1, n / ENTRIES_PER_COLUMN)];
    write(
      Array.from({ length: ENTRIES_PER_COLUMN }, (_, k) => card("", `x${j}`, `r${(first + k * stride) % n}`)).join(
        "\n",
      ),
    );
  }
  write("BOUNDS");
  for (let j = 0; j < n; j++) write(card("UP", "bound", `x${j}`));
  write("ENDATA");
  closeSync(handle);
}

const root = mkdtempSync(join(tmpdir(), "slackbench-mps-"));
try {
  const columns = ["format", "small (MB)", "time (s)", "large (MB)", "time (s)", "size ratio", "time ratio"];
  const rows: string[][] = [];
  for (const format of ["fixed", "free"] as const) {
    const files = COLUMNS.map((n) => join(root, `${n}.mps`));
    for (const [k, file] of files.entries()) writeLp(file, COLUMNS[k], format);
    const times = await timeCalls(
      files.map((file) => () => readMps(file)),
      { rounds: ROUNDS },
    );
    const [small, large] = files.map((file, k) => [statSync(file).size / 1e6, times[k].time_s]);
    const figures = [...small, ...large, large[0] / small[0], large[1] / small[1]];
    rows.push([format, ...figures.map(figure)]);
  }
  printTable(`Reading an LP (${machine()})`, columns, rows);
} finally {
  rmSync(root, { recursive: true, force: true });
}
