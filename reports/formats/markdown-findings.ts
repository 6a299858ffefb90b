/** The page's words and tables as Markdown, with links to its charts. */

import type { Chart } from "../charts/chart.js";
import { NOTATION, type Report, testedFindings, untestedFindings, verdictTable } from "../report.js";
import { RANKING_RULE } from "../sections/answer.js";
import { chartsIn, type Section, tablesIn } from "../sections/section.js";
import { paragraph } from "../words/numbers.js";
import { VERDICT_RULE } from "../words/verdict.js";
import { markdownTable, markdownText } from "./markdown.js";

export function markdownFindings(report: Report, isDrawn: (chart: Chart) => boolean): string {
  const { answer, scope, warnings, overview, command, sources } = report;
  const { untested, line } = untestedFindings(report);
  const asParagraph = (text: string): string => `${markdownText(text)}\n`;
  const exhibits = (section: Section): string[] => {
    const [charts, tables] = [chartsIn(section), tablesIn(section)];
    const links = charts.flatMap((chart) =>
      chart && isDrawn(chart) ? `[${markdownText(chart.title)}](charts/${chart.id}.svg)` : [],
    );
    return [
      ...tables.filter(({ rows }) => rows.length > 0).map(markdownTable),
      ...(links.length > 0 ? [`Charts: ${links.join("; ")}.\n`] : []),
    ];
  };
  return [
    "# Findings\n",
    ...[scope, ...warnings].map(asParagraph),
    "## Ranking\n",
    ...answer.flatMap((section) => [asParagraph(section.text), ...exhibits(section)]),
    asParagraph(RANKING_RULE),
    "## The note's claims\n",
    asParagraph(NOTATION),
    ...(testedFindings(report).length > 0 ? [markdownTable(verdictTable(testedFindings(report)))] : []),
    ...(untested.length > 0 ? [asParagraph(line)] : []),
    asParagraph(VERDICT_RULE),
    ...testedFindings(report).flatMap((finding) => [
      `### ${finding.number}. ${finding.title}\n`,
      `**Verdict: ${markdownText(finding.verdict.text)}.** ${asParagraph(paragraph(finding.text, finding.evidence))}`,
      asParagraph(`Rule. ${finding.rule}`),
      ...exhibits(finding),
    ]),
    ...overview.flatMap((section) => [`## ${section.title}\n`, asParagraph(section.text), ...exhibits(section)]),
    "## Provenance\n",
    `    ${command}\n`,
    ...sources.map(markdownTable),
  ].join("\n");
}
