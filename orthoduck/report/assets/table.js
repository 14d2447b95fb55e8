// A table that searches and sorts any number of rows, and shows one page of them.
// Cells are set through textContent alone, so that no name is ever read as markup.

const grouped = new Intl.NumberFormat("en-US").format;

// A column has a title and a value(row), and may have text(row), a second line below(row), and isNumber.
// detail(row) is a text that runs the whole width, under its row.
function searchableTable(root, { rowCount, columns, pageRows, searchText, detail, onChoose }) {
  const [input, status, previous, next, head, body] = ["input", ".status", ".previous", ".next", "thead", "tbody"]
    .map((selector) => root.querySelector(selector));
  const order = Array.from({ length: rowCount }, (_, row) => row);
  let found = order, first = 0, texts;

  function show() {
    body.replaceChildren();
    for (const row of found.slice(first, first + pageRows)) {
      const line = body.insertRow();
      for (const column of columns) {
        const cell = line.insertCell();
        cell.textContent = (column.text ?? column.value)(row) ?? "";
        if (column.isNumber) cell.className = "number";
        if (column.below) cell.appendChild(document.createElement("small")).textContent = column.below(row);
      }
      if (onChoose) line.onclick = () => getSelection().isCollapsed && onChoose(row);
      if (detail?.(row)) {
        const extra = Object.assign(body.insertRow(), { className: "detail", onclick: line.onclick });
        Object.assign(extra.insertCell(), { colSpan: columns.length, textContent: detail(row) });
      }
    }
    const last = Math.min(first + pageRows, found.length);
    status.textContent = found.length ? `${grouped(first + 1)}–${grouped(last)} of ${grouped(found.length)}` : "None found";
    previous.disabled = first === 0;
    next.disabled = last === found.length;
  }

  function search() {
    const words = input.value.toLowerCase().split(/\s+/).filter(Boolean);
    texts ??= Array.from({ length: rowCount }, (_, row) => searchText(row).toLowerCase());
    found = order.filter((row) => words.every((word) => texts[row].includes(word)));
    first = 0;
    show();
  }

  function sortBy(column, heading) {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    const byText = new Intl.Collator("en", { numeric: true }).compare;
    const compare = column.isNumber ? (a, b) => a - b : (a, b) => byText(a ?? "", b ?? "");
    order.sort((a, b) => sign * compare(column.value(a), column.value(b)));
    for (const other of head.querySelectorAll("th")) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    search();
  }

  const headings = head.insertRow();
  for (const column of columns) {
    const heading = headings.appendChild(document.createElement("th"));
    heading.textContent = column.title;
    if (column.isNumber) heading.className = "number";
    heading.tabIndex = 0;
    heading.onclick = () => sortBy(column, heading);
    heading.onkeydown = (event) => event.key === "Enter" && heading.click();
  }
  root.classList.toggle("linked", Boolean(onChoose));
  input.oninput = search;
  previous.onclick = () => { first -= pageRows; show(); };
  next.onclick = () => { first += pageRows; show(); };
  show();
}
