import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { repeatsAmong } from "../../reports/formats/html-figures.js";
import { pageOf } from "../../reports/formats/page.js";
import { reportOf } from "../../reports/report.js";
import { filesOf } from "../../reports/report-files.js";
import { chartsOf } from "../../reports/sections/contents.js";
import { scratchPaths } from "../support/scratch.js";
import { needs } from "../support/tools.js";
import { HOSTILE, SHAPES, syntheticRun } from "./synthetic.js";

const executablePath = needs("chromium");
const pdftotext = needs("pdftotext");

describe.skipIf(!executablePath)("the page in Chromium", () => {
  const report = reportOf(SHAPES.everything());
  const [complaints, requests] = [[], []];
  const scratch = scratchPaths();
  const file = scratch("index.html");
  let source: string;
  let browser: import("playwright-core").Browser;
  let page: import("playwright-core").Page;

  beforeAll(async () => {
    source = (await filesOf(report)).get("index.html");
    writeFileSync(file, source);
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    page = await browser.newPage();
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(file).href, { timeout: 100_000 });
  });

  afterAll(async () => {
    await browser?.close();
  });

  const expectEveryChart = async (shown) => {
    const drawn = await shown.$$eval(".chart", (charts) =>
      charts.map((chart) => {
        for (let fold = chart.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
        const marks = [...chart.querySelectorAll(".role-mark path")];
        return [chart.dataset.chart, marks.some((mark) => mark.getBoundingClientRect().width > 1)];
      }),
    );
    const repeats = repeatsAmong(chartsOf(report));
    const once = chartsOf(report).filter((chart) => !repeats.some(({ id }) => id === chart.id));
    expect(drawn.sort()).toEqual(once.map(({ id }) => [id, true]).sort());
    expect(drawn.length).toBeGreaterThan(25);
  };

  it("draws marks in every chart, with a silent console and no request but for the file", async () => {
    await expectEveryChart(page);
    expect(complaints).toEqual([]);
    expect(requests).toEqual([pathToFileURL(file).href]);
  });

  it("shows every chart, and no dead control, with scripts off", async () => {
    const plain = await browser.newPage({ javaScriptEnabled: false });
    await plain.goto(pathToFileURL(file).href);
    await expectEveryChart(plain);
    expect(await plain.locator("input:visible, th[tabindex]").count()).toBe(0);
  });

  it("does so under a policy that forbids scripts and styles", async () => {
    const strict = await browser.newPage();
    await strict.setContent(
      source.replace("<head>", `<head><meta http-equiv="Content-Security-Policy" content="default-src 'none'">`),
    );
    await expectEveryChart(strict);
    expect(await strict.$eval("body", (body) => [body.className, getComputedStyle(body).maxWidth])).toEqual([
      "",
      "none",
    ]);
  });

  it("fits the width of a phone, keeps its navigation in reach there, and follows a dark theme", async () => {
    const phone = await browser.newPage({ viewport: { width: 375, height: 700 }, colorScheme: "dark" });
    await phone.goto(pathToFileURL(file).href);
    expect(await phone.$eval("html", ({ scrollWidth }) => scrollWidth)).toBe(375);
    await phone.locator("#provenance").scrollIntoViewIfNeeded();
    expect((await phone.locator("nav").boundingBox()).y).toBe(0);
    const background = (shown) =>
      shown.$eval("body", (body) => Number(/\d+/.exec(getComputedStyle(body).backgroundColor)[0]));
    expect([(await background(phone)) < 50, (await background(page)) > 200]).toEqual([true, true]);
  });

  it("fades the other series when one is picked in the legend, and brings them back", async () => {
    const chart = page.locator('[data-chart="factor-x"]');
    const bright = async () =>
      new Set(
        await chart.locator("[data-series]:not(.faded)").evaluateAll((all) => all.map(({ dataset }) => dataset.series)),
      );
    const entry = (name) => chart.locator(`text[data-legend="${name}"]`);
    await entry("reduced-cholesky").click();
    await entry("naive-full").click({ modifiers: ["Shift"] });
    expect(await bright()).toEqual(new Set(["reduced-cholesky", "naive-full"]));
    await entry("naive-full").click();
    expect((await bright()).size).toBe(3);
  });

  it("gives the figures of the picked series, and not of a faded one on top of it", async () => {
    const chart = page.locator('[data-chart="factor-x"]');
    const hovered = async () => {
      await page.mouse.move(0, 0);
      await chart.locator('.mark-symbol.role-mark [data-series="naive-full"]').first().hover({ force: true });
      return /series: (.*)/.exec(await page.locator("#tooltip").textContent())?.[1];
    };
    await chart.click({ position: { x: 2, y: 2 } });
    expect(await hovered()).toBe("slack-first");
    await chart.locator('text[data-legend="naive-full"]').click();
    expect(await hovered()).toBe("naive-full");
  });

  it.skipIf(!pdftotext).each([true, false])(
    "prints folded tables, and their headings on each page (scripts: %s)",
    async (javaScriptEnabled) => {
      const instances = [{ family: "system" }, ...Array.from({ length: 110 }, (_, k) => ({ n: 1000 + k }))];
      const run = syntheticRun({ instances, strategies: ["reduced-cholesky", "augmented"], solves: [] });
      const [html, pdf] = [scratch(`${javaScriptEnabled}.html`), scratch(`${javaScriptEnabled}.pdf`)];
      writeFileSync(html, pageOf(reportOf(run), new Map()));
      const printed = await browser.newPage({ javaScriptEnabled });
      await printed.goto(pathToFileURL(html).href);
      await printed.pdf({ path: pdf, format: "A4" });
      const pages = execFileSync(pdftotext, ["-layout", pdf, "-"], { encoding: "utf8" }).split("\f");
      const withTimes = pages.filter((text) => /1\.04e-5 +1\.02 /.test(text));
      expect(withTimes.length).toBeGreaterThan(1);
      for (const text of withTimes) expect(text).toMatch(/reduced-cholesky \(s\) +augmented/);
      expect(pages.join("").match(/rank +(?:tie +)?strategy/g)).toHaveLength(2);
      expect(pages.join("")).not.toMatch(/\de-?$/m);
    },
  );

  it("shows a hostile name as text, in a tooltip and in the tables", async () => {
    const markers = page.locator('[data-chart="guest-errors"] .mark-symbol.role-mark path');
    const index = await markers.evaluateAll(
      (all, name) => all.findIndex(({ dataset }) => dataset.series === name),
      HOSTILE[0],
    );
    await markers.nth(index).dispatchEvent("pointerover");
    expect(await page.locator("#tooltip").textContent()).toContain(`series: ${HOSTILE[0]}\n`);
    expect(await page.locator("td").getByText(HOSTILE[0], { exact: true }).count()).toBeGreaterThan(0);
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.title()).toBe(`${report.title} · slackbench, 2026-01-01`);
  });

  it("sorts the cells by value with blanks last, and filters them", async () => {
    const table = page.locator(".long", { hasText: "All steps" });
    const column = report.steps.columns.indexOf("time (s)") + 1;
    const times = async () => (await table.locator(`td:nth-child(${column})`).allTextContents()).map(Number);
    const ascending = (await times()).filter(Number.isFinite).sort((a, b) => a - b);
    await table.locator("th", { hasText: "time (s)" }).click();
    expect(await times()).toEqual([...ascending, NaN]);
    await table.locator("th", { hasText: "time (s)" }).click();
    expect(await times()).toEqual([...ascending.toReversed(), NaN]);
    await table.locator("input").fill("not-positive");
    expect(await table.locator("tbody tr:not([hidden])").count()).toBe(1);
    await table.locator("input").fill("40200 naive-full");
    expect(await table.locator("tbody tr:not([hidden])").count()).toBe(1);
  });

  it("sorts ranks and factors by their numbers, with the unranked last", async () => {
    const table = page.locator("#ranking table").first();
    const sorted = async (name) => {
      const heading = table.locator("th", { hasText: name });
      await heading.click();
      const column = (await heading.evaluate(({ cellIndex }) => cellIndex)) + 1;
      return (await table.locator(`td:nth-child(${column})`).allTextContents()).map((text) =>
        Number.parseFloat(text.replaceAll(",", "")),
      );
    };
    for (const name of ["time ratio", "rank"]) {
      const values = await sorted(name);
      expect(values).toEqual([...values.filter(Number.isFinite).sort((a, b) => a - b), NaN]);
    }
  });
});
