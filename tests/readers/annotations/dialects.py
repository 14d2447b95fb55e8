"""A seeded genome with its genes, and the same genes as each producer writes them."""

import random
from itertools import pairwise
from typing import NamedTuple

from tests.readers.annotations.writing import SENSE_CODONS, genbank


class Made(NamedTuple):
    name: str
    strand: str
    isoforms: list  # each a list of coding spans in order of position, with the stop codon
    bases: str  # of the first isoform, which is the longest

    @property
    def span(self):
        return self.isoforms[0][0][0], self.isoforms[0][-1][1]


def make_genome(seed, count=8):
    rng, letters, genes = random.Random(seed), "", []
    for number in range(count):
        letters += "".join(rng.choices("ACGT", k=rng.randint(5, 40)))
        bases = "ATG" + "".join(rng.choices(SENSE_CODONS, k=rng.randint(25, 60))) + "TAA"
        strand = rng.choice("+-")
        laid = bases if strand == "+" else bases[::-1].translate(str.maketrans("ACGT", "TGCA"))
        cuts = [0, *sorted(rng.sample(range(10, len(laid) - 10, 4), rng.randint(0, 3))), len(laid)]
        spans = []
        for start, end in pairwise(cuts):
            spans.append((len(letters), len(letters) + end - start))
            letters += laid[start:end] + "N" * rng.randint(20, 30)
        isoforms = [spans]
        if len(spans) > 1 and rng.random() < 0.5:  # a later start
            early, late = (spans[0][0] + 6, spans[0][1]), (spans[-1][0], spans[-1][1] - 6)
            isoforms.append([early, *spans[1:]] if strand == "+" else [*spans[:-1], late])
        genes.append(Made(f"g{number}", strand, isoforms, bases))
    return letters, genes


def _phased(gene, spans):
    length = 0
    for start, end in spans if gene.strand == "+" else spans[::-1]:
        yield start, end, -length % 3
        length += end - start


def table(gene_row=None, transcript_row=None, cds_row=None, exon_row=None, stop_row=None, **habits):
    """A writer of GFF. Each row is a template of its last column, or None for no such rows."""

    def write(letters, genes):
        rows = []

        def add(kind, start, end, template, phase=".", **names):
            if template is not None:
                cells = "c", "x", habits.get(kind, kind), start + 1, end, ".", gene.strand, phase
                rows.append("\t".join([*map(str, cells), template.format(g=gene.name, **names)]) + "\n")

        for gene in genes:
            add("gene", *gene.span, gene_row)
            for number, spans in enumerate(gene.isoforms[: habits.get("isoforms")], start=1):
                name, pieces = f"{gene.name}.t{number}", list(_phased(gene, spans))
                add("mRNA", spans[0][0], spans[-1][1], transcript_row, t=name)
                for piece, (start, end, phase) in enumerate(pieces, start=1):
                    add("exon", start, end, exon_row, t=name, n=piece)
                    if stop_row and piece == len(pieces):
                        stop = end - 3 if gene.strand == "+" else start
                        add("stop_codon", stop, stop + 3, stop_row, 0, t=name)
                        start, end = (start, stop) if gene.strand == "+" else (stop + 3, end)
                    add("CDS", start, end, cds_row, habits.get("phase", phase), t=name, n=piece)
        return "".join(habits.get("order", list)(rows))

    return write


def by_position(rows):
    return sorted(rows, key=lambda row: int(row.split("\t")[3]))


def shuffled(rows):
    return random.Random(0).sample(rows, len(rows))


def bed12(letters, genes, separator="\t"):
    lines = []
    for gene in genes:
        for number, spans in enumerate(gene.isoforms):
            start, end = spans[0][0], spans[-1][1]
            sizes, offsets = (
                "".join(f"{b - a}," for a, b in spans),
                "".join(f"{a - start}," for a, _ in spans),
            )
            row = "c", start, end, f"{gene.name}.{number}", 0, gene.strand, start, end, 0, len(spans)
            lines.append(separator.join(map(str, (*row, sizes, offsets))) + "\n")
    return "".join(lines)


def gff2bed(letters, genes):
    rows = [line.split("\t") for line in by_position(DIALECTS["maker"](letters, genes).splitlines())]
    return "".join(
        "\t".join([c, str(int(start) - 1), end, "id", score, strand, source, kind, phase, last]) + "\n"
        for c, source, kind, start, end, score, strand, phase, last in rows
    )


def flat_file(letters, genes, key="locus_tag", kinds=("gene", "mRNA", "CDS")):
    features = []
    for gene in genes:
        for kind in kinds:
            for spans in [[gene.span]] if kind == "gene" else gene.isoforms:
                location = "join(" + ",".join(f"{start + 1}..{end}" for start, end in spans) + ")"
                location = location if gene.strand == "+" else f"complement({location})"
                features.append((kind, location, f'/{key}="{gene.name}"'))
    return genbank("c", letters, features).replace("c.1", "c")


def embl(letters, genes):
    features = flat_file(letters, genes).partition("Qualifiers\n")[2].partition("ORIGIN")[0].splitlines()
    head = f"ID   c; SV 1; linear; genomic DNA; STD; PRO; {len(letters)} BP."
    return "\n".join([head, *(f"FT{line[2:]}" for line in features), "SQ", f"     {letters} 9", "//\n"])


_GFF3 = "ID={g}", "ID={t};Parent={g}", "ID={t}.cds;Parent={t}", "ID={t}.e{n};Parent={t}"
_IDS = 'gene_id "{g}"; transcript_id "{t}";'
_NUMBERED = _IDS + ' exon_number "{n}";'
_BRAKER = 'transcript_id "file_1_{t}"; gene_id "file_1_{g}";'
_UCSC = 'gene_id "{t}"; transcript_id "{t}";'
DIALECTS = {
    "maker": table(*_GFF3),
    "shuffled": table(*_GFF3, order=shuffled),
    "liftoff": table(*_GFF3, phase="."),
    "all phases 0": table(*_GFF3, phase=0),
    "accessions": table(*_GFF3, gene="SO:0000704", mRNA="SO:0000234", CDS="SO:0000316"),
    "ensembl": table("ID=gene:{g}", "ID=transcript:{t};Parent=gene:{g}", "Parent=transcript:{t};rank={n}"),
    "an id a piece": table(*_GFF3[:2], "ID={t}.{n};Parent={t}"),
    "two cds in a gene": table("ID={g}", None, "ID={t};Parent={g}"),
    "no mrna rows": table("ID={g}", None, "Parent={t}"),
    "gffread": table(None, "ID={t};geneID={g}", "Parent={t}", "Parent={t}"),
    "miniprot": table(None, "ID={t}", "Parent={t}", None, "Parent={t}"),
    "cds only": table(None, None, "ID={g}", isoforms=1),
    "tair": table(*_GFF3[:2], "Parent={t},{t}-Protein;"),
    "coge": table("ID={g}", "ID={t}.m;Name={t};Parent={g}", "ID={t}.c{n};Name={t}", order=by_position),
    "geneious": table("Name={g} gene", None, "Name={g} CDS;ID={t}"),
    "metaeuk": table(
        "TCS_ID={g}",
        "TCS_ID={t};Parent={g}",
        "TCS_ID={t}c{n};Parent={t}e{n}",
        "TCS_ID={t}e{n};Parent={t}",
        isoforms=1,
    ),
    "one id for all": table("ID=g", "ID=t;Parent=g", "ID=c;Parent=t", isoforms=1),
    "gencode": table('gene_id "{g}";', _IDS, _NUMBERED, _NUMBERED, _IDS),
    "sorted gtf": table(None, None, _NUMBERED, _NUMBERED, _IDS, order=by_position),
    "ucsc": table(None, None, _UCSC, _UCSC, _UCSC),
    "jgi": table(None, None, 'name "{g}"; proteinId {t}', 'name "{g}"; transcriptId 1', isoforms=1),
    "augustus": table("{g}", "{t}", _IDS, mRNA="transcript"),
    "augustus exons": table("{g}", "{t}", _IDS, CDS="internal"),
    "augustus without gene_id": table("{g}", "{t}", 'transcript_id "{t}";'),
    "braker": table("{g}", "{t}", _BRAKER, _BRAKER, _BRAKER),
    "sorted braker": table("{g}", "{t}", _BRAKER, _BRAKER, order=by_position),
    "bed12": bed12,
    "bed12 with spaces": lambda *genome: bed12(*genome, " "),
    "gff2bed": gff2bed,
    "genbank": flat_file,
    "genbank without genes": lambda *genome: flat_file(*genome, "gene", ["CDS"]),
    "embl": embl,
}
