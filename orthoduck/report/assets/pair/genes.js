// What the gene view says of a gene of a pair: its call with the rivals, its copies, or the reason from `why`.

const MOST_ROWS_OF_A_PAIR = 5;
const GENES_AROUND_IN_THE_DOT_PLOT = 25;

// Joins the packed columns. `callOf`, `reasonOf` and `members` lead from a gene, or a family, to the rest.
function indexGenes(genes, calls, reasons, descriptions) {
  genes.end = genes.start.map((start, gene) => start + genes.length[gene]);
  genes.description = descriptions ?? undefined;
  const callOf = new Map();
  for (const call of calls.gene1.keys()) callOf.set(calls.gene1[call], call).set(calls.gene2[call], call);
  const members = new Map();
  genes.family.forEach((family, gene) => {
    if (family === null) return;
    if (!members.has(family)) members.set(family, [[], []]);
    members.get(family)[genes.genome[gene]].push(gene);
  });
  const reasonOf = new Map(reasons.gene.map((gene, row) => [gene, row]));
  return { genes, calls, reasons, callOf, reasonOf, membersOf: (gene) => members.get(genes.family[gene]) ?? [[], []] };
}

const recordAt = (columns, row) => Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[row]]));
const relationOf = ({ membersOf }, gene) => membersOf(gene).map((side) => (side.length > 1 ? "many" : "one")).join("-to-");

function callEvidence(call) {
  return [
    call.identity !== null && `${call.identity}% identity`,
    `score ${grouped(call.score)}`,
    call.protein_bits > 0 && `${grouped(call.protein_bits)} protein bits`,
    call.nucleotide_bits > 0 && `${grouped(call.nucleotide_bits)} nucleotide bits`,
    `${call.neighbours} of 8 neighbours agree`,
  ].filter(Boolean).join(", ");
}

// Each gene of a call may have a runner-up. It is a rival if it comes close.
function runnersUp(call) {
  const sides = [1, 2].filter((side) => call[`rival${side}`] !== null);
  return sides
    .map((side) => ({ gene: call[`rival${side}`], of: call[`gene${side}`], score: call[`runner_up${side}`], isClose: call[`is_close${side}`] === 1 }))
    .sort((a, b) => b.score - a.score);
}

function doubtText(call) {
  const [rival] = runnersUp(call);
  return {
    rival: rival ? ["its rival ", { gene: rival.gene }, ` scores ${grouped(rival.score)} with `, { gene: rival.of }, `, against ${grouped(call.score)}`] : "a rival comes close",
    faint: `the match is weak${call.neighbours ? "" : ", and no neighbour agrees"}`,
    paralogs: "the two may well be paralogs, whose true partners are missing",
    copies: "one of the two has copies",
    partial: "the match covers only part of a gene, and few neighbours agree",
    other: "the true partner may be missing, or one of the two may be a pseudogene or a retrocopy",
  }[call.doubt];
}

function describeCall(gene, call) {
  const partner = call.gene1 === gene ? call.gene2 : call.gene1;
  const because = call.doubt ? [": ", doubtText(call)] : [];
  const rivals = runnersUp(call).map(({ gene, of, score, isClose }) =>
    ({ gene, relation: isClose ? "rival" : "runner-up", isDrawn: isClose, note: [`score ${grouped(score)} with `, { gene: of }] }));
  return {
    verdict: ["Its ortholog is ", { gene: partner }, call.confidence ? `, with ${call.confidence} confidence` : "", because, "."],
    facts: call.block_genes ? [["Synteny", `In a block of ${counted(call.block_genes, "ortholog pair")}`]] : [],
    relatives: [{ gene: partner, relation: "ortholog", note: callEvidence(call) }, ...rivals],
  };
}

function reasonText(why, gene, { genes }, otherGenome) {
  const partner = why.partner === null ? "its best match" : { gene: why.partner };
  const preferred = why.preferred === null ? "another gene" : { gene: why.preferred };
  const scores = why.preferred_score === null ? "" : ` (score ${grouped(why.preferred_score)}, against ${grouped(why.score)})`;
  return {
    "co-ortholog": ["It is a co-ortholog of ", partner, ": another copy has the call, or the copies tie."],
    "no match": `It matches no gene of ${otherGenome}.`,
    "only chance matches": ["Its best match, ", partner, ", is no better than chance."],
    tied: ["Its best match, ", partner, ", ties with another pair, so neither is called."],
    "partner prefers another": ["Its best match, ", partner, ", prefers ", preferred, scores, "."],
    "partner probably missing": ["Its best match, ", partner, ", is probably a paralog, and its true partner missing."],
    "piece of a split gene": ["It and another gene match different parts of ", { gene: genes.model_partner[gene] }, "."],
    lost: `It is missing from between its neighbours in ${otherGenome}.`,
    "not found": `The lift did not find it in ${otherGenome}.`,
  }[why.reason] ?? "";
}

function describeUncalled(gene, why, data, genomes) {
  const other = 1 - data.genes.genome[gene];
  const hasFamily = data.genes.family[gene] !== null;
  const opening = why.reason === "co-ortholog" ? "" : [hasFamily ? "It has co-orthologs, but no call (" : "It has no ortholog (", element("b", {}, why.reason), "). "];
  const isChance = why.reason === "only chance matches";
  const scoreWith = (score, partner) => (score === null ? "" : [`score ${grouped(score)} with `, { gene: partner }]);
  const matches = [
    { gene: why.partner, relation: "best match", isOutlined: true, isDrawn: !isChance, note: scoreWith(why.score, gene) },
    { gene: why.preferred, relation: "rival", note: scoreWith(why.preferred_score, why.partner) },
  ];
  const expected = why.expected_chrom === null ? [] : [{ genome: other, chrom: why.expected_chrom, start: why.expected_start, end: why.expected_end, label: "expected" }];
  return {
    verdict: [opening, reasonText(why, gene, data, genomes[other])],
    facts: [
      ...expected.map(({ chrom, start, end }) => ["Expected at", `${genomes[other]}, ${locusText(chrom, start, end)}, by its neighbours`]),
      ...(why.lift_status ? [["Lift", [why.lift_status, why.lift_cause].filter(Boolean).join(": ")]] : []),
    ],
    relatives: matches.filter((match) => match.gene !== null),
    places: hasFamily ? [] : expected,
  };
}

// Adds the rest of the gene's family. A rival that is in it keeps its evidence, and is named for both.
function withFamily(gene, relatives, { genes, membersOf }) {
  const listed = new Map(relatives.map((relative) => [relative.gene, relative]));
  const own = genes.genome[gene];
  for (const [side, kind] of [[1 - own, "co-ortholog"], [own, "in-paralog"]]) {
    for (const member of membersOf(gene)[side].filter((each) => each !== gene)) {
      const known = listed.get(member);
      const role = genes.role[member] && genes.role[member] !== "undecided" ? `${genes.role[member]} copy` : null;
      const relation = known?.relation === "ortholog" ? "ortholog" : known?.relation === "rival" ? `${kind}, rival` : kind;
      listed.set(member, { gene: member, relation, note: separated([role, known?.note].filter(Boolean), "; ") });
    }
  }
  const isMinor = (relative) => relative.relation === "runner-up";
  return [...listed.values()].sort((a, b) => isMinor(a) - isMinor(b));
}

function describeGene(gene, data, genomes) {
  const { genes, calls, reasons, callOf, reasonOf } = data;
  const described = callOf.has(gene) ?
    describeCall(gene, recordAt(calls, callOf.get(gene))) :
    describeUncalled(gene, recordAt(reasons, reasonOf.get(gene)), data, genomes);
  const role = { lineal: "the lineal copy, which has stayed in place", collateral: "a collateral copy, which came later" }[genes.role[gene]];
  const model = { split: "One of the pieces that match parts of ", fused: "It spans several genes, the largest being " }[genes.model[gene]];
  const facts = [
    genes.biotype[gene] && ["Biotype", genes.biotype[gene]],
    data.membersOf(gene).flat().length > 2 && ["Family", [relationOf(data, gene), role && `this is ${role}`].filter(Boolean).join("; ")],
    model && ["Gene model", [model, { gene: genes.model_partner[gene] }]],
    ...described.facts,
  ];
  return { ...described, facts: facts.filter(Boolean), relatives: withFamily(gene, described.relatives, data) };
}

// The range of a gene's axis that holds its neighbours.
function rangeAround(gene, { genome, origin, start, end }) {
  const isBeside = (other) => genome[other] === genome[gene] && origin[other] === origin[gene];
  const around = rowNumbers(2 * GENES_AROUND_IN_THE_DOT_PLOT + 1).map((step) => gene - GENES_AROUND_IN_THE_DOT_PLOT + step).filter(isBeside);
  return [Math.min(...around.map((other) => start[other])), Math.max(...around.map((other) => end[other]))].map((place) => origin[gene] + place);
}

// `showInDotPlot` is called late, since the dot plot is made after this view, whose gene it marks.
function pairGeneView(data, genomes, aliases, geneDots, showInDotPlot) {
  const { genes, callOf } = data;
  geneView({
    genomes,
    genes,
    mostRows: MOST_ROWS_OF_A_PAIR,
    family: (gene) => genes.family[gene] ?? (callOf.has(gene) ? `call ${callOf.get(gene)}` : null),
    aliases: (gene) => aliases?.[gene]?.split("\n"),
    describe: (gene) => describeGene(gene, data, genomes),
    onShow(gene, box) {
      const pairs = geneDots?.pairs.filter(({ gene1, gene2 }) => gene1 === gene || gene2 === gene) ?? [];
      const pair = pairs.find(({ gene1, gene2 }) => callOf.has(gene1) && callOf.get(gene1) === callOf.get(gene2)) ?? pairs.at(-1);
      const onclick = () => showInDotPlot("genes", rangeAround(pair.gene1, genes), rangeAround(pair.gene2, genes));
      if (pair) box.append(element("p", { className: "controls" }, element("button", { onclick }, "Show in the dot plot")));
    },
  });
}
