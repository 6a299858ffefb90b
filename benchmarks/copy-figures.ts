/** Copies the README's two figures from the report of a run to docs/figures/. */
import { copyFileSync, existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";

const FIGURES = ["time.svg", "error-mu.svg"];
const TARGET = join("docs", "figures");

const [run, ...extra] = process.argv.slice(2);
if (run === undefined || extra.length > 0) {
  console.error("usage: npm run figures -- RUN");
  process.exit(2);
}
const source = (figure: string): string => join(run, "report", "charts", figure);
const missing = FIGURES.map(source).filter((file) => !existsSync(file));
if (missing.length > 0) {
  console.error(`no ${missing.join(" or ")}: give the folder of a timed run of bench --preset=paper`);
  process.exit(2);
}
mkdirSync(TARGET, { recursive: true });
for (const figure of FIGURES) {
  copyFileSync(source(figure), join(TARGET, figure));
  console.log(join(TARGET, figure));
}
