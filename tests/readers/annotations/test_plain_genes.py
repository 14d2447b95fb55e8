"""The genes that are made from columns, beside those that the general rules make of the same rows."""

import logging
import random

import pytest

from orthoduck import InputError
from orthoduck.readers.annotations import gff as gff_reader
from orthoduck.readers.annotations.records import PackedExons, PackedParts

EXTRAS = [
    *("partial=true", "partial=00", "start_range=.,1", "biotype=processed_pseudogene", "pseudo=no"),
    *("Name=a", "Name=NA", "gene=b", "product=a", "product=p%2C q", "description=+x+y", "Note=n", "note=+"),
    *("pseudo=true", "gene_biotype=lncRNA", "gbkey=tRNA", "ncRNA_class=other", "locus_tag=t", "pacid=7"),
    *("protein_id=p1", "proteinId=p2", "transcript_id=x", "transl_table=11", "exon_id=e", "old_locus_tag=o"),
]
ODD_EXTRAS = [
    "exception=trans-splicing",
    "part=1",
    "Name=",
    'Note="q"',
    "Name= a",
    "gene_id=g1",
    "Note=é",
    "x",
]
ODD_TYPES = ["stop_codon", "selenocysteine", "sequence_feature", "cds", "miRNA", "gene", "five_prime_UTR"]


def extras(chance):
    return chance.sample(EXTRAS, chance.choice([0, 0, 1, 2, 4]))


def pieces(chance, kind, start, parent):
    """With one id, an id each, or none; with right phases, or none."""
    ids = chance.choice([[], [f"ID={kind}-{parent}"], [f"ID={kind}-{parent}-{{}}"]])
    order, shared = chance.choice([1, 1, -1]), extras(chance)
    phase = chance.choice(".0") if kind == "CDS" else "."
    for number in range(chance.randint(1, 3)):
        first = start + 40 * number + chance.randint(0, 5)
        items = [*[*ids, f"Parent={parent}"][::order], *(extras(chance) if kind == "exon" else shared)]
        yield [kind, first, first + chance.choice([29, 29, 30]), phase, [i.format(number) for i in items]]


def gene_rows(chance, number):
    start, prefixed = 1 + 150 * number, chance.random() < 0.3
    gene = f"gene:g{number}" if prefixed else f"g{number}"
    rows = [[chance.choice(["gene", "pseudogene", "tRNA_gene"]), start, start + 160, ".", [f"ID={gene}"]]]
    parents = [gene] if chance.random() < 0.3 else []
    for isoform in range(chance.choice([0, 1, 1, 2, 3])):
        parents.append(f"{'transcript:' * prefixed}t{number}.{isoform}")
        items = [f"ID={parents[-1]}", f"Parent={gene}"]
        rows.append(
            [chance.choice(["mRNA", "mRNA", "lnc_RNA", "transcript"]), start, start + 130, ".", items]
        )
    for row in rows:
        row[-1] += extras(chance)
    for parent in parents:
        for kind, share in (("exon", 0.7), ("CDS", 0.7), ("UTR", 0.1)):
            if chance.random() < share:
                rows += pieces(chance, kind, start, parent)
    if chance.random() < 0.1:
        rows.append(["ribosome_entry_site", start, start + 5, ".", [f"ID=site{number}", f"Parent={gene}"]])
    sequence, strand = chance.choice("cd"), chance.choice("++--.")
    return [[sequence, "s", kind, a, b, ".", strand, phase, items] for kind, a, b, phase, items in rows]


def spoil(chance, rows):
    row, other = chance.choice(rows), chance.choice(rows)
    match chance.randrange(9):
        case 0:
            row[8] = [*row[8], chance.choice(ODD_EXTRAS)]
        case 1:
            row[2] = chance.choice(ODD_TYPES)
        case 2:
            rows.remove(row)
        case 3:
            rows.insert(chance.randrange(len(rows)), list(row))
        case 4:
            row[8] = other[8]
        case 5:
            row[3:5] = other[3:5]
        case 6:
            row[0], row[6] = other[0], other[6]
        case 7:
            row[8] = [item for item in row[8] if not item.startswith("Parent")] or ["ID=lone"]
        case 8:
            row[7] = chance.choice("012.")


def random_file(chance):
    rows = [row for number in range(8) for row in gene_rows(chance, number)]
    for _ in range(chance.choice([0, 1, 3, 6])):
        spoil(chance, rows)
    if chance.random() < 0.2:
        chance.shuffle(rows)
    return "".join("\t".join([*map(str, row[:8]), ";".join(row[8])]) + "\n" for row in rows)


def outcome(read, caplog, content, whole):
    caplog.clear()
    try:
        annotation = read(content, whole=whole)
    except InputError as error:
        return str(error)
    # Only a file of proteins is matched by the synonyms, and its annotation is not read whole.
    synonyms = [] if whole else [set(gene.synonyms) - {None} for gene in annotation.genes]
    return annotation, synonyms, caplog.messages


@pytest.mark.parametrize("whole", [False, True])
def test_columns_give_the_genes_of_the_general_rules(read, monkeypatch, caplog, whole):
    monkeypatch.setattr(logging.getLogger("orthoduck"), "propagate", True)
    packed = []
    for seed in range(100):
        content = random_file(random.Random(seed))
        outcomes = []
        for smallest in (2 * len(content), 0):
            monkeypatch.setattr(gff_reader, "SMALLEST_SCANNED_BLOCK", smallest)
            outcomes.append(outcome(read, caplog, content, whole))
        assert outcomes[0] == outcomes[1], content
        transcripts = [own for gene in outcomes[1][0].genes for own in gene.transcripts]
        packed += [isinstance(cds.parts, PackedParts) for own in transcripts for cds in own.cdss]
        packed += [isinstance(own.exons, PackedExons) for own in transcripts if own.exons]
    assert 0.5 < sum(packed) / len(packed) < 1
