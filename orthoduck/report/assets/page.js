// Unpack the data, and fill the sections that this report has.

const CONFIDENCES = ["low", "medium", "high"];
const GENES_IN_A_CELL = 12;

const embed = (id, spec) => embedVega(id, spec, { renderer: "canvas" });

function sequenceTable(genomes, showInDotPlot) {
  const rows = genomes.flatMap(({ title, tracks }, side) => recordsOf(tracks).map((track) => ({ ...track, title, side })));
  const counted = (title, value) => ({ title, value, text: (row) => grouped(value(row)), isNumber: true });
  const share = (row) => rows[row].covered / (rows[row].bases || 1);
  searchableTable(document.getElementById("sequence-table"), {
    rowCount: rows.length,
    pageRows: 8,
    columns: [
      { title: "Genome", value: (row) => rows[row].title },
      { title: "Sequence", value: (row) => rows[row].name },
      counted("Length (bp)", (row) => rows[row].end - rows[row].start),
      counted("Bases in nems", (row) => rows[row].covered),
      { title: "Covered", value: share, text: (row) => `${(100 * share(row)).toFixed(1)}%`, isNumber: true },
    ],
    searchText: (row) => `${rows[row].title} ${rows[row].name}`,
    onChoose(row) {
      const { start, end, side } = rows[row];
      if (start < end) showInDotPlot(side === 0 ? [start, end] : null, side === 1 ? [start, end] : null);
    },
  });
}

function orthologTable(pairs, showInDotPlot) {
  const field = (name) => (row) => pairs[name][row];
  const counted = (title, name) => ({ title, value: field(name), text: (row) => grouped(pairs[name][row]), isNumber: true });
  const geneColumn = (side) => ({
    title: `Gene ${side}`,
    value: field(`gene${side}`),
    text(row) {
      const [id, name] = [pairs[`gene${side}`][row], pairs[`name${side}`][row]];
      return name && name !== id ? `${id} (${name})` : id;
    },
    below(row) {
      const [chrom, start, length] = ["chrom", "start", "length"].map((name) => pairs[name + side][row]);
      return chrom === null ? "" : `${chrom}:${grouped(start + 1)}–${grouped(start + length)}`;
    },
  });
  const covered = (row) => [pairs.percent1[row] ?? 0, pairs.percent2[row] ?? 0];
  const searched = ["gene1", "name1", "chrom1", "gene2", "name2", "chrom2", "relation", "confidence", "description"];
  searchableTable(document.getElementById("ortholog-table"), {
    rowCount: pairs.gene1.length,
    pageRows: 15,
    columns: [
      geneColumn(1),
      geneColumn(2),
      { title: "Relation", value: field("relation") },
      { title: "Confidence", value: (row) => CONFIDENCES.indexOf(pairs.confidence[row]), text: field("confidence"), isNumber: true },
      counted("Score", "score"),
      counted("Runner-up", "runner_up"),
      ...(pairs.nucleotide_bits.some(Boolean) ? [counted("Nucleotide bits", "nucleotide_bits")] : []),
      counted("Protein bits", "protein_bits"),
      counted("Neighbours", "neighbours"),
      { title: "Identity", value: field("identity"), text: (row) => pairs.identity[row] === null ? "" : `${pairs.identity[row]}%`, isNumber: true },
      { title: "Covered", value: (row) => Math.min(...covered(row)), text: (row) => `${covered(row).join("%, ")}%`, isNumber: true },
    ],
    detail: (row) => pairs.description?.[row],
    searchText: (row) => searched.map((name) => pairs[name]?.[row] ?? "").join("\n"),
    onChoose: showInDotPlot && ((row) => {
      const reach = Math.max(pairs.length1[row], pairs.length2[row]);
      const middle = (side) => pairs[`origin${side}`][row] + pairs[`start${side}`][row] + pairs[`length${side}`][row] / 2;
      showInDotPlot(...[1, 2].map((side) => [middle(side) - reach, middle(side) + reach]));
    }),
  });
}

// A family is its relation and its genes in either genome, each as [id, name, role].
function familyTable(families) {
  const label = ([id, name, role]) => id + (name ? ` (${name})` : "") + (role && role !== "undecided" ? ` [${role}]` : "");
  const size = (side) => ({ title: "Count", value: (row) => families[row][side].length, isNumber: true });
  const members = (side) => ({
    title: `Genome ${side}`,
    value(row) {
      const genes = families[row][side], more = genes.length - GENES_IN_A_CELL;
      return genes.slice(0, GENES_IN_A_CELL).map(label).join(", ") + (more > 0 ? ` and ${grouped(more)} more` : "");
    },
  });
  searchableTable(document.getElementById("family-table"), {
    rowCount: families.length,
    pageRows: 10,
    columns: [{ title: "Relation", value: (row) => families[row][0] }, size(1), members(1), size(2), members(2)],
    searchText: (row) => families[row].flat(2).join("\n"),
  });
}

function fateTable(genes) {
  const field = (name) => (row) => genes[name][row];
  const percent = (title, name) => ({ title, value: field(name), text: (row) => genes[name][row] === null ? "" : `${genes[name][row]}%`, isNumber: true });
  const place = (row) => genes.chrom[row] && `${genes.chrom[row]}:${grouped(genes.start[row] + 1)}–${grouped(genes.end[row])}`;
  searchableTable(document.getElementById("fate-table"), {
    rowCount: genes.gene.length,
    pageRows: 10,
    columns: [
      { title: "Gene", value: field("gene") },
      { title: "Name", value: field("name") },
      { title: "Status", value: field("status") },
      { title: "Cause", value: field("cause") },
      percent("Identity", "identity"),
      percent("Covered", "coverage"),
      { title: "Place in genome 2", value: place },
    ],
    searchText: (row) => ["gene", "name", "status", "cause", "chrom"].map((name) => genes[name][row] ?? "").join("\n"),
  });
}

async function fillPage() {
  const names = ["sequences", "orthologs", "families", "fates", "dots", "dot-chart", "coverage-chart", "length-chart"];
  const [genomes, pairs, families, fates, dots, dotChart, coverageChart, lengthChart] = await Promise.all(names.map(unpack));
  const showInDotPlot = dots && (await dotPlot(dotChart, dots, genomes));
  if (pairs) orthologTable(pairs, showInDotPlot);
  if (families) familyTable(families);
  if (fates) fateTable(fates);
  if (dots) {
    sequenceTable(genomes, showInDotPlot);
    await new Promise((resolve) => setTimeout(resolve)); // show the dot plot before drawing the rest
    await embed("coverage-chart", coverageChart);
    await embed("length-chart", lengthChart);
  }
}

startPage(fillPage);
