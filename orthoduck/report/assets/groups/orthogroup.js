// The table of orthogroups, and the view of one: its statuses and its tree. Its address is #orthogroup=ID.

const PAPER_WIDTH = 680;
const PHONE_WIDTH = 340;
const MOST_GENOMES_LISTED = 10;

const showGroup = ({ orthogroups }, group) => address.go({ orthogroup: orthogroups.id[group] }, "orthogroup");
const sizeOfGroup = ({ orthogroups }, group) =>
  `${counted(orthogroups.genes[group], "gene")} in ${counted(orthogroups.genomes[group], "genome")}`;

function titleOfGroup({ orthogroups }, group) {
  const [id, name, description] = [orthogroups.id[group], orthogroups.name[group], orthogroups.description[group]];
  return id + (name ? ` (${name})` : "") + (description ? `: ${description}` : "");
}

function groupLink(overview, group) {
  const id = overview.orthogroups.id[group];
  function onclick(event) {
    if (!isPlainClick(event)) return;
    event.preventDefault();
    showGroup(overview, group);
  }
  return element("a", { href: address.link({ orthogroup: id }), onclick }, id);
}

function byStatus({ matrix }, statuses) {
  return matrix.statuses.map((status) => [status, statuses.filter((own) => own.status === status)]).filter(([, own]) => own.length);
}

function tallyOfStatuses(overview, statuses) {
  const tally = byStatus(overview, statuses).map(([status, own]) => `${status} in ${grouped(own.length)}`).join(", ");
  return statuses.length < overview.genomes.length ? `${tally}, of the ${grouped(statuses.length)} genomes in the matrix` : tally;
}

// A long list shows its start, and the rest on demand.
function genomesWithStatus({ genomes }, own) {
  const sharedCause = own.length > 1 && own.every(({ cause }) => cause === own[0].cause) && own[0].cause;
  const texts = own.map(({ genome, cause, chrom, start, end }) => {
    const details = [!sharedCause && cause, chrom != null && locusText(chrom, start, end)].filter(Boolean).join("; ");
    return details ? `${genomes[genome]} (${details})` : genomes[genome];
  });
  const separator = own.some(({ chrom }) => chrom != null) ? "\n" : ", ";
  const list = element("span", {}, texts.slice(0, MOST_GENOMES_LISTED).join(separator));
  function listAll() {
    list.replaceChildren(texts.join(separator));
    list.tabIndex = -1;
    list.focus();
  }
  const unlisted = texts.length - MOST_GENOMES_LISTED;
  if (unlisted > 0) list.append(" and ", element("a", { href: "", onclick: (event) => (event.preventDefault(), listAll()) }, `${grouped(unlisted)} more`));
  return [sharedCause ? element("i", {}, `${sharedCause}:${separator === "\n" ? separator : " "}`) : null, list];
}

// Gives the figure of a group's tree, with its buttons; or null if it has none.
function geneTreeFigure({ overview, genes, treeOf }, group, marked) {
  if (!genes || group < 0 || !treeOf(group).length) return null;
  const labelOf = (gene) => `${overview.genomes[genes.genome[gene]]} · ${geneLabel(gene)}`;
  const draw = (width) => drawGeneTree(titleOfGroup(overview, group), treeOf(group), labelOf, width, marked);
  const figure = document.getElementById("gene-tree-template").content.firstElementChild.cloneNode(true);
  const chart = figure.querySelector(".chart");
  chart.removeAttribute("id");
  chart.dataset.fileName = overview.orthogroups.id[group];
  chart.append(draw(PAPER_WIDTH), draw(PHONE_WIDTH));
  return figure;
}

function aboutGroup(data, group, listGenes) {
  const { overview, presence } = data;
  const { id, gained_on: gainedOn, frequency_class: frequencyClass, duplications } = overview.orthogroups;
  const history = gainedOn[group] && (gainedOn[group] === overview.nodes[0].name
    ? "It was in the last common ancestor of all genomes"
    : `It was gained on the branch above ${gainedOn[group]}`);
  const statuses = byStatus(overview, presence.statusesOf(group)).map(([status, own]) =>
    [element("dt", {}, `${status} in ${grouped(own.length)}`), element("dd", {}, genomesWithStatus(overview, own))]);
  return [
    element("h3", {}, titleOfGroup(overview, group), " ", element("span", { className: "faint" }, [sizeOfGroup(overview, group), frequencyClass[group]].filter(Boolean).join("; "))),
    history && element("p", {}, `${history}, and its tree has ${duplications[group] ? counted(duplications[group], "duplication") : "no duplication"}.`),
    element("dl", {}, statuses),
    listGenes && element("p", {}, element("button", { onclick: () => listGenes(id[group]) }, "List its genes")),
    geneTreeFigure(data, group),
  ];
}

function groupView(data, listGenes) {
  const box = document.getElementById("orthogroup");
  let shown = null;
  address.watch(() => {
    const id = address.get("orthogroup");
    if (id === shown) return;
    shown = id;
    const group = data.overview.orthogroups.id.indexOf(id?.toUpperCase());
    const about = group < 0 ? element("p", { className: "hint" }, `No orthogroup is called “${id}”.`) : aboutGroup(data, group, listGenes);
    box.hidden = id === null;
    box.querySelector(".about").replaceChildren(...presentChildren([about]));
  });
}

function listGroups({ overview, presence }) {
  const { orthogroups, matrix } = overview;
  const column = (title, name, isNumber) => ({ title, value: (row) => orthogroups[name][row], isNumber });
  const counts = presence.countsByStatus();
  const ofStatus = (status) => ({ title: status[0].toUpperCase() + status.slice(1), value: (row) => counts[status][row], isNumber: true });
  const hasTrees = overview.nodes.length > 0;
  const texts = [column("Name", "name"), column("Description", "description"), column("Class", "frequency_class")];
  searchableTable(document.getElementById("group-table"), {
    rowCount: orthogroups.id.length,
    columns: [
      column("Orthogroup", "id"),
      ...texts.filter(({ value }) => orthogroups.id.some((_, row) => value(row) != null)),
      column("Genes", "genes", true),
      ...matrix.statuses.filter((status) => counts[status].some(Boolean)).map(ofStatus),
      ...(hasTrees ? [column("Duplications", "duplications", true), column("Origin", "gained_on")] : []),
    ],
    pageRows: 10,
    onChoose: (row) => showGroup(overview, row),
  });
}
