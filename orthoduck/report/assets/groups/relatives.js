// What the gene view says of a gene. It follows from the gene's tree, as `orthoduck why` and `orthologs` do.

const MOST_PLACES_AMONG_MANY = 2; // of the neighbourhood's rows, when there is no room for all

const leafOf = (nodes, gene) => nodes.find((node) => node.gene === gene);
const siblingOf = (node) => node.parent.children.find((child) => child !== node);

// The nodes from `node` up to, and without, `top`; or up to the root.
function pathUp(node, top = null) {
  const path = [];
  for (let own = node; own !== top; own = own.parent) path.push(own);
  return path;
}

// Gives [{ gene, relation, note }] for the orthologs of a gene, and for its paralogs in its own genome.
function relativesInTree({ genes, treeOf }, gene) {
  const nodes = treeOf(genes.orthogroup[gene]);
  const leaves = nodes.filter((node) => node.event === "gene");
  const below = (node) => leaves.slice(node.firstLeaf, node.endLeaf);
  const isCollateral = (leaf, top) => pathUp(leaf, top).some((node) => node.role === "collateral");
  const own = leafOf(nodes, gene);
  return pathUp(own, nodes[0]).flatMap((side) => {
    const [split, others] = [side.parent, below(siblingOf(side))];
    if (split.event === "duplication") {
      const note = `duplicated on the branch above ${split.duplicatedOn}`;
      const paralogs = others.filter((leaf) => genes.genome[leaf.gene] === genes.genome[gene]);
      return paralogs.map((leaf) => ({ gene: leaf.gene, relation: "paralog", note }));
    }
    const copies = new Map();
    for (const leaf of below(split)) copies.set(genes.genome[leaf.gene], (copies.get(genes.genome[leaf.gene]) ?? 0) + 1);
    const howMany = (each) => (copies.get(genes.genome[each]) > 1 ? "many" : "one");
    return others.map((leaf) => {
      const kind = `${howMany(gene)}-to-${howMany(leaf.gene)}`;
      const isLineal = genes.linealGroup(gene) !== null && genes.linealGroup(gene) === genes.linealGroup(leaf.gene);
      const role = isLineal ? "lineal" : isCollateral(own, split) || isCollateral(leaf, split) ? "collateral" : "undecided";
      const relation = isLineal || kind === "one-to-one" ? "ortholog" : "co-ortholog";
      return { gene: leaf.gene, relation, note: `${kind}, ${role}` };
    });
  });
}

function areOrthologs({ genes, treeOf }, one, two) {
  const group = genes.orthogroup[one];
  if (group < 0 || group !== genes.orthogroup[two] || genes.genome[one] === genes.genome[two]) return false;
  const [leaf, other] = [one, two].map((gene) => leafOf(treeOf(group), gene));
  if (!leaf || !other) return genes.linealGroup(one) !== null && genes.linealGroup(one) === genes.linealGroup(two);
  return pathUp(leaf).find((node) => node.firstLeaf <= other.firstLeaf && other.firstLeaf < node.endLeaf).event === "speciation";
}

// Without a tree, only the lineal groups tell orthologs from paralogs.
function relativesInGroup(data, gene) {
  const others = [...data.genes.membersOf(data.genes.orthogroup[gene])].filter((other) => other !== gene);
  return others.map((other) => areOrthologs(data, gene, other)
    ? { gene: other, relation: "ortholog", note: "lineal" }
    : { gene: other, relation: "same orthogroup" });
}

function factsOfModel(genes, gene) {
  return [
    genes.flaw(gene) && ["Status", genes.flaw(gene)],
    genes.pieceOf(gene) !== null && ["Gene model", ["a piece of one gene with ", { gene: genes.pieceOf(gene) }]],
    genes.isFused(gene) && ["Gene model", "it seems to join genes that are apart in other genomes"],
    genes.proteinId(gene) && ["Protein", genes.proteinId(gene)],
  ].filter(Boolean);
}

function describeUnassigned({ genes, overview }, gene) {
  const nearest = genes.nearestHomolog(gene);
  const reason = !overview.nodes.length ? "it is in no orthogroup" : nearest < 0 ? "no homolog" :
    genes.isFused(gene) ? "its model joins genes that are apart in other genomes" : "only paralogs older than the root";
  return {
    verdict: [element("b", {}, "No ortholog"), `: ${reason}.`],
    facts: [["Orthogroup", "none; the gene is unassigned"], ...factsOfModel(genes, gene)],
    relatives: nearest < 0 ? [] : [{ gene: nearest, relation: "nearest homolog" }],
  };
}

// Marks the relatives that get a row of the neighbourhood: the orthologs first, evenly spaced along the tree.
function chooseRows(genes, relatives, places) {
  const placed = relatives.filter(({ gene }) => genes.chrom[gene] != null);
  const orthologs = placed.filter(({ relation }) => relation === "ortholog");
  const shownPlaces = evenlySpaced(places, Math.max(MOST_PLACES_AMONG_MANY, MOST_ROWS - 1 - placed.length));
  const room = MOST_ROWS - 1 - shownPlaces.length;
  const rest = placed.filter(({ relation }) => relation !== "ortholog");
  const drawn = new Set([...evenlySpaced(orthologs, room), ...evenlySpaced(rest, Math.max(0, room - orthologs.length))]);
  for (const relative of relatives) relative.isDrawn = drawn.has(relative);
  return { shownPlaces, leftOut: placed.length - drawn.size + places.length - shownPlaces.length };
}

// Only adjacent rows are joined, so the paralogs come last, where they part no orthologs.
const alongSpeciesTree = (a, b) => (a.relation === "paralog") - (b.relation === "paralog") || a.gene - b.gene;

function evenlySpaced(values, most) {
  const count = Math.min(values.length, most);
  return rowNumbers(count).map((number) => values[Math.floor((number * values.length) / count)]);
}

function describeGene(data, gene) {
  const { genes, overview, presence } = data;
  const group = genes.orthogroup[gene];
  if (group < 0) return describeUnassigned(data, gene);
  const leaf = leafOf(data.treeOf(group), gene);
  const relatives = leaf ? relativesInTree(data, gene) : relativesInGroup(data, gene);
  const genomesOf = (some) => new Set(some.map((relative) => genes.genome[relative.gene]));
  const withOrtholog = genomesOf(relatives.filter(({ relation }) => relation.endsWith("ortholog"))).size;
  const reason = overview.orthogroups.genomes[group] === 1 ? "only its own genome has the orthogroup" :
    leaf ? "the other genomes have only its paralogs" : "it is in no lineal group";
  const verdict = withOrtholog
    ? [element("b", {}, "Has orthologs"), ` in ${grouped(withOrtholog)} of ${counted(overview.genomes.length - 1, "other genome")}.`]
    : [element("b", {}, "No ortholog"), `: ${reason}.`];

  const statuses = presence.statusesOf(group);
  const annotated = genomesOf([...genes.membersOf(group)].map((member) => ({ gene: member })));
  const places = statuses.filter(({ genome, chrom }) => chrom != null && !annotated.has(genome));
  const { shownPlaces, leftOut } = chooseRows(genes, relatives, places);
  const copy = leaf && pathUp(leaf).find((node) => node.role);
  const facts = [
    ["Orthogroup", [groupLink(overview, group), `, ${sizeOfGroup(overview, group)}`]],
    ["In the genomes", tallyOfStatuses(overview, statuses)],
    genes.linealGroup(gene) !== null && ["Lineal group", String(genes.linealGroup(gene))],
    copy && ["Latest duplication", `on the branch above ${copy.parent.duplicatedOn}; this copy is ${copy.role}`],
    ...factsOfModel(genes, gene),
    leftOut > 0 && genes.chrom[gene] != null &&
      ["Not drawn", `${counted(leftOut, "region")}; the rows below are spread along the species tree`],
  ];
  return {
    verdict,
    facts: facts.filter(Boolean),
    relatives: [...relatives, { gene, relation: "itself" }].sort(alongSpeciesTree),
    places: shownPlaces.map((place) => ({ ...place, label: place.status })),
  };
}
