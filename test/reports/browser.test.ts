import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { pageOf } from "../../reports/formats/page.js";
import { chartsOf, reportOf } from "../../reports/report.js";
import { scratchPaths } from "../support/scratch.js";
import { needs } from "../support/tools.js";
import { HOSTILE, SHAPES } from "./synthetic.js";

const executablePath = needs("chromium");

describe.skipIf(!executablePath)("the page in Chromium", () => {
  const report = reportOf(SHAPES.everything());
  const [complaints, requests] = [[], []];
  const file = scratchPaths()("index.html");
  let browser: import("playwright-core").Browser;
  let page: import("playwright-core").Page;

  beforeAll(async () => {
    writeFileSync(file, pageOf(report));
    browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    page = await browser.newPage();
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(pathToFileURL(file).href, { timeout: 100_000 });
    await page.waitForSelector("body[data-drawn]", { timeout: 100_000 });
  });

  afterAll(async () => {
    await browser?.close();
  });

  it("draws marks in every chart, with a silent console and no request but for the file", async () => {
    const marks = await page.$$eval(".chart", (charts) =>
      charts.map((chart) => [chart.dataset.chart, chart.querySelectorAll(".role-mark path").length > 0]),
    );
    expect(marks).toEqual(chartsOf(report).map(({ id }) => [id, true]));
    expect(marks.length).toBeGreaterThan(25);
    expect(complaints).toEqual([]);
    expect(requests).toEqual([pathToFileURL(file).href]);
  });

  it("fades the other series when one is picked in the legend", async () => {
    const chart = page.locator('[data-chart="time"]');
    const bright = () => chart.locator('.mark-symbol.role-mark path[opacity="1"]').count();
    const before = await bright();
    await chart.locator(".role-legend-label text", { hasText: "reduced-cholesky" }).click({ force: true });
    await expect.poll(bright).toBe(before / 3);
  });

  it("shows a hostile name as text, in a tooltip and in the tables", async () => {
    const markers = page.locator('[data-chart="guests"] .mark-symbol.role-mark path');
    const index = await markers.evaluateAll(
      (all, name) => all.findIndex((one) => one.__data__.datum.series === name),
      HOSTILE[0],
    );
    await markers.nth(index).dispatchEvent("pointermove");
    await expect.poll(() => page.locator("#vg-tooltip-element").textContent()).toContain(HOSTILE[0]);
    expect(await page.getByRole("cell", { name: HOSTILE[0], exact: true }).count()).toBeGreaterThan(0);
    expect(await page.locator("img").count()).toBe(0);
    expect(await page.title()).toBe("slackbench report");
  });

  it("sorts the cells by value with blanks last, and filters them", async () => {
    const table = page.locator(".long", { hasText: "All cells" });
    const column = report.cells.columns.indexOf("time (s)") + 1;
    const times = async () => (await table.locator(`td:nth-child(${column})`).allTextContents()).map(Number);
    const ascending = (await times()).filter(Number.isFinite).sort((a, b) => a - b);
    await table.getByRole("button", { name: "time (s)" }).click();
    expect(await times()).toEqual([...ascending, NaN]);
    await table.getByRole("button", { name: "time (s)" }).click();
    expect(await times()).toEqual([...ascending.toReversed(), NaN]);
    await table.locator("input").fill("not-positive");
    expect(await table.locator("tbody tr:not([hidden])").count()).toBe(1);
  });
});
