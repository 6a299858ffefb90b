/** Tables as HTML. One without rows is left out. */
import type { Table } from "../words/table.js";
import { html, type Markup, prose } from "./html.js";

/** A cell of more characters than this may wrap. */
const LONG_TEXT = 36;

export function table(content: Table): Markup | false {
  return content.rows.length > 0 && html`<h4>${prose(content.caption)}</h4>${plainTable(content)}`;
}

/** In a box of its own, with a filter. */
export function longTable(content: Table): Markup | false {
  return (
    content.rows.length > 0 &&
    html`<div class="long"><h4>${content.caption}</h4>
<input class="needs-script" type="search" placeholder="Filter rows" aria-label="Filter rows" hidden>${plainTable(content)}</div>`
  );
}

/** Without its caption. */
export function plainTable(content: Table): Markup {
  const heading = (name: string, k: number): Markup =>
    html`<th${content.textColumns.includes(k) && html` class="text"`}>${prose(name)}</th>`;
  return html`<div class="scroll"><table class="sortable"><thead><tr>${content.columns.map(heading)}</tr></thead>
<tbody>${content.rows.map((row) => tableRow(content, row))}</tbody></table></div>
${content.notes?.map((note) => html`<p class="rule">${prose(note)}</p>`)}`;
}

export function tableRow({ textColumns }: Table, row: readonly string[]): Markup {
  const cell = (text: string, k: number): Markup =>
    textColumns.includes(k)
      ? html`<td class="text${text.length > LONG_TEXT && text.includes(" ") && " prose"}">${text}</td>`
      : html`<td>${text}</td>`;
  return html`<tr>${row.map(cell)}</tr>\n`;
}
