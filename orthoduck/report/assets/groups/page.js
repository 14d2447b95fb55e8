// The tables of branches and genes, and the start of the page.

function listBranches({ nodes, genomes }) {
  const root = document.getElementById("branch-table");
  if (!root) return;
  const number = (title, value, text) => ({ title, value: (row) => value(nodes[row]), text, isNumber: true });
  const unlessRoot = (name) => (node) => (node.parent === null ? null : node[name]);
  const clade = (row) => genomes.slice(nodes[row].first_leaf, nodes[row].end_leaf);
  searchableTable(root, {
    rowCount: nodes.length,
    columns: [
      { title: "Node", value: (row) => nodes[row].name },
      { title: "Parent", value: (row) => nodes[nodes[row].parent]?.name },
      number("Genomes", (node) => node.end_leaf - node.first_leaf),
      number("Length", (node) => node.length, (row) => nodes[row].length?.toPrecision(3)),
      number("Support", (node) => node.support, (row) => nodes[row].support?.toFixed(2)),
      number("Gains", unlessRoot("gains")),
      number("Losses", unlessRoot("losses")),
      number("Duplications", (node) => node.duplications),
      number("Genes", (node) => node.genes),
      { title: "Clade", value: (row) => clade(row).join(", "), isHidden: true },
    ],
    pageRows: 15,
  });
  const details = root.closest("details");
  details.ontoggle = () => fitTable(root.querySelector("table"));
  details.open = location.hash.includes(root.id);
}

function listGenes({ overview, genes }) {
  const { genomes, orthogroups } = overview;
  const description = (gene) => genes.description?.[gene] ?? orthogroups.description[genes.orthogroup[gene]];
  const columns = [
    { title: "Gene", value: (gene) => genes.id[gene], gene: (gene) => gene },
    genes.name.some(Boolean) && { title: "Name", value: (gene) => genes.name[gene] },
    { title: "Genome", value: (gene) => genomes[genes.genome[gene]] },
    ...positionColumns(genes, (gene) => gene),
    { title: "Orthogroup", value: (gene) => orthogroups.id[genes.orthogroup[gene]] ?? "unassigned" },
    { title: "Lineal group", value: genes.linealGroup, isNumber: true },
    (genes.description ?? orthogroups.description).some(Boolean) && { title: "Description", value: description },
  ];
  return searchableTable(document.getElementById("gene-table"), {
    rowCount: genes.id.length,
    columns: columns.filter(Boolean),
    pageRows: 10,
    onChoose: showGene,
    whenEmpty: (query) => !query.includes(" ") && !genesCalled(query).length && noSuchGene(query),
  });
}

function showTreeOfGene(data, gene, box) {
  const figure = geneTreeFigure(data, data.genes.orthogroup[gene], gene);
  if (!figure) return;
  box.append(element("h3", {}, "Its gene tree"), figure);
  // A tall tree scrolls in its frame, and starts at the gene.
  const chart = figure.querySelector(".chart");
  const leaves = data.genes.membersOf(data.genes.orthogroup[gene]);
  chart.scrollTop = (leaves.indexOf(gene) / leaves.length) * chart.scrollHeight - chart.clientHeight / 2;
}

startPage(async () => {
  const overview = await unpack("overview");
  const [presence, genes] = await Promise.all([unpackPresence(overview), unpackGenes(overview.orthogroups.id.length)]);
  const data = { overview, presence, genes, treeOf: genes && (await unpackTrees(overview, genes)) };
  drawHeatMap(overview.heatMap);
  listBranches(overview);
  matrixView(data);
  listGroups(data);
  if (!genes) return groupView(data, null);
  geneView({
    genomes: overview.genomes,
    genes,
    family: (gene) => (genes.orthogroup[gene] < 0 ? null : genes.orthogroup[gene]),
    areOrthologs: (one, two) => areOrthologs(data, one, two),
    // Two scans at each link cost far less than a set of millions of ids.
    sharedIds: { has: (id) => genes.id.indexOf(id) !== genes.id.lastIndexOf(id) },
    aliases: (gene) => [genes.proteinId(gene)],
    describe: (gene) => describeGene(data, gene),
    onShow: (gene, box) => showTreeOfGene(data, gene, box),
  });
  const table = listGenes(data);
  groupView(data, (id) => table.search(`orthogroup:${id}`));
});
