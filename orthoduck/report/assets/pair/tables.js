// The tables of a pair's page.

const CONFIDENCES = ["low", "medium", "high"];
const GENES_IN_A_CELL = 12;

const tableIn = (id, options) => searchableTable(document.getElementById(id), options);
const percentColumn = (title, value) => ({ title, value, text: (row) => (value(row) === null ? "" : `${value(row)}%`), isNumber: true });

// The columns of a gene: its id over its name, and its sequence over its position. The TSV has each apart.
function geneColumns(genes, geneOf, suffix) {
  const field = (name) => (row) => genes[name][geneOf(row)];
  const [id, name] = ["id", "name"].map(field);
  return [
    { title: `Gene${suffix}`, value: id, below: (row) => name(row) ?? "", words: (row) => `${id(row)} ${name(row) ?? ""}`, gene: geneOf },
    hidden({ title: `Name${suffix}`, value: name }),
    ...positionColumns(genes, geneOf, suffix),
  ];
}

// A search that finds no row may name a gene all the same, or be a slip.
function elsewhere(query, absence) {
  if (/[\s"*<>=]/.test(query)) return null;
  const called = genesCalled(query).slice(0, MOST_SUGGESTIONS);
  if (called.length) return separated(called.map((gene) => [geneLink(gene), absence(gene)]), " ");
  return query.includes(":") ? null : noSuchGene(query);
}

function standing({ genes, reasons, callOf, reasonOf }, gene) {
  if (callOf.has(gene)) return " has an ortholog.";
  return genes.family[gene] === null ? ` has no ortholog: ${reasons.reason[reasonOf.get(gene)]}.` : " is a co-ortholog, without a call of its own.";
}

function orthologTable(data) {
  const { genes, calls } = data;
  const field = (name) => (row) => calls[name][row];
  const covered = (row) => [calls.percent1[row] ?? 0, calls.percent2[row] ?? 0];
  const description = (row) => genes.description?.[calls.gene1[row]] ?? genes.description?.[calls.gene2[row]];
  const confidence = field("confidence");
  tableIn("ortholog-table", {
    rowCount: calls.gene1.length,
    pageRows: 15,
    columns: [
      ...geneColumns(genes, field("gene1"), " 1"),
      ...geneColumns(genes, field("gene2"), " 2"),
      { title: "Relation", value: (row) => relationOf(data, calls.gene1[row]) },
      { title: "Confidence", value: (row) => String(CONFIDENCES.indexOf(confidence(row))), text: confidence, saved: confidence },
      percentColumn("Identity", field("identity")),
      countColumn("Score", field("score")),
      countColumn("Runner-up", (row) => Math.max(calls.runner_up1[row], calls.runner_up2[row])),
      hidden(countColumn("Nucleotide bits", field("nucleotide_bits"))),
      hidden(countColumn("Protein bits", field("protein_bits"))),
      countColumn("Neighbours", field("neighbours")),
      { title: "Covered", value: (row) => Math.min(...covered(row)), text: (row) => `${covered(row).join("%, ")}%`, isNumber: true },
      hidden({ title: "Description", value: description }),
    ],
    detail: description,
    onChoose: (row) => showGene(calls.gene1[row]),
    whenEmpty: (query) => elsewhere(query, (gene) => standing(data, gene)),
  });
}

function unpairedTable(data, genomes) {
  const { genes, reasons } = data;
  const listed = rowNumbers(reasons.gene.length).filter((row) => genes.family[reasons.gene[row]] === null);
  const field = (name) => (row) => reasons[name][listed[row]];
  const [geneOf, partner] = [field("gene"), field("partner")];
  const description = (row) => genes.description?.[geneOf(row)];
  tableIn("unpaired-table", {
    rowCount: listed.length,
    pageRows: 10,
    columns: [
      { title: "Genome", value: (row) => genomes[genes.genome[geneOf(row)]] },
      ...geneColumns(genes, geneOf, ""),
      { title: "Biotype", value: (row) => genes.biotype[geneOf(row)], isHidden: !genes.biotype.some(Boolean) },
      { title: "Reason", value: field("reason") },
      { title: "Best match", value: (row) => genes.id[partner(row)], gene: partner },
      countColumn("Score", field("score")),
      hidden({ title: "Description", value: description }),
    ],
    detail: description,
    onChoose: (row) => showGene(geneOf(row)),
    whenEmpty: (query) => elsewhere(query, (gene) => standing(data, gene)),
  });
}

// A family is its relation, and its genes in either genome.
function familyTable(families, data) {
  const { genes } = data;
  function labels(row, side) {
    const marks = families[row][0] === "split model" ? genes.model : genes.role;
    return families[row][side].map((gene) => geneLabel(gene) + (marks[gene] && marks[gene] !== "undecided" ? ` [${marks[gene]}]` : ""));
  }
  const size = (side) => countColumn(`Count ${side}`, (row) => families[row][side].length);
  const members = (side) => ({
    title: `Genes ${side}`,
    value: (row) => labels(row, side).join(", "),
    words: (row) => labels(row, side).join(", "),
    text(row) {
      const more = families[row][side].length - GENES_IN_A_CELL;
      return labels(row, side).slice(0, GENES_IN_A_CELL).join(", ") + (more > 0 ? ` and ${grouped(more)} more` : "");
    },
  });
  tableIn("family-table", {
    rowCount: families.length,
    pageRows: 10,
    columns: [{ title: "Relation", value: (row) => families[row][0] }, size(1), members(1), size(2), members(2)],
    onChoose: (row) => showGene(families[row][1][0]),
    whenEmpty: (query) => elsewhere(query, (gene) => standing(data, gene)),
  });
}

// `genes` is null if no gene was lifted, and there is then no gene view to open.
function fateTable(fates, genes) {
  const field = (name) => (row) => fates[name][row];
  const place = (row) => fates.chrom[row] && locusText(fates.chrom[row], fates.start[row], fates.end[row]);
  const geneOf = (row) => genes?.id.indexOf(fates.gene[row]) ?? -1;
  tableIn("fate-table", {
    rowCount: fates.gene.length,
    pageRows: 10,
    columns: [
      { title: "Gene", value: field("gene") },
      { title: "Name", value: field("name") },
      { title: "Status", value: field("status") },
      { title: "Cause", value: field("cause") },
      percentColumn("Identity", field("identity")),
      percentColumn("Covered", field("coverage")),
      { title: "Place in genome 2", value: place, words: (row) => fates.chrom[row] ?? "" },
    ],
    canChoose: (row) => geneOf(row) >= 0,
    onChoose: (row) => showGene(geneOf(row)),
  });
}

// A row opens the sequence's orthologs in the dot plot, or else its nems. One with neither does not open.
function sequenceTable(genomes, geneDots, showInDotPlot) {
  const rows = genomes.flatMap(({ title, tracks }, side) => recordsOf(tracks).map((track) => ({ ...track, title, side })));
  const share = (row) => Math.round((1000 * rows[row].covered) / (rows[row].bases || 1)) / 10;
  function drawn(row) {
    const { start, end, side, covered } = rows[row];
    const isOnIt = (pair) => start <= (side ? pair.y : pair.x) && (side ? pair.y : pair.x) < end;
    return geneDots?.pairs.some(isOnIt) ? "genes" : covered > 0 ? "nems" : null;
  }
  tableIn("sequence-table", {
    rowCount: rows.length,
    pageRows: 8,
    columns: [
      { title: "Genome", value: (row) => rows[row].title },
      { title: "Sequence", value: (row) => rows[row].name },
      countColumn("Length (bp)", (row) => rows[row].end - rows[row].start),
      countColumn("Bases in nems", (row) => rows[row].covered),
      { title: "Covered", value: share, text: (row) => `${share(row).toFixed(1)}%`, isNumber: true },
    ],
    canChoose: (row) => drawn(row) !== null,
    onChoose(row) {
      const { start, end, side } = rows[row];
      showInDotPlot(drawn(row), side === 0 ? [start, end] : null, side === 1 ? [start, end] : null);
    },
  });
}
