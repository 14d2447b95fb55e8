// What a search means. A row must meet every term:
//   chrI        this whole word, if any row has it; or else any word that holds it
//   "chrI"      this whole word or phrase
//   chrI*       a word that starts so; * stands for any characters
//   score>100   a comparison, in a column of numbers; gene1:abc is a word in one column

const WORD_BREAKS = String.raw`\s,;()\[\]`;
const TERM = /(?:[^\s"]|"[^"]*"?)+/g;
const COMPARISON = /^(<=|>=|<|>|=)?(-?[\d,]*\.?\d+)%?$/;
const COMPARE = {
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "=": (a, b) => a === b,
};

const columnKey = (column) => column.title.toLowerCase().replace(/[^a-z0-9]/g, "");
const cellText = (column, row) => String((column.text ?? column.value)(row) ?? "");
const termsOf = (query) => query.replace(/[“”]/g, '"').replace(/([<>]=?)\s+(?=-?\d)/g, "$1").match(TERM) ?? [];

function wholeWordPattern(word) {
  const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  const inner = word.split(/\*+/).map(literal).join(`[^${WORD_BREAKS}]*`);
  return new RegExp(`(?:^|[${WORD_BREAKS}])${inner}(?:$|[${WORD_BREAKS}])`);
}

// Gives a function from a query, and a Map of column to filter, to { isKept, narrowed }.
// `narrowed` lists the words that were taken whole, though they are also part of longer ones.
function rowFinder(rowCount, columns, searchText) {
  const textsOf = new Map(); // made on first use; the key null stands for the whole row
  const searched = columns.filter((column) => !column.isNumber);
  const wholeRow = searchText ?? ((row) => searched.map((column) => cellText(column, row)).join("\n"));

  function texts(column) {
    if (!textsOf.has(column)) {
      const textOf = column ? column.words ?? ((row) => cellText(column, row)) : wholeRow;
      textsOf.set(column, Array.from({ length: rowCount }, (_, row) => textOf(row).toLowerCase()));
    }
    return textsOf.get(column);
  }

  function comparisonTest(column, term) {
    const [, sign, number] = term.match(COMPARISON);
    const limit = Number(number.replaceAll(",", ""));
    const compare = COMPARE[sign ?? "="];
    return (row) => column.value(row) != null && compare(column.value(row), limit);
  }

  function wordTest(column, term, narrowed) {
    const word = term.replaceAll('"', "").toLowerCase();
    const all = texts(column);
    const pattern = wholeWordPattern(word);
    if (word.includes("*")) return (row) => pattern.test(all[row]);
    const isWhole = (text) => text.includes(word) && pattern.test(text);
    if (term.startsWith('"')) return (row) => !word || isWhole(all[row]);
    if (!all.some(isWhole)) return (row) => all[row].includes(word);
    if (all.some((text) => text.includes(word) && !pattern.test(text))) narrowed.push(term);
    return (row) => isWhole(all[row]);
  }

  // A term that starts with a column's title belongs to that column. Any other colon is part of a name.
  function withColumn(term) {
    const [, key, rest] = term.match(/^(\w+)(?::|(?=[<>=]))(.+)$/) ?? [];
    const column = key && columns.find((each) => columnKey(each) === key.toLowerCase());
    return column ? [column, rest] : [null, term];
  }

  return (query, filters) => {
    const terms = termsOf(query).map(withColumn);
    for (const [column, filter] of filters) terms.push(...termsOf(filter).map((term) => [column, term]));
    const narrowed = [];
    const tests = terms.map(([column, term]) =>
      column?.isNumber && COMPARISON.test(term) ? comparisonTest(column, term) : wordTest(column, term, narrowed));
    return { isKept: (row) => tests.every((test) => test(row)), narrowed };
  };
}
