/** The page's words and tables as Markdown, with links to its charts. */

import type { Chart } from "../charts/chart.js";
import { type Report, testedFindings, untestedFindings, verdictTable } from "../sections/contents.js";
import { chartsIn, type Section, tablesIn } from "../sections/section.js";
import { paragraph } from "../words/numbers.js";
import { VERDICT_RULE } from "../words/verdict.js";
import { markdownTable, markdownText } from "./markdown.js";

export function markdownFindings(report: Report, isDrawn: (chart: Chart) => boolean): string {
  const { title, answer, scope, warnings, rankings, rankingRule, measures, overview, command, sources } = report;
  const { untested, line } = untestedFindings(report);
  const tested = testedFindings(report);
  const paragraphs = (text: string): string[] => text.split("\n").map((one) => `${markdownText(one)}\n`);
  const exhibits = (section: Section): string[] => {
    const links = chartsIn(section)
      .filter(isDrawn)
      .map((chart) => `[${markdownText(chart.title)}](charts/${chart.id}.svg)`);
    return [...tablesIn(section).map(markdownTable), ...(links.length > 0 ? [`Charts: ${links.join("; ")}.\n`] : [])];
  };
  const body = (section: Section): string[] => [...paragraphs(section.text), ...exhibits(section)];
  const headed = (section: Section): string[] => [`## ${section.title}\n`, ...body(section)];
  return [
    "# Findings\n",
    ...[`${title}.`.replace("?.", "?"), scope, ...warnings].flatMap(paragraphs),
    ...headed(answer),
    ...report.questions.flatMap(headed),
    "## Ranking\n",
    ...rankings.flatMap(body),
    ...paragraphs(rankingRule),
    ...measures.flatMap(headed),
    "## The note's claims\n",
    ...(tested.length > 0 ? [markdownTable(verdictTable(tested))] : []),
    ...(untested.length > 0 ? paragraphs(line) : []),
    ...paragraphs(VERDICT_RULE),
    ...tested.flatMap((finding) => [
      `### ${finding.number}. ${finding.title}\n`,
      `**Verdict: ${markdownText(finding.verdict.text)}.** ${markdownText(paragraph(finding.text, finding.evidence))}\n`,
      ...paragraphs(`Rule. ${finding.rule}`),
      ...exhibits(finding),
    ]),
    ...overview.flatMap(headed),
    "## Provenance\n",
    `    ${command}\n`,
    ...sources.map(markdownTable),
  ].join("\n");
}
