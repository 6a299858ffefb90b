/** Tables as HTML, each with a link to its LaTeX. */

import { slug } from "../words/names.js";
import { plural } from "../words/numbers.js";
import type { Table } from "../words/table.js";
import { html, type Markup, prose } from "./html.js";

/** A cell of more characters than this may wrap. */
const LONG_TEXT = 36;
/** A table of more rows than this starts folded. */
const MOST_OPEN_ROWS = 16;

export const latexFile = ({ id = "table" }: Table): string => `tables/${slug(id)}.tex`;

export function table(content: Table, isFolded = content.rows.length > MOST_OPEN_ROWS): Markup {
  const caption = html`${prose(content.caption)} <span class="files"><a href="${latexFile(content)}">LaTeX</a></span>`;
  return isFolded
    ? html`<details class="table"><summary>${caption} <small>${plural(content.rows.length, "row")}</small></summary>${grid(content)}</details>\n`
    : html`<div class="table"><h4>${caption}</h4>${grid(content)}</div>\n`;
}

/** In a box of its own, with a filter. */
export function longTable(content: Table): Markup | false {
  return (
    content.rows.length > 0 &&
    html`<div class="table long"><h4>${content.caption} <span class="files"><a href="${latexFile(content)}">LaTeX</a></span></h4>
<input class="needs-script" type="search" placeholder="Filter rows" aria-label="Filter rows" hidden>${grid(content)}</div>`
  );
}

function grid(content: Table): Markup {
  const heading = (name: string, k: number): Markup =>
    html`<th${content.textColumns.includes(k) && html` class="text"`}>${prose(name)}</th>`;
  return html`<div class="scroll"><table class="sortable"><thead><tr>${content.columns.map(heading)}</tr></thead>
<tbody>${content.rows.map((row) => tableRow(content, row))}</tbody></table></div>
${content.notes?.map((note) => html`<p class="note">${prose(note)}</p>`)}`;
}

export function tableRow({ textColumns }: Table, row: readonly string[]): Markup {
  const cell = (text: string, k: number): Markup => {
    if (!textColumns.includes(k)) return html`<td>${text}</td>`;
    return text.length > LONG_TEXT && text.includes(" ")
      ? html`<td class="text prose">${prose(text)}</td>`
      : html`<td class="text">${text}</td>`;
  };
  return html`<tr>${row.map(cell)}</tr>\n`;
}
