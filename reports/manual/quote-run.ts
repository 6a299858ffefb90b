/** Brings the marked numbers, tables and figures of the README and the manual into line with a stored run. */

import { existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import type { StoredRun } from "../../harness/store/read-run.js";
import { writeWholeFile } from "../../problems/files/write-whole.js";
import { InputError } from "../../problems/input-error.js";
import type { Chart } from "../charts/chart.js";
import { markdownTable, markdownText } from "../formats/markdown.js";
import { svgOf } from "../formats/svg.js";
import { excerptsOf } from "./excerpts.js";
import { withMarkersFilled } from "./markers.js";

const MANUAL = "docs";
const figureFile = ({ id }: Chart): string => `${MANUAL}/figures/${id}.svg`;

/** The text that each page with markers, and each figure that they name, should have. The paths are within `root`. */
export async function quotedFiles(run: StoredRun, root: string): Promise<Map<string, string>> {
  const excerpts = excerptsOf(run);
  const files = new Map<string, string>();
  const charts = new Set<Chart>();
  const manual = readdirSync(join(root, MANUAL)).filter((name) => name.endsWith(".md"));
  for (const page of ["README.md", ...manual.sort().map((name) => `${MANUAL}/${name}`)]) {
    let markers = 0;
    const filled = withMarkersFilled(readFileSync(join(root, page), "utf8"), page, (name) => {
      const excerpt = excerpts.get(name);
      if (excerpt === undefined) throw new InputError(`this run has no ${name}; --list shows what it has`);
      markers++;
      if ("words" in excerpt) return markdownText(excerpt.words);
      if ("table" in excerpt) return markdownTable(excerpt.table);
      charts.add(excerpt.chart);
      return `![${markdownText(excerpt.chart.title)}](${posix.relative(posix.dirname(page), figureFile(excerpt.chart))})`;
    });
    if (markers > 0) files.set(page, filled);
  }
  for (const chart of charts) files.set(figureFile(chart), `${await svgOf(chart.spec())}\n`);
  return files;
}

/** The paths of those that are not yet as they should be. */
export function staleFiles(files: ReadonlyMap<string, string>, root: string): string[] {
  const isCurrent = (file: string, text: string): boolean => existsSync(file) && readFileSync(file, "utf8") === text;
  return [...files].filter(([path, text]) => !isCurrent(join(root, path), text)).map(([path]) => path);
}

export function writeFiles(files: ReadonlyMap<string, string>, root: string): void {
  for (const [path, text] of files) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeWholeFile(join(root, path), text);
  }
}
