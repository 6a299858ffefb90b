// Runs in the report's page: draws the charts, and sorts and filters the tables.
// @ts-nocheck: the compiler is set up for Node, without the browser's types.

/** Charts up to this wide stand two abreast, shrunk a little if need be. */
const HALF_PAGE = 600;

/** A cell's number, or NaN for a dash or a word. */
function numberIn(cell) {
  return Number.parseFloat(cell.textContent.replaceAll(",", "").replace("∞", "Infinity"));
}

function sortBy(heading) {
  const direction = heading.ariaSort === "ascending" ? -1 : 1;
  for (const other of heading.parentElement.children) other.ariaSort = null;
  heading.ariaSort = direction > 0 ? "ascending" : "descending";

  const { compare } = new Intl.Collator("en", { numeric: true });
  const isText = heading.classList.contains("text");
  const [body] = heading.closest("table").tBodies;
  const keyed = [...body.rows].map((row) => {
    const cell = row.cells[heading.cellIndex];
    const key = isText ? cell.textContent : numberIn(cell);
    return { row, key, blank: key === "" || Number.isNaN(key) };
  });
  keyed.sort((a, b) => a.blank - b.blank || direction * (isText ? compare(a.key, b.key) : a.key - b.key));
  const sorted = document.createDocumentFragment();
  for (const { row } of keyed) sorted.append(row);
  body.append(sorted);
}

function filterBy(input) {
  const words = input.value.toLowerCase().split(/\s+/);
  for (const row of input.parentElement.querySelector("tbody").rows) {
    const text = [...row.cells].map((cell) => cell.textContent.toLowerCase()).join(" ");
    row.hidden = !words.every((word) => text.includes(word));
  }
}

async function drawCharts() {
  const specs = JSON.parse(document.getElementById("specs").textContent);
  for (const holder of document.querySelectorAll(".chart")) {
    await vegaEmbed(holder, specs[holder.dataset.chart], { renderer: "svg", actions: false }).catch((error) => {
      holder.textContent = `This chart could not be drawn: ${error.message}`;
      console.error(error);
    });
    const width = holder.querySelector("svg")?.width.baseVal.value;
    holder.parentElement.classList.toggle("half", width <= HALF_PAGE);
    // The page stays responsive between charts.
    await new Promise((resume) => setTimeout(resume));
  }
  document.body.dataset.drawn = "true";
}

for (const heading of document.querySelectorAll(".sortable th")) heading.onclick = () => sortBy(heading);
for (const input of document.querySelectorAll(".long input")) input.oninput = () => filterBy(input);
drawCharts();
