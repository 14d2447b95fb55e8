// Unpacks what report/groups/packing.py packed. A gene is a row number; the rows run along the genomes.

const EVENTS = ["gene", "speciation", "duplication"];
const ROLES = [null, "lineal", "collateral", "undecided"];

async function unpackBytes(name) {
  const text = document.getElementById(`packed-${name}`)?.textContent;
  if (!text) return null;
  const bytes = Uint8Array.fromBase64?.(text) ?? bytesOf(atob(text));
  const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(inflated).arrayBuffer());
}

function bytesOf(binary) {
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < binary.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

// Positions may pass 2^31, so this does without the operators on bits.
async function unpackNumbers(name, Type = Int32Array) {
  const bytes = await unpackBytes(name);
  if (!bytes) return null;
  const width = bytes[0];
  const count = (bytes.length - 1) / width;
  const numbers = new Type(count);
  for (let index = 0; index < count; index++) {
    let high = 0;
    for (let plane = width - 1; plane > 0; plane--) high = 256 * high + bytes[1 + plane * count + index];
    const low = bytes[1 + index];
    const half = 128 * high + (low >> 1);
    numbers[index] = low & 1 ? -half - 1 : half;
  }
  return numbers;
}

async function unpackSteps(name, Type = Int32Array) {
  const numbers = await unpackNumbers(name, Type);
  for (let index = 1; index < numbers?.length; index++) numbers[index] += numbers[index - 1];
  return numbers;
}

// Gives a function from a place in the column to its text or null; or else null, if the page lacks the column.
async function unpackTexts(name) {
  const [texts, codes] = await Promise.all([unpack(`${name}-texts`), unpackSteps(name)]);
  return texts && ((place) => (codes[place] < 0 ? null : texts[codes[place]]));
}

function filledArray(length, valueOf) {
  const values = new Array(length);
  for (let index = 0; index < length; index++) values[index] = valueOf(index);
  return values;
}

function runningSums(counts) {
  const sums = [0];
  for (const count of counts) sums.push(sums.at(-1) + count);
  return sums;
}

// A gene's slot is its place along the leaves of all trees. The unassigned genes have the last slots.
async function unpackSlots(orthogroup, groupCount) {
  const sizes = new Int32Array(groupCount + 1);
  const bin = (gene) => (orthogroup[gene] < 0 ? groupCount : orthogroup[gene]);
  for (let gene = 0; gene < orthogroup.length; gene++) sizes[bin(gene)]++;
  const firstSlot = runningSums(sizes);
  const next = Int32Array.from(firstSlot);
  const byGroup = new Int32Array(orthogroup.length);
  for (let gene = 0; gene < orthogroup.length; gene++) byGroup[next[bin(gene)]++] = gene;
  const geneInSlot = (await unpackSteps("leaf_order")).map((place) => byGroup[place]);
  const slot = new Int32Array(orthogroup.length);
  for (let place = 0; place < slot.length; place++) slot[geneInSlot[place]] = place;
  return { firstSlot, geneInSlot, slot };
}

// Resolves to the columns that geneView() takes, and some more; or to null if the page has no genes.
async function unpackGenes(groupCount) {
  const orthogroup = await unpackSteps("orthogroup");
  if (!orthogroup) return null;
  const count = orthogroup.length;
  const { firstSlot, geneInSlot, slot } = await unpackSlots(orthogroup, groupCount);
  const [stem, chrom, name, description, flaw] = await Promise.all(["id_stem", "chrom", "name", "description", "flaw"].map(unpackTexts));
  const [genome, digits, number, lineal, fused] =
    await Promise.all(["genome", "id_digits", "id_number", "lineal_group", "fused"].map((column) => unpackSteps(column)));
  const [start, span] = [await unpackNumbers("gap", Float64Array), await unpackSteps("span", Float64Array)];
  const end = new Float64Array(count);
  for (let gene = 0; gene < count; gene++) {
    if (gene) start[gene] += end[gene - 1];
    end[gene] = start[gene] + span[slot[gene]];
  }
  const [nearest, proteinId] = [await unpackNumbers("nearest"), await unpackTexts("protein_id")];
  const [pieces, wholes] = [await unpackSteps("pieces"), await unpackSteps("wholes")];
  return {
    genome, orthogroup, start, end,
    id: filledArray(count, (gene) => stem(gene) + (digits[gene] ? String(number[gene]).padStart(digits[gene], "0") : "")),
    chrom: filledArray(count, chrom),
    strand: await unpackNumbers("strand", Int8Array),
    name: filledArray(count, (gene) => name(slot[gene])),
    description: description && filledArray(count, (gene) => description(slot[gene])),
    proteinId: (gene) => proteinId?.(slot[gene]) ?? null,
    linealGroup: (gene) => (lineal[slot[gene]] < 0 ? null : lineal[slot[gene]]),
    flaw: (gene) => flaw(slot[gene]),
    pieceOf: (gene) => wholes[pieces.indexOf(gene)] ?? null,
    isFused: (gene) => fused.includes(gene),
    nearestHomolog: (unassigned) => nearest[slot[unassigned] - firstSlot[groupCount]],
    membersOf: (group) => geneInSlot.subarray(firstSlot[group], firstSlot[group + 1]),
  };
}

// Resolves to a function from an orthogroup to the nodes of its tree, in preorder. A node has
// { parent, children, event, role, length, duplicatedOn, gene, firstLeaf, endLeaf }; the leaves count in membersOf().
async function unpackTrees({ orthogroups, nodes: speciesNodes }, genes) {
  const [kinds, duplicatedOn, halves] =
    await Promise.all([unpackNumbers("node_kind", Int8Array), unpackNumbers("duplicated_on"), unpackNumbers("node_length", Uint16Array)]);
  const [firstNode, firstDuplication] = [orthogroups.nodes, orthogroups.duplications].map(runningSums);
  const lengthOf = (node) => (halves ? new Float32Array(Uint32Array.of(halves[node] << 16).buffer)[0] : 0);
  const built = new Map();

  function build(group) {
    const members = genes.membersOf(group);
    const [nodes, unfinished] = [[], []];
    let [leaves, duplications] = [0, firstDuplication[group]];
    for (let index = firstNode[group]; index < firstNode[group + 1]; index++) {
      const [event, role, parent] = [EVENTS[kinds[index] >> 2], ROLES[kinds[index] & 3], unfinished.at(-1) ?? null];
      const node = { parent, children: [], event, role, length: lengthOf(index), firstLeaf: leaves };
      nodes.push(node);
      if (parent?.children.push(node) === 2) unfinished.pop();
      if (event === "duplication") node.duplicatedOn = speciesNodes[duplicatedOn[duplications++]].name;
      if (event === "gene") node.gene = members[leaves++];
      else unfinished.push(node);
    }
    for (const node of nodes.toReversed()) node.endLeaf = node.children[1]?.endLeaf ?? node.firstLeaf + 1;
    return nodes;
  }

  return (group) => {
    if (built.size > 500) built.clear();
    if (!built.has(group)) built.set(group, build(group));
    return built.get(group);
  };
}

// Resolves to the look-ups in the matrix, which may have rows for only some of very many genomes.
async function unpackPresence({ matrix }) {
  const [cells, ...kindsOfFindings] = await Promise.all([unpackBytes("statuses"), unpack("flawed"), unpack("missing")]);
  const statusOf = (group, row) => matrix.statuses[cells[group * matrix.genomes.length + row]];

  function statusesOf(group) {
    const statuses = matrix.genomes.map((genome, row) => ({ genome, status: statusOf(group, row) }));
    for (const findings of kindsOfFindings.filter(Boolean)) {
      for (let found = findings.orthogroup.indexOf(group); findings.orthogroup[found] === group; found++) {
        for (const column of ["cause", "chrom", "start", "end"]) statuses[findings.row[found]][column] = findings[column][found];
      }
    }
    return statuses;
  }

  // For each status, how many genomes have it in each orthogroup.
  function countsByStatus() {
    const rows = matrix.genomes.length;
    const counts = matrix.statuses.map(() => new Int32Array(cells.length / rows));
    for (let group = 0, cell = 0; cell < cells.length; group++) {
      for (let row = 0; row < rows; row++) counts[cells[cell++]][group]++;
    }
    return Object.fromEntries(matrix.statuses.map((status, code) => [status, counts[code]]));
  }

  return { statusOf, statusesOf, countsByStatus };
}
