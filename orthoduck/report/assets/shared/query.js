// What a search means. A row must meet every term:
//   chrI        this whole word, if any row has it; or else any word that holds it
//   "chrI"      this whole word or phrase
//   chrI*       a word that starts so; * stands for any characters
//   score>100   a comparison, in a column of numbers; gene1:abc is a word in one column
// Case counts only where a word with a capital is found as it was typed: one yeast's chrI is not another's ChrI.

const WORD_BREAKS = String.raw`\s,;()\[\]`;
const QUOTES = /["“”]/g; // they mark a phrase, so a name is searched without its own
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
const wordsOf = (column, row) => column.words?.(row) ?? cellText(column, row);
const termsOf = (query) => query.replace(QUOTES, '"').replace(/\s*([<>]=?)\s*(?=-?\d)/g, "$1").match(TERM) ?? [];

const literal = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");

function wholeWordPattern(word, flags) {
  const inner = word.split(/\*+/).map(literal).join(`[^${WORD_BREAKS}]*`);
  return new RegExp(`(?:^|[${WORD_BREAKS}])${inner}(?:$|[${WORD_BREAKS}])`, flags);
}

// Gives a function from a query, and a Map of column to filter, to { isKept, narrowed }.
// `narrowed` lists the words that were taken whole, though they are also part of longer ones.
function rowFinder(rowCount, columns, searchText) {
  const textsOf = new Map(); // made on first use; the key null stands for the whole row
  const searched = columns.filter((column) => !column.isNumber);
  const wholeRow = searchText ?? ((row) => searched.map((column) => wordsOf(column, row)).join("\n"));

  function texts(column) {
    if (!textsOf.has(column)) {
      const textOf = column ? (row) => wordsOf(column, row) : wholeRow;
      textsOf.set(column, Array.from({ length: rowCount }, (_, row) => textOf(row).replace(QUOTES, "")));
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
    const word = term.replaceAll('"', "");
    const all = texts(column);
    const testOf = (pattern) => (row) => pattern.test(all[row]);
    const [anywhere, whole] = [new RegExp(literal(word), "i"), wholeWordPattern(word, "i")];
    if (word.includes("*")) return testOf(whole);
    const holding = all.filter((text) => anywhere.test(text));
    const strictest = word === word.toLowerCase() ? [whole] : [wholeWordPattern(word, ""), whole];
    const pattern = word && strictest.find((each) => holding.some((text) => each.test(text)));
    if (!pattern) return testOf(word && term.startsWith('"') ? whole : anywhere);
    if (!term.startsWith('"') && !holding.every((text) => pattern.test(text))) narrowed.push(word);
    return testOf(pattern);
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
