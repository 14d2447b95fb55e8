// Reading the packed data, making elements, and handing the reader a file.
// Text enters the page as text nodes alone, so that no name is ever read as markup.

const grouped = new Intl.NumberFormat("en-US").format;
const counted = (count, noun) => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
const rowNumbers = (count) => Array.from({ length: count }, (_, row) => row);

// Takes a 0-based, half-open interval, and counts from 1 as a genome browser does.
const locusText = (chrom, start, end) => `${chrom}:${grouped(start + 1)}–${grouped(end)}`;

// Resolves to what templates.pack() stored under this name, or to null.
async function unpack(name) {
  const text = document.getElementById(`packed-${name}`)?.textContent;
  if (!text) return null;
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

function recordsOf(columns) {
  const names = Object.keys(columns);
  return columns[names[0]].map((_, row) => Object.fromEntries(names.map((name) => [name, columns[name][row]])));
}

// Children may be nested in arrays; null, undefined and false stand for none.
const presentChildren = (children) => children.flat(Infinity).filter((child) => child != null && child !== false);

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...presentChildren(children));
  return made;
}

function svgElement(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value != null) made.setAttribute(name, value);
  }
  made.append(...presentChildren(children));
  return made;
}

function download(blob, fileName) {
  const link = element("a", { href: URL.createObjectURL(blob), download: fileName });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

// Gives a function that runs `action` once its calls have paused.
function afterPause(milliseconds, action) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds);
  };
}

// A phone also fires "resize" when its address bar slides away, which leaves the width as it was.
function onNewWidth(action) {
  let width = document.documentElement.clientWidth;
  addEventListener("resize", afterPause(100, () => {
    if (width === document.documentElement.clientWidth) return;
    width = document.documentElement.clientWidth;
    action();
  }));
}

// With a modifier, a click on a link is the browser's: it opens a new tab, say.
const isPlainClick = (event) => !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);
