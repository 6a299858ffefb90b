import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { readRun } from "#dist/harness/store/read-run.js";
import { latexTable } from "../../reports/formats/latex.js";
import { reportOf } from "../../reports/report.js";
import { tablesOfReport } from "../../reports/sections/contents.js";
import { scratchPaths } from "../support/scratch.js";
import { needs } from "../support/tools.js";
import { HOSTILE, SHAPES, syntheticRun } from "./synthetic.js";

const pdflatex = needs("latex");
const scratch = scratchPaths();

/** What LaTeX complains of, on a page with margins of an inch that is as narrow as A4 and as short as US letter. */
function complaintsOf(bodies, size = "11pt") {
  const folder = scratch();
  mkdirSync(folder, { recursive: true });
  const preamble = String.raw`\documentclass[${size}]{article}\usepackage{booktabs}\textwidth=452pt \textheight=650pt`;
  writeFileSync(
    join(folder, "all.tex"),
    `${preamble}\n\\begin{document}\n${bodies.join("\n\\clearpage\n")}\n\\end{document}\n`,
  );
  const { status } = spawnSync(pdflatex, ["-interaction=batchmode", "-draftmode", "all.tex"], { cwd: folder });
  const log = readFileSync(join(folder, "all.log"), "latin1");
  return [
    ...(status === 0 ? [] : ["failed"]),
    ...(log.match(/^(?:! |Overfull|Missing character|.*Float too large).*\n.*/gm) ?? []),
  ];
}

function filesOf(run) {
  const report = reportOf(run);
  return [
    ...tablesOfReport(report).map((table) => latexTable(table)),
    ...report.summaries.map((table) => latexTable(table, false)),
  ];
}

describe.skipIf(!pdflatex)("the LaTeX of a report", () => {
  it("is checked by a compilation that sees an overfull box", () => {
    expect(complaintsOf([String.raw`\noindent\rule{460pt}{1pt}`])).toEqual([expect.stringMatching(/^Overfull \\hbox/)]);
  });

  it("fits the page for every table of the study", () => {
    expect(complaintsOf(filesOf(readRun(fileURLToPath(new URL("../../results/paper", import.meta.url)))))).toEqual([]);
  });

  it("fits for runs of every shape, and for long and odd names and reasons", () => {
    const long = syntheticRun({
      instances: [10, 20].map((n) => ({ family: "W".repeat(90), n })),
      strategies: ["reduced-cholesky", "M".repeat(120), "señor-λ-日本", "--a--b-1e5", ...HOSTILE],
      edit: ({ strategy, n }) =>
        strategy.length > 99 && n > 10 && { status: "error", reason: "a/long/path".repeat(200) },
    });
    expect(complaintsOf([long, ...Object.values(SHAPES).map((shape) => shape())].flatMap(filesOf), "12pt")).toEqual([]);
  });

  it("lets the summary stand inside a float of the reader's own, as it always could", () => {
    const [summary] = reportOf(SHAPES.untimed()).summaries;
    expect(complaintsOf([`\\begin{table}\n${latexTable(summary, false)}\\end{table}`])).toEqual([]);
  });
});
