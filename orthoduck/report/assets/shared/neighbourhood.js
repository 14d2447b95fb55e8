// Which genes a neighbourhood shows. Each row is a run of consecutive genes on one sequence:
// { genome, chrom, slots, label }, where a slot holds a gene, null past the sequence's end, or PLACE.

const MOST_ROWS = 12;
const MOST_GENOMES_PLACED_BY_NEIGHBOURS = 4;
const PLACE = -1; // the slot of something that is no annotated gene

// Gives a function from a genome and a sequence to their genes, in order. A genome is sorted on first use.
function geneOrder(genes) {
  const sequencesOf = new Map();
  return (genome, chrom) => {
    if (!sequencesOf.has(genome)) {
      const sequences = new Map();
      for (let gene = 0; gene < genes.id.length; gene++) {
        if (genes.genome[gene] !== genome || genes.chrom[gene] == null) continue;
        if (!sequences.has(genes.chrom[gene])) sequences.set(genes.chrom[gene], []);
        sequences.get(genes.chrom[gene]).push(gene);
      }
      for (const run of sequences.values()) run.sort((a, b) => genes.start[a] - genes.start[b] || a - b);
      sequencesOf.set(genome, sequences);
    }
    return sequencesOf.get(genome).get(chrom) ?? [];
  };
}

// Gives { rows, leftOut }: the rows for `gene`, each with `reach` genes on either side, and how many had no room.
function neighbourhoodRows(source, gene, { relatives = [], places = [] }, reach) {
  const { genes, genesOn } = source;
  const around = (run, middle) => rowNumbers(2 * reach + 1).map((slot) => run[middle - reach + slot] ?? null);

  function rowOfGene(middle, label) {
    const [genome, chrom] = [genes.genome[middle], genes.chrom[middle]];
    const run = genesOn(genome, chrom);
    return { genome, chrom, label, slots: around(run, run.indexOf(middle)) };
  }

  function rowOfPlace({ genome, chrom, start, end, label }) {
    const run = genesOn(genome, chrom);
    const before = run.filter((each) => genes.start[each] < start).length;
    const slots = around([...run.slice(0, before), PLACE, ...run.slice(before)], before);
    return { genome, chrom, label, slots, place: { start, end } };
  }

  const own = rowOfGene(gene);
  const rows = [];
  let leftOut = 0;
  const othersHaveRoom = () => rows.filter((row) => row !== own).length < (source.mostRows ?? MOST_ROWS) - 1;
  for (const { gene: other, relation, isDrawn } of relatives) {
    if (other === gene) rows.push(own);
    const isShown = [own, ...rows].some((row) => row.slots.includes(other)); // as a tandem copy is
    if (isShown || isDrawn === false || genes.chrom[other] == null) continue;
    if (othersHaveRoom()) rows.push(rowOfGene(other, relation));
    else leftOut += 1;
  }
  for (const place of places) {
    if (othersHaveRoom()) rows.push(rowOfPlace(place));
    else leftOut += 1;
  }
  if (source.genomes.length <= MOST_GENOMES_PLACED_BY_NEIGHBOURS) {
    for (const genome of source.genomes.keys()) {
      const isJoined = (row) => row.genome === genome && (row.place || row.slots.some((other) => source.areJoined(gene, other)));
      if (genome === own.genome || rows.some(isJoined)) continue;
      const middle = placeAmongOrthologs(source, own, genome, reach);
      if (middle !== null && !rows.some((row) => row.slots.includes(middle))) {
        rows.unshift(rowOfGene(middle, "where its neighbours’ orthologs lie"));
      }
    }
  }
  // Only adjacent rows are joined, so the gene goes between two regions of one other genome.
  if (!rows.includes(own)) {
    const isBetween = rows.length > 1 && rows[0].genome === rows[1].genome && rows[0].genome !== own.genome;
    rows.splice(isBetween ? 1 : 0, 0, own);
  }
  for (const row of rows) {
    row.isFlipped = row !== own && runsAgainst(source, own, row);
    if (row.isFlipped) row.slots.reverse();
  }
  return { rows, leftOut };
}

// The gene of `genome` that lies amid the orthologs of the neighbours in `own`; null unless two of them agree.
function placeAmongOrthologs({ genes, genesOn, family, areJoined }, own, genome, reach) {
  const neighbours = own.slots.filter((each, slot) => each !== null && slot !== reach);
  const families = new Set(neighbours.map(family));
  families.delete(null);
  const anchors = [];
  for (let other = 0; other < genes.id.length; other++) {
    if (genes.genome[other] !== genome || genes.chrom[other] == null || !families.has(family(other))) continue;
    const run = genesOn(genome, genes.chrom[other]);
    for (const neighbour of neighbours.filter((each) => areJoined(each, other))) {
      anchors.push({ run, rank: run.indexOf(other), offset: own.slots.indexOf(neighbour) - reach });
    }
  }
  // A nearer neighbour counts for more, and each counts once however many copies it has.
  const near = (anchor) => anchors.filter(({ run, rank }) => run === anchor.run && Math.abs(rank - anchor.rank) <= reach);
  const offsetsOf = (group) => [...new Set(group.map(({ offset }) => offset))];
  const support = (group) => offsetsOf(group).reduce((sum, offset) => sum + 1 / Math.abs(offset), 0);
  const groups = anchors.map(near).filter((group) => offsetsOf(group).length >= 2);
  if (!groups.length) return null;
  const best = groups.reduce((a, b) => (support(b) > support(a) ? b : a));
  best.sort((a, b) => Math.abs(a.offset) - Math.abs(b.offset));
  const opposite = best.find(({ offset }) => offset * best[0].offset < 0) ?? best[0];
  return best[0].run[Math.floor((best[0].rank + opposite.rank) / 2)];
}

// Whether `row` should be flipped to match `own`: by the order of their orthologs, or else by the middle genes' strands.
function runsAgainst({ genes, areJoined }, own, row) {
  const joins = own.slots.flatMap((gene, slot) =>
    row.slots.flatMap((other, otherSlot) => (areJoined(gene, other) ? [[slot, otherSlot]] : [])));
  let agreement = 0;
  for (const [a, b] of joins) {
    for (const [c, d] of joins) agreement += Math.sign((a - c) * (b - d));
  }
  const strandInMiddle = ({ slots }) => genes.strand[slots[(slots.length - 1) / 2]] ?? 0;
  return (agreement || strandInMiddle(own) * strandInMiddle(row)) < 0;
}
