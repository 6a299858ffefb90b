// Runs in the report's page, which is whole without it: adds tooltips and legends to the charts, and sorts and
// filters the tables.
// @ts-nocheck: the compiler is set up for Node, without the browser's types.

/** The number that a cell starts with, such as a rank or a factor, or NaN. */
function numberIn(text) {
  return /^-?(?:\d|∞)/.test(text) ? Number.parseFloat(text.replaceAll(",", "").replace("∞", "Infinity")) : NaN;
}

/** Numbers come first, then words, then blanks, whatever the direction. */
function sortBy(heading) {
  const direction = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.children) other.ariaSort = null;
  heading.ariaSort = direction > 0 ? "ascending" : "descending";

  const { compare } = new Intl.Collator("en", { numeric: true });
  const [body] = heading.closest("table").tBodies;
  const keyed = [...body.rows].map((row) => {
    const text = row.cells[heading.cellIndex].textContent;
    const number = numberIn(text);
    return { row, text, number, kind: !Number.isNaN(number) ? 0 : text === "" || text === "–" ? 2 : 1 };
  });
  keyed.sort((a, b) => a.kind - b.kind || direction * (a.number - b.number || compare(a.text, b.text)));
  const sorted = document.createDocumentFragment();
  for (const { row } of keyed) sorted.append(row);
  body.append(sorted);
}

/** 9828 finds 9,828. */
function filterBy(input) {
  const plain = (text) => text.toLowerCase().replace(/(?<=\d),(?=\d)/g, "");
  const words = plain(input.value).split(/\s+/);
  for (const row of input.parentElement.querySelector("tbody").rows) {
    const text = [...row.cells].map((cell) => plain(cell.textContent)).join(" ");
    row.hidden = !words.every((word) => text.includes(word));
  }
}

/** A click on a legend picks its series, and with the shift key one more. Any other click shows them all again. */
function pick(chart, { target, shiftKey }) {
  const series = target.dataset.legend;
  const wasPicked = chart.picked.has(series);
  if (!shiftKey) chart.picked.clear();
  if (wasPicked) chart.picked.delete(series);
  else if (series !== undefined) chart.picked.add(series);
  for (const mark of chart.querySelectorAll("[data-series], [data-legend]")) {
    const isPicked = chart.picked.has(mark.dataset.series ?? mark.dataset.legend);
    mark.classList.toggle("faded", chart.picked.size > 0 && !isPicked);
  }
}

/** Shows a marker's title at once, and on a touch too, in place of the browser's own tooltip. */
function showTooltip({ target, clientX, clientY }) {
  const title = target.querySelector(":scope > title");
  if (title) target.dataset.tooltip = title.textContent;
  title?.remove();
  const tooltip = document.getElementById("tooltip");
  tooltip.hidden = target.dataset.tooltip === undefined;
  tooltip.textContent = target.dataset.tooltip ?? "";
  tooltip.style.left = `${Math.max(0, Math.min(clientX + 12, innerWidth - tooltip.offsetWidth - 20))}px`;
  tooltip.style.top = `${Math.min(clientY + 12, innerHeight - tooltip.offsetHeight)}px`;
}

document.body.classList.add("scripted");
document.body.onpointerover = showTooltip;
for (const chart of document.querySelectorAll(".chart")) {
  chart.picked = new Set();
  chart.onclick = (event) => pick(chart, event);
}
// Not buttons, which Chromium leaves out of the headings that it repeats on each printed page.
for (const heading of document.querySelectorAll(".sortable th")) {
  heading.tabIndex = 0;
  heading.onclick = () => sortBy(heading);
  heading.onkeydown = ({ key }) => {
    if (key === "Enter") sortBy(heading);
  };
}
for (const input of document.querySelectorAll(".long input")) input.oninput = () => filterBy(input);
for (const control of document.querySelectorAll(".needs-script")) control.hidden = false;

/** Marks the section that is being read, and keeps its link in view. */
function followReader() {
  const links = [...document.querySelectorAll("nav a")];
  const current =
    links.findLast(({ hash }) => document.querySelector(hash).getBoundingClientRect().top < 120) ?? links[0];
  if (current.ariaCurrent) return;
  for (const link of links) link.ariaCurrent = link === current ? "location" : null;
  current.parentElement.scrollLeft = current.offsetLeft - 60;
}
addEventListener("scroll", followReader, { passive: true });
followReader();

// For browsers whose style sheets cannot unfold a <details>.
let unfolded = [];
addEventListener("beforeprint", () => {
  unfolded = [...document.querySelectorAll("details:not([open])")];
  for (const details of unfolded) details.open = true;
});
addEventListener("afterprint", () => {
  for (const details of unfolded) details.open = false;
});
