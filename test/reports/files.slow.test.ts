import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { parse as parseCsv } from "csv-parse/sync";
import { beforeAll, describe, expect, it } from "vitest";
import { lineupOf } from "../../reports/analysis/lineup.js";
import { stylesOf } from "../../reports/charts/series.js";
import { repeatsAmong } from "../../reports/formats/html-figures.js";
import { pageOf } from "../../reports/formats/page.js";
import { reportOf } from "../../reports/report.js";
import { filesOf, reportFiles } from "../../reports/report-files.js";
import { chartsOf } from "../../reports/sections/contents.js";
import { writeReport } from "../../reports/write-report.js";
import { withFullDisk } from "../support/full-disk.js";
import { scratchPaths } from "../support/scratch.js";
import { draw, expectWellDrawn } from "./draw.js";
import { HOSTILE, SHAPES, STRATEGIES, solve, syntheticRun, traitsOfIds } from "./synthetic.js";

describe("every chart", () => {
  it.each(Object.keys(SHAPES))("draws each of its points inside its panel, without a warning: %s", async (shape) => {
    await expectWellDrawn(reportOf(SHAPES[shape]()));
  });

  it("puts an exact zero below every positive value, and a cell without a value above", async () => {
    const fills = { 1: { fill_in: 0 }, 10: { fill_in: 5 }, 100: { fill_in: undefined, status: "timeout" } };
    const report = reportOf(syntheticRun({ strategies: ["naive-full"], edit: ({ ratio }) => fills[ratio] }));
    const { marks } = await draw(chartsOf(report).find(({ id }) => id === "fill-in"));
    const [zero, five, none] = marks.toSorted((a, b) => a.x - b.x).map(({ y }) => y);
    expect(zero).toBeGreaterThan(five + 10);
    expect(five).toBeGreaterThan(none + 10);
  });

  it("gives each strategy a row of its own when there is only one system", () => {
    const run = syntheticRun({ instances: [{ family: "system" }], strategies: ["naive-full", "slack-first"] });
    const { data } = chartsOf(reportOf(run)).find(({ id }) => id === "time");
    expect(data.map(({ name }) => name)).toEqual(["naive-full", "slack-first"]);
  });

  it("gives each strategy a colour and a shape of its own, whatever else ran", () => {
    const looks = (ids, traits = traitsOfIds(ids)) => ids.map((id) => stylesOf(lineupOf(ids, traits)).get(id));
    const styles = looks([...HOSTILE, ...STRATEGIES]);
    expect(new Set(styles.map(({ colour }) => colour)).size).toBe(STRATEGIES.length + HOSTILE.length);
    expect(new Set(styles.map(({ shape }) => shape)).size).toBe(STRATEGIES.length + HOSTILE.length);

    const [own, refined, twin] = looks(["slack-first", "slack-first:refine=2", "slack-first:ordering=natural"]);
    expect(styles).toContainEqual(own);
    expect([refined.colour === own.colour, refined.shape === own.shape, twin.colour === own.colour]).toEqual([
      true,
      false,
      false,
    ]);
    const { "slack-first": traits } = traitsOfIds(["slack-first"]);
    expect(looks(["renamed"], { renamed: traits })).toEqual([own]);
    expect(looks(["mine"], { mine: { ...traits, origin: "user" } })).not.toEqual([own]);
  });
});

describe("the files of a report", () => {
  let files: Map<string, string>;
  beforeAll(async () => {
    files = await reportFiles(
      syntheticRun({
        instances: [{}],
        strategies: ["reduced-cholesky", ...HOSTILE, "señor-λ-日本"],
        solves: [solve("reduced-cholesky", 1)],
      }),
    );
  });

  it("include whatever the page links to", () => {
    const links = [...files.get("index.html").matchAll(/<a href="([^"#]+)">/g)].map(([, link]) => link);
    expect(links).toContain("charts/time.vl.json");
    const written = [...files.keys()].filter((name) => name !== "index.html");
    expect(new Set(links)).toEqual(new Set([...written, "../results.csv", "../solves.csv"]));
    const tables = files.get("index.html").match(/<table /g);
    expect(written.filter((name) => name.startsWith("tables/"))).toHaveLength(tables.length);
  });

  it("keep names as text in SVG", () => {
    const svg = files.get("charts/guests.svg");
    expect(svg).toContain("&lt;/script&gt;");
    expect(svg).not.toContain("<img");
    expect(svg).not.toContain("\u0007");
  });

  it("keep names as text in a spreadsheet, and numbers as numbers", () => {
    const rows = parseCsv(files.get("charts/guests.csv"), { columns: true, bom: true });
    expect(rows.map(({ series }) => series)).toEqual(expect.arrayContaining(["'=SUM(A1:A9)", HOSTILE[0]]));
    expect(rows.find(({ series }) => series === "reduced-cholesky").time_s).toBe("0.0000104");
  });

  it("keep names as text in LaTeX and Markdown", () => {
    expect(files.get("summary.tex")).toContain(
      String.raw`a\_b \& 50\% \textbackslash{}input\{x\} \#\$\textasciicircum{}\textasciitilde{} & ok`,
    );
    expect(files.get("summary.md")).toContain(String.raw`| \[it's\] \*a\|b\* `);
    expect(files.get("summary.md")).toContain(String.raw`| \</script\>\<img`);
  });

  it("give pdfLaTeX no letter that its fonts lack", () => {
    expect(files.get("summary.tex").replace(/\\(?:penalty500|allowbreak)\{\}/g, "")).toContain(
      "señor-(U+03BB)-(U+65E5)(U+672C)",
    );
  });

  it("give the verdicts as Markdown", () => {
    expect(files.get("findings.md")).toMatch(/### 7\. The reduced step .*\n\n\*\*Verdict: holds\.\*\* At the median/);
  });
});

it("the summary has each of the user's systems, each family, each problem and the whole solves", () => {
  const instances = [1, 10].flatMap((ratio) => ["system", "mesh", "problem:OET3"].map((family) => ({ family, ratio })));
  const [steps, solves] = reportOf(syntheticRun({ instances, strategies: ["augmented"] })).summaries;
  expect(steps.rows.map(([name, , m]) => `${name.split("/")[0]} ${m}`)).toEqual([
    "system 20",
    "system 200",
    "mesh 20",
    "mesh 200",
    "problem:OET3 200",
  ]);
  expect(solves.rows).toHaveLength(5);
});

it("a chart that fails costs only itself, and progress is told for each", async () => {
  const report = reportOf(SHAPES["one cell"]());
  const [broken, ...others] = chartsOf(report);
  broken.spec = () => ({ data: { values: [{}] }, transform: [{ calculate: "datum.a.b", as: "c" }], mark: "point" });
  const [warnings, fractions] = [[], []];
  const files = await filesOf(report, {
    onWarning: (message) => warnings.push(message),
    onProgress: ({ fraction }) => fractions.push(fraction),
  });
  expect(warnings).toEqual([expect.stringContaining("the chart ranking could not be drawn")]);
  expect(files.get("index.html")).toContain("could not be drawn");
  expect(files.get("index.html").match(/<svg /g)).toHaveLength(others.length - repeatsAmong(others).length);
  expect(files.get("findings.md")).not.toContain("ranking.svg");
  expect(fractions).toHaveLength(others.length + 1);
});

const scratch = scratchPaths();

it("a run of the first release reports, and a page that cannot be written leaves the earlier one whole", async () => {
  const folder = scratch();
  cpSync(new URL("../fixtures/runs/format-1", import.meta.url), folder, { recursive: true });
  const page = await writeReport(folder);
  expect(readFileSync(page, "utf8")).toMatch(/<svg [\s\S]*<\/html>\n$/);

  writeFileSync(page, "earlier");
  await expect(withFullDisk("index.html", () => writeReport(folder))).rejects.toThrow("index.html");
  expect(readFileSync(page, "utf8")).toBe("earlier");
});

describe("the page", () => {
  it("stays under 5 MB for 21,000 results, keeps the failures, and says what it left out", () => {
    const instances = Array.from({ length: 1400 }, (_, k) => ({ ratio: 1 + (k % 20), seed: Math.floor(k / 20) }));
    const run = syntheticRun({ instances });
    Object.assign(run.rows.at(-1), { status: "error", reason: "the very last cell" });
    const page = pageOf(reportOf(run), new Map());
    expect(Buffer.byteLength(page)).toBeLessThan(5e6);
    expect(page.includes("the very last cell")).toBe(true);
    expect(page.includes("of 21,000 results, failures first")).toBe(true);
  });

  it("shows no chart whose points another has", async () => {
    const page = (await reportFiles(SHAPES.untimed())).get("index.html");
    expect(page).toContain('data-chart="ranking"');
    expect(page).toContain('href="charts/flops.svg"');
    expect(page).not.toContain('data-chart="flops"');
  });

  it("warns of noisy timings", () => {
    const run = syntheticRun({ edit: ({ time_s }) => ({ time_lo_s: time_s, time_hi_s: 2 * time_s }) });
    expect(reportOf(run).warnings).toEqual([expect.stringContaining("spans a factor of 4.")]);
  });

  it("warns of an unfinished run and of shards from different machines, and lists each shard", () => {
    const run = syntheticRun();
    expect(reportOf(run).warnings).toEqual([]);
    const [first] = run.manifest.provenance;
    run.manifest.complete = false;
    run.manifest.provenance = ["one", "two"].map((cpu, k) => ({ ...first, cpu, shard: { index: k + 1, count: 2 } }));
    const { warnings, sources } = reportOf(run);
    expect(warnings.join(" ")).toMatch(/unfinished.*2 kinds of machine/);
    expect(sources[0].rows.map((row) => row[1])).toEqual(["1/2", "2/2"]);
  });
});
