"""Write small annotations, and view what was read."""

import itertools

SENSE_CODONS = sorted(set(map("".join, itertools.product("ACGT", repeat=3))) - {"TAA", "TAG", "TGA"})


def gff(*rows):
    """Each row is a comment, or 'sequence type start end strand phase attributes'."""
    lines = []
    for row in rows:
        if not row.startswith(("#", ">")) and " " in row:
            sequence, kind, start, end, strand, phase, attributes = row.split(" ", 6)
            row = "\t".join([sequence, "test", kind, start, end, ".", strand, phase, attributes])
        lines.append(row + "\n")
    return "".join(lines)


def genbank(name, bases, features=(), shape="linear"):
    """Each feature is (key, location, qualifier lines...)."""
    lines = [
        f"LOCUS       {name}   {len(bases)} bp    DNA     {shape} BCT 01-JAN-2020",
        "DEFINITION  A test",
        "            record.",
        f"VERSION     {name}.1",
        "FEATURES             Location/Qualifiers",
    ]
    for key, location, *qualifiers in features:
        lines += [f"     {key:<16}{location}", *(" " * 21 + qualifier for qualifier in qualifiers)]
    lines += ["ORIGIN", *(f"{at + 1:>9} {bases[at : at + 60].lower()}" for at in range(0, len(bases), 60))]
    return "\n".join([*lines, "//", ""])


def places(annotation):
    return sorted((g.gene_id, g.sequence, g.start, g.end, g.strand) for g in annotation.genes)


def labels(annotation):
    return {gene.gene_id: (gene.name, gene.biotype, gene.description) for gene in annotation.genes}


def pieces(annotation):
    return {
        coding.label: [part[1:] for part in coding.parts] for gene in annotation.genes for coding in gene.cdss
    }
