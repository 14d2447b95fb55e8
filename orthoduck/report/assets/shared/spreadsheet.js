// Tab-separated text that a spreadsheet will not run, by the rules of exports/spreadsheet.py.

const CELL_ESCAPES = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };
// A cell can start after a comma or semicolon too: import dialogs split there by default.
const FORMULA_START = /(^|[,;])(?=[\s\x1c-\x1f\x85"]*[-+=@\uff0d\uff0b\uff1d\uff20])/g;

function guardedCell(value) {
  const text = String(value ?? "").replace(/[\t\n\r]/g, (character) => CELL_ESCAPES[character]);
  if (typeof value === "number" || text === "+" || text === "-") return text; // a strand alone is no formula
  const guarded = text.replace(FORMULA_START, "$1'");
  return guarded.includes('"') ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

const spreadsheetLine = (values) => `${values.map(guardedCell).join("\t")}\n`;
