// A table that searches, filters and sorts any number of rows, shows one page of them, and saves them as TSV.

const ROWS_SEARCHED_AT_EACH_KEY = 100_000; // a longer table waits for a pause in the typing

const countColumn = (title, value) => ({ title, value, text: (row) => (value(row) === null ? "" : grouped(value(row))), isNumber: true });
const hidden = (column) => ({ ...column, isHidden: true });

// A gene's sequence over its start, which counts from 1. The TSV has each apart, and the end too.
function positionColumns(genes, geneOf, suffix = "") {
  const chrom = (row) => genes.chrom[geneOf(row)];
  const position = (edge, shift) => (row) => (chrom(row) === null ? null : genes[edge][geneOf(row)] + shift);
  const start = countColumn(`Start${suffix}`, position("start", 1));
  return [
    { title: `Sequence${suffix}`, value: chrom, below: start.text, isHidden: !genes.chrom.some(Boolean) },
    hidden(start),
    hidden(countColumn(`End${suffix}`, position("end", 0))),
  ];
}

// A table too wide for the screen shows each row as a card, in which each cell has its column's title.
function fitTable(table) {
  table.classList.remove("stacked");
  if (!table.tHead?.rows.length || table.offsetWidth <= table.parentElement.clientWidth + 1) return;
  const titles = [...table.tHead.rows[0].cells].map((heading) => heading.textContent.trim());
  for (const cell of table.querySelectorAll("tbody tr:not(.detail) td")) cell.dataset.title = titles[cell.cellIndex];
  table.classList.add("stacked");
}

// A column has a title and a value(row), which is sorted and saved. It may also have:
//   text(row), below(row)   what the cell shows, and a second line
//   words(row)              what a search looks at, if not its text
//   saved(row)              what the TSV holds, if not its value
//   gene(row)               the gene that the cell links to
//   isNumber, isHidden      a hidden column is only searched and saved
// detail(row) is a text that runs the whole width, under its row. onChoose(row) opens a row, if canChoose(row).
// whenEmpty(query) may give what to say when nothing is found.
function searchableTable(root, { rowCount, columns, pageRows, searchText, detail, onChoose, canChoose, whenEmpty }) {
  const part = (selector) => root.querySelector(selector);
  const [input, table] = [part("input"), part("table")];
  const visible = columns.filter((column) => !column.isHidden);
  const findRows = rowFinder(rowCount, columns, searchText);
  const filterBoxes = new Map();
  const headings = new Map();
  const keyOf = (name) => `${root.id}.${name}`;

  let sorting = null; // a column's key, after a minus if it falls
  let order = rowNumbers(rowCount);
  let found = order;
  let page = 0;
  let shownState;

  function state() {
    const filters = [...filterBoxes].map(([column, box]) => [keyOf(columnKey(column)), box.value || null]);
    return {
      [root.id]: input.value || null,
      ...Object.fromEntries(filters),
      [keyOf("sort")]: sorting,
      [keyOf("page")]: page ? String(page + 1) : null,
    };
  }

  function cellOf(column, row) {
    const gene = column.gene?.(row);
    const text = cellText(column, row);
    const below = column.below && element("small", {}, column.below(row));
    return element("td", { className: column.isNumber ? "number" : "" }, gene == null ? text : geneLink(gene, text), below);
  }

  function linesOf(row) {
    const lines = [element("tr", {}, visible.map((column) => cellOf(column, row)))];
    if (detail?.(row)) {
      lines.push(element("tr", { className: "detail" }, element("td", { colSpan: visible.length }, detail(row))));
    }
    if (onChoose && canChoose?.(row) !== false) makeOpenable(lines, () => onChoose(row));
    return lines;
  }

  function showPage() {
    page = Math.max(0, Math.min(page, Math.ceil(found.length / pageRows) - 1));
    const first = page * pageRows;
    const last = Math.min(first + pageRows, found.length);
    table.tBodies[0].replaceChildren(...found.slice(first, last).flatMap(linesOf));
    part(".status").textContent = found.length ? `${grouped(first + 1)}–${grouped(last)} of ${grouped(found.length)}` : "None found";
    // A disabled button would drop the keyboard's focus.
    part(".previous").ariaDisabled = first === 0;
    part(".next").ariaDisabled = last === found.length;
    shownState = JSON.stringify(state());
    fitTable(table);
  }

  function search() {
    const { isKept, narrowed } = findRows(input.value, new Map([...filterBoxes].map(([column, box]) => [column, box.value])));
    found = order.filter(isKept);
    const advice = narrowed.map((word) => `“${word}” is matched exactly; *${word}* finds every word that holds it.`);
    fillOrHide(part(".advice"), advice.join(" "));
    fillOrHide(part(".empty"), !found.length && input.value.trim() && whenEmpty?.(input.value.trim()));
  }

  function sort(wanted) {
    if (wanted === sorting) return;
    const column = visible.find((each) => columnKey(each) === wanted?.replace(/^-/, ""));
    const isFalling = wanted?.startsWith("-");
    sorting = column ? wanted : null;
    order = column ? sortedRows(rowCount, column, isFalling) : rowNumbers(rowCount);
    for (const [each, heading] of headings) {
      heading.ariaSort = each !== column ? null : isFalling ? "descending" : "ascending";
    }
  }

  function turnTo(wanted) {
    page = wanted;
    showPage();
    address.replace(state(), root.closest("section")?.id);
  }

  function searchAnew() {
    search();
    turnTo(0);
  }

  function showFilters(areShown) {
    root.classList.toggle("filtering", areShown);
    part(".filter").ariaExpanded = areShown;
    fitTable(table);
  }

  function restore() {
    const wanted = Object.fromEntries(Object.keys(state()).map((key) => [key, address.get(key)]));
    if (JSON.stringify(wanted) === shownState) return;
    input.value = wanted[root.id] ?? "";
    for (const [column, box] of filterBoxes) box.value = wanted[keyOf(columnKey(column))] ?? "";
    if ([...filterBoxes.values()].some((box) => box.value)) showFilters(true);
    sort(wanted[keyOf("sort")]);
    page = (parseInt(wanted[keyOf("page")]) || 1) - 1;
    search();
    showPage();
  }

  function save() {
    const lines = found.map((row) => spreadsheetLine(columns.map((column) => (column.saved ?? column.value)(row))));
    const header = spreadsheetLine(columns.map((column) => column.title));
    download(new Blob([header + lines.join("")], { type: "text/tab-separated-values" }), `${root.id}.tsv`);
  }

  const onTyping = rowCount > ROWS_SEARCHED_AT_EACH_KEY ? afterPause(250, searchAnew) : searchAnew;
  for (const column of visible) {
    const key = columnKey(column);
    const onclick = () => {
      sort(sorting === key ? `-${key}` : key);
      searchAnew();
    };
    const placeholder = column.isNumber && !column.words ? ">, <, =" : "";
    filterBoxes.set(column, element("input", { placeholder, ariaLabel: `Filter ${column.title}`, size: 1, oninput: onTyping }));
    const button = element("button", { className: "sort", onclick }, column.title);
    headings.set(column, element("th", { className: column.isNumber ? "number" : "", scope: "col" }, button, filterBoxes.get(column)));
  }
  table.tHead.append(element("tr", {}, [...headings.values()]));
  input.oninput = onTyping;
  part(".previous").onclick = () => turnTo(page - 1);
  part(".next").onclick = () => turnTo(page + 1);
  part(".download").onclick = save;
  part(".filter").onclick = () => {
    const wereShown = root.classList.contains("filtering");
    showFilters(!wereShown);
    if (!wereShown) return filterBoxes.get(visible[0]).focus();
    for (const box of filterBoxes.values()) box.value = ""; // no filter acts unseen
    searchAnew();
  };
  address.watch(restore);
  restore();

  const cleared = () => Object.fromEntries(Object.keys(state()).map((key) => [key, null]));
  return { search: (query) => address.go({ ...cleared(), [root.id]: query }, root.closest("section")?.id) };
}

// Empty cells come last, whichever way the rest is sorted.
function sortedRows(rowCount, column, isFalling) {
  const values = Array.from({ length: rowCount }, (_, row) => column.value(row));
  const compare = column.isNumber ? (a, b) => a - b : new Intl.Collator("en", { numeric: true }).compare;
  const sign = isFalling ? -1 : 1;
  const rows = rowNumbers(rowCount);
  const filled = rows.filter((row) => values[row] != null).sort((a, b) => sign * compare(values[a], values[b]));
  return filled.concat(rows.filter((row) => values[row] == null));
}

// A click, a tap, Enter or Space opens the row. A link within it, or a selection of its text, does not.
function makeOpenable(lines, open) {
  for (const line of lines) {
    line.classList.add("openable");
    line.onclick = (event) => {
      const selection = getSelection();
      const isSelecting = !selection.isCollapsed && line.contains(selection.focusNode);
      if (!event.target.closest("a") && !isSelecting) open();
    };
  }
  lines[0].tabIndex = 0;
  lines[0].addEventListener("keydown", (event) => {
    if (event.target !== lines[0] || !["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    open();
  });
}

function fillOrHide(box, content) {
  box.hidden = !content;
  box.replaceChildren(...presentChildren([content || null]));
}
