// Unpack the data, and fill the sections that this report has.

const CHART_MARGINS = 100; // pixels beside a plot, for its axis

async function coverageChart(genomes) {
  const chart = document.getElementById("coverage-chart");
  const spec = await unpack(chart.id);
  const axes = genomes.map((genome, side) => ({ signal: `zoom${side + 1}_x`, whole: wholeRange(genome) }));
  const width = () => Math.min(spec.vconcat[0].width, chart.clientWidth - CHART_MARGINS);
  const zoom = zoomable(chart, axes, { plotSize: () => [width(), spec.vconcat[0].height] });
  async function draw() {
    await embedVega(chart.id, { ...spec, vconcat: spec.vconcat.map((track) => ({ ...track, width: width() })) });
    await zoom.draw();
  }
  await draw();
  onNewWidth(draw);
  address.watch(() => zoom.restore() && zoom.draw());
}

// On a narrow screen the two panels stand one above the other.
async function lengthChart() {
  const chart = document.getElementById("length-chart");
  const { hconcat: panels, ...rest } = await unpack(chart.id);
  function draw() {
    if (chart.clientWidth >= 800) return embedVega(chart.id, { ...rest, hconcat: panels });
    const width = Math.min(panels[0].width, chart.clientWidth - CHART_MARGINS);
    const config = { ...rest.config, legend: { ...rest.config.legend, direction: "vertical" } };
    return embedVega(chart.id, { ...rest, config, vconcat: panels.map((panel) => ({ ...panel, width, height: 220 })) });
  }
  await draw();
  onNewWidth(draw);
}

startPage(async () => {
  const names = ["genomes", "genes", "calls", "reasons", "descriptions", "aliases", "families", "fates", "gene-dots"];
  const [genomes, genes, calls, reasons, descriptions, aliases, families, fates, packedDots] = await Promise.all(names.map(unpack));
  const has = (id) => Boolean(document.getElementById(id));
  const data = genes && indexGenes(genes, calls, reasons, descriptions);
  const geneDots = packedDots && { pairs: pairBoxes(packedDots.pairs, genes), blocks: recordsOf(packedDots.blocks) };
  let showInDotPlot;

  if (data) {
    const titles = genomes.map(({ title }) => title);
    pairGeneView(data, titles, aliases, geneDots, (...view) => showInDotPlot(...view));
    orthologTable(data);
    unpairedTable(data, titles);
    if (families.length) familyTable(families, data);
  }
  if (fates) fateTable(fates, genes);
  if (has("dots")) showInDotPlot = await dotPlot(genomes, geneDots);
  if (has("coverage-chart")) {
    sequenceTable(genomes, geneDots, showInDotPlot);
    await new Promise((resolve) => setTimeout(resolve)); // show the dot plot before drawing the rest
    await coverageChart(genomes);
    await lengthChart();
  }
});
