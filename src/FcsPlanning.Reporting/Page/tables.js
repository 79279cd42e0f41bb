// Lets every table of the page be sorted, filtered and saved as CSV.

// A shorter table is read at a glance, and needs no filter.
const FEWEST_ROWS_TO_FILTER = 8;

// The number in a cell of figures; null for text, and for a dash.
function numberIn(cell) {
  const digits = cell.textContent.replaceAll(",", "").replace(/%$/, "");
  return !cell.classList.contains("text") && /^-?\d+(\.\d+)?$/.test(digits) ? Number(digits) : null;
}

const natural = new Intl.Collator("en", { numeric: true });

// Figures by period, such as "4 / 9", go by the last.
function sortKey(cell) {
  const last = Number.parseFloat(cell.textContent.split("/").at(-1).replaceAll(",", ""));
  return Number.isNaN(last) ? -Number.MAX_VALUE : last;
}

function sortBy(table, header) {
  const isRising = header.ariaSort !== "ascending";
  for (const other of header.parentElement.cells) {
    other.ariaSort = null;
  }
  header.ariaSort = isRising ? "ascending" : "descending";
  const body = table.tBodies[0];
  const rows = [...body.rows];
  const total = table.classList.contains("total") ? [rows.pop()] : [];
  const compare = header.classList.contains("text")
    ? (one, other) => natural.compare(one.textContent, other.textContent)
    : (one, other) => sortKey(one) - sortKey(other);
  rows.sort((one, other) => (isRising ? 1 : -1) * compare(one.cells[header.cellIndex], other.cells[header.cellIndex]));
  body.append(...rows, ...total);
}

// Figures lose their separators, and text that a spreadsheet would take for a formula gets an apostrophe.
function csvField(cell) {
  if (numberIn(cell) !== null) {
    return cell.textContent.replaceAll(",", "");
  }
  const text = cell.tagName === "TD" && !cell.classList.contains("text") && cell.textContent === "-" ? "" : cell.textContent;
  const guard = /^\s*[=+\-@＝＋－＠]/.test(text) ? "'" : "";
  return `"${guard}${text.replaceAll('"', '""')}"`;
}

function download(table, name) {
  const lines = [...table.rows].filter((row) => !row.hidden).map((row) => [...row.cells].map(csvField).join(","));
  const file = new Blob(["\uFEFF", lines.join("\r\n"), "\r\n"], { type: "text/csv" });
  html("a", { href: URL.createObjectURL(file), download: name }).click();
}

for (const [number, table] of document.querySelectorAll(".table > table").entries()) {
  for (const header of table.tHead.rows[0].cells) {
    header.replaceChildren(html("button", { onclick: () => sortBy(table, header) }, header.textContent));
  }
  const rows = [...table.tBodies[0].rows];
  const filter = html("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter the table", hidden: rows.length < FEWEST_ROWS_TO_FILTER });
  filter.oninput = () => {
    const words = filter.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = [...row.cells].map((cell) => cell.textContent.toLowerCase()).join(" ");
      row.hidden = !words.every((word) => text.includes(word));
    }
  };
  const save = html("button", { onclick: () => download(table, `table-${number + 1}.csv`) }, "Download CSV");
  const sheet = html("div", { className: "sheet" }, html("div", { className: "tools" }, filter, save));
  table.parentElement.replaceWith(sheet);
  sheet.append(table.parentElement);
}
