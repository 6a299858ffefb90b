import { logger, parse, View, Warn } from "vega";
import { compile } from "vega-lite";
import { expect } from "vitest";
import { chartsOf, sectionsOf } from "../../reports/sections/contents.js";
import { tablesIn } from "../../reports/sections/section.js";

/** The points and rectangles that a chart draws for its data, and whatever Vega-Lite or Vega complained of. */
export async function draw({ spec }) {
  const complaints = [];
  const log = logger(Warn, undefined, (_method, _level, words) => complaints.push([...words].join(" ")));
  const view = new View(parse(compile(structuredClone(spec()), { logger: log }).spec), {
    renderer: "none",
    logger: log,
  });
  await view.runAsync();
  const marksIn = (node) =>
    node.role === "mark" && ["symbol", "rect"].includes(node.marktype)
      ? node.items
      : (node.items ?? []).flatMap(marksIn);
  return { marks: marksIn(view.scenegraph().root), complaints };
}

/** Every chart draws each of its points inside its panel, without a warning, and no figure in the text is missing. */
export async function expectWellDrawn(report) {
  for (const chart of chartsOf(report)) {
    const { marks, complaints } = await draw(chart);
    expect(complaints, chart.id).toEqual([]);
    expect(marks.length, chart.id).toBeGreaterThanOrEqual(chart.data.length);
    const inside = ({ x, y, mark: { group } }) => x > -1 && x < group.width + 1 && y > -1 && y < group.height + 1;
    expect(marks.filter((mark) => !inside(mark)).length, chart.id).toBe(0);
  }
  const words = sectionsOf(report).map((section) => [section.text, tablesIn(section)]);
  expect(JSON.stringify([report.scope, words])).not.toMatch(/NaN|undefined/);
}
