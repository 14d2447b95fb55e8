// One gene: what it is, its relatives or why it has none, and its neighbourhood in each genome.
// Its address is #gene=ID, with &genome=NAME where genomes share the id.
//
// geneView() takes plain data, in which a gene is a row number:
//   genomes              their names
//   genes                the columns genome, id, name, chrom (null without a position), start, end,
//                        strand (1, -1 or 0), and perhaps description
//   family(gene)         a key that orthologs share, or null
//   areOrthologs(a, b)   optional; by default, genes of one family in two genomes are
//   aliases(gene)        optional; other names to find it by
//   describe(gene)       { verdict, facts: [[label, text]], relatives: [{ gene, relation, note, isDrawn, isOutlined }],
//                          places: [{ genome, chrom, start, end, label }] }
//                        A text is a string, a node, { gene } for a link, or an array of those.
//                        The gene itself may stand among its relatives, to fix the place of its row.
//   mostRows             optional; how many regions the drawing holds
//   onShow(gene, box)    optional; fills the box under the drawing

const MOST_RELATIVES_LISTED = 12;
const MOST_SUGGESTIONS = 6;

let geneSource;
let shownGene = () => undefined;

function geneLabel(gene) {
  const { id, name } = geneSource.genes;
  return name[gene] && name[gene] !== id[gene] ? `${id[gene]} (${name[gene]})` : id[gene];
}

function geneAddress(gene) {
  const { genes, genomes } = geneSource;
  geneSource.sharedIds ??= repeatedValues(genes.id);
  return { gene: genes.id[gene], genome: geneSource.sharedIds.has(genes.id[gene]) ? genomes[genes.genome[gene]] : null };
}

function repeatedValues(values) {
  const [seen, repeated] = [new Set(), new Set()];
  for (const value of values) (seen.has(value) ? repeated : seen).add(value);
  return repeated;
}

const showGene = (gene) => address.go(geneAddress(gene), "gene");

// Telling whether an id is shared takes a pass over all genes, so that waits until the link is approached.
function asGeneLink(link, gene) {
  link.setAttribute("href", address.link({ gene: geneSource.genes.id[gene] }));
  for (const approach of ["pointerenter", "focus"]) {
    link.addEventListener(approach, () => link.setAttribute("href", address.link(geneAddress(gene))));
  }
  link.addEventListener("click", (event) => {
    if (!isPlainClick(event)) return;
    event.preventDefault();
    showGene(gene);
  });
  return link;
}

const geneLink = (gene, text = geneLabel(gene)) => asGeneLink(element("a", {}, text), gene);
const withGeneLinks = (text) => presentChildren([text]).map((part) => (part.gene === undefined ? part : geneLink(part.gene)));
const separated = (parts, separator) => parts.flatMap((part, index) => (index ? [separator, part] : [part]));

function namesOfGene(gene) {
  const { genes, aliases } = geneSource;
  const names = [genes.id[gene], genes.id[gene].replace(/^gene-/, ""), genes.name[gene], ...(aliases?.(gene) ?? [])];
  return names.filter(Boolean).map((name) => name.toLowerCase());
}

// The genes of this id, or else of this name in any case.
function genesCalled(text) {
  const { id } = geneSource.genes;
  const exact = [];
  for (let gene = id.indexOf(text); gene >= 0; gene = id.indexOf(text, gene + 1)) exact.push(gene);
  const wanted = text.toLowerCase();
  return exact.length ? exact : rowNumbers(id.length).filter((gene) => namesOfGene(gene).includes(wanted));
}

// Whether one character changed, added or dropped, or two swapped, turn one text into the other.
function isOneSlipApart(a, b) {
  if (Math.abs(a.length - b.length) > 1) return false;
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const agreeAfter = (skipA, skipB) => a.slice(same + skipA) === b.slice(same + skipB);
  const isSwap = a[same] === b[same + 1] && a[same + 1] === b[same] && agreeAfter(2, 2);
  return agreeAfter(1, 1) || agreeAfter(1, 0) || agreeAfter(0, 1) || isSwap;
}

function genesCalledNearly(text) {
  const wanted = text.toLowerCase();
  const [slips, longer] = [[], []];
  for (let gene = 0; gene < geneSource.genes.id.length && slips.length < MOST_SUGGESTIONS; gene++) {
    const names = namesOfGene(gene);
    if (names.some((name) => isOneSlipApart(name, wanted))) slips.push(gene);
    else if (longer.length < MOST_SUGGESTIONS && names.some((name) => name.includes(wanted))) longer.push(gene);
  }
  return [...slips, ...longer].slice(0, MOST_SUGGESTIONS);
}

function noSuchGene(text) {
  const near = genesCalledNearly(text).map((gene) => geneLink(gene));
  return [`No gene is called “${text}”.`, near.length > 0 && [" Did you mean ", separated(near, ", "), "?"]];
}

function geneLocus(gene) {
  const { chrom, start, end, strand } = geneSource.genes;
  if (chrom[gene] == null) return "no position";
  return locusText(chrom[gene], start[gene], end[gene]) + ({ 1: "\u00a0(+)", "-1": "\u00a0(−)" }[strand[gene]] ?? "");
}

function relativesTable(relatives) {
  const { genes, genomes } = geneSource;
  const lineOf = ({ gene, relation, note }) => element("tr", {},
    [relation, geneLink(gene), genomes[genes.genome[gene]], geneLocus(gene), withGeneLinks(note)].map((cell) => element("td", {}, cell)));
  const titles = ["Relation", "Gene", "Genome", "Position", "Evidence"].map((title) => element("th", {}, title));
  const body = element("tbody", {}, relatives.slice(0, MOST_RELATIVES_LISTED).map(lineOf));
  const table = element("table", { className: "relatives" }, element("thead", {}, element("tr", {}, titles)), body);
  function listAll({ target }) {
    for (const relative of relatives.slice(MOST_RELATIVES_LISTED)) body.append(lineOf(relative));
    body.rows[MOST_RELATIVES_LISTED].querySelector("a").focus();
    target.remove();
    fitTable(table);
  }
  const more = relatives.length > MOST_RELATIVES_LISTED && element("button", { onclick: listAll }, `List all ${grouped(relatives.length)}`);
  return [element("div", { className: "wide" }, table), more];
}

function aboutGene(gene, { verdict, facts = [], relatives = [] }) {
  const { genes, genomes } = geneSource;
  const others = relatives.filter((relative) => relative.gene !== gene);
  const factOf = ([label, text]) => [element("dt", {}, label), element("dd", {}, withGeneLinks(text))];
  return [
    element("h3", {}, geneLabel(gene), " ", element("span", { className: "faint" }, `${genomes[genes.genome[gene]]}, ${geneLocus(gene)}`)),
    genes.description?.[gene] && element("p", { className: "description" }, genes.description[gene]),
    element("p", { className: "verdict" }, withGeneLinks(verdict)),
    facts.length > 0 && element("dl", {}, facts.map(factOf)),
    others.length > 0 && relativesTable(others),
  ];
}

function showNeighbourhood(box, gene, description) {
  box.hidden = gene === undefined || geneSource.genes.chrom[gene] == null;
  const chart = box.querySelector(".chart");
  if (box.hidden) return chart.replaceChildren();
  const sizes = neighbourhoodSizes(chart.clientWidth);
  const { rows, leftOut } = neighbourhoodRows(geneSource, gene, description, sizes.reach);
  const rivals = new Set(description.relatives?.filter(({ relation, isOutlined }) => isOutlined || relation.includes("rival")).map((rival) => rival.gene));
  chart.replaceChildren(drawNeighbourhood(geneSource, gene, rows, rivals, sizes));
  chart.dataset.fileName = `neighbourhood-${geneSource.genes.id[gene]}`;
  box.querySelector(".note").textContent = [
    "Genes in their order, not to scale; each is a link. Orthologs share a colour and are joined.",
    "A grey gene has its orthologs elsewhere, and a white one has none.",
    rows.some(({ slots }) => slots.some((each) => rivals.has(each))) && "Orange marks a rival, or a match that is not called.",
    leftOut > 0 && `There was no room for ${counted(leftOut, "more relative")}.`,
  ].filter(Boolean).join(" ");
}

function geneView(source) {
  const { genes, genomes, family } = source;
  const shareFamily = (a, b) => family(a) != null && family(a) === family(b) && genes.genome[a] !== genes.genome[b];
  const areOrthologs = source.areOrthologs ?? shareFamily;
  geneSource = { ...source, genesOn: geneOrder(genes), areJoined: (a, b) => isGeneSlot(a) && isGeneSlot(b) && areOrthologs(a, b) };

  const part = (selector) => document.querySelector(`#gene ${selector}`);
  let shownAddress, gene, description;

  function show() {
    const [text, genome] = [address.get("gene"), address.get("genome")];
    if (shownAddress === address.link({ text, genome })) return;
    shownAddress = address.link({ text, genome });
    const called = text ? genesCalled(text) : [];
    gene = called.find((each) => genomes[genes.genome[each]] === genome) ?? called[0];
    description = gene === undefined ? null : source.describe(gene);

    const namesakes = called.filter((each) => each !== gene);
    const links = namesakes.slice(0, MOST_SUGGESTIONS).map((each) => geneLink(each, `${genes.id[each]} of ${genomes[genes.genome[each]]}`));
    const unlisted = namesakes.length > links.length && ` and ${grouped(namesakes.length - links.length)} more`;
    const status = !text ? `Any of the ${grouped(genes.id.length)} genes, with or without an ortholog.` :
      links.length > 0 && ["Also called so: ", separated(links, ", "), unlisted];
    const about = description ? aboutGene(gene, description) : text && element("p", { className: "hint" }, noSuchGene(text));
    part("input").value = text ?? "";
    part(".status").replaceChildren(...presentChildren([status]));
    part(".about").replaceChildren(...presentChildren([about]));
    for (const table of part(".about").querySelectorAll("table")) fitTable(table);
    showNeighbourhood(part(".drawn"), gene, description);
    part(".more").replaceChildren();
    if (description) return source.onShow?.(gene, part(".more"));
  }

  part("form").onsubmit = (event) => {
    event.preventDefault();
    address.go({ gene: part("input").value.trim(), genome: null }, "gene");
  };
  shownGene = () => gene;
  address.watch(show);
  onNewWidth(() => showNeighbourhood(part(".drawn"), gene, description));
}
