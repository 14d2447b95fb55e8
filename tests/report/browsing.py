"""Reading and working a page in the browser."""

CELLS = "lines => lines.map((line) => [...line.cells].map((cell) => cell.innerText.trim()))"


def rows(page, table="#ortholog-table"):
    return page.eval_on_selector_all(f"{table} tbody tr:not(.detail)", CELLS)
