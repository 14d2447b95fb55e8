"""A small human and chimpanzee in the layouts of Ensembl release 81, with a later release's homologies.

Compara 81 lacks the pair UNLISTED. The later release has it, and has dropped RETRACTED.
"""

import gzip
import io
import random
import tarfile
from typing import NamedTuple

from examples.make_example import Part, ancestor, mutated, rearranged
from tests.helpers import fasta_text, reverse_complement

UNLISTED, RETRACTED = "abc3", "abc4"
_CHROMOSOMES = ("1", "21", "X")
_NULL = "\\N"
_CORE_COLUMNS = {
    "gene": "gene_id biotype analysis_id seq_region_id seq_region_start seq_region_end seq_region_strand "
    "display_xref_id source status description is_current canonical_transcript_id stable_id version "
    "created_date modified_date",
    "seq_region": "seq_region_id name coord_system_id length",
    "coord_system": "coord_system_id species_id name version rank attrib",
    "attrib_type": "attrib_type_id code name description",
    "seq_region_attrib": "seq_region_id attrib_type_id value",
}
_HOMOLOGY_COLUMNS = (
    "gene_stable_id protein_stable_id species identity homology_type homology_gene_stable_id "
    "homology_protein_stable_id homology_species homology_identity dn ds goc_score wga_coverage "
    "is_high_confidence homology_id"
)


class Placed(NamedTuple):
    chrom: str
    start: int
    part: Part


class Species:
    def __init__(self, name, prefix, chromosomes, chance):
        self.name, self.letters, self.descendant = name, {}, {}
        for chrom, parts in zip(_CHROMOSOMES, chromosomes.values(), strict=True):
            letters = ""
            for part in parts:
                evolved = mutated(part, 0.006, chance)
                self.descendant[part.bases, part.name] = Placed(chrom, len(letters), evolved)
                letters += evolved.forward_bases()
            self.letters[chrom] = letters
        self.genes = {name: placed for (_, name), placed in self.descendant.items() if name}
        self.ids = {name: f"{prefix}{number:011}" for number, name in enumerate(self.genes, start=1)}


def write_ensembl_files(folder):
    """Returns the stable ids of the lineal orthologs, by their name."""
    chance = random.Random(81)
    common = ancestor(chance)
    human = Species("homo_sapiens", "ENSG", common, chance)
    chimp = Species("pan_troglodytes", "ENSPTRG", rearranged(common), chance)
    for label, species in (("human", human), ("chimp", chimp)):
        records = {f"{chrom} dna_sm:chromosome REF": letters for chrom, letters in species.letters.items()}
        _write(folder / f"{label}.fa.gz", fasta_text(records))
        _write_core(folder / f"{label}_core", species)
    _write_net(folder / "lastz_net.tar.gz", human, chimp)
    pairs = {name: (human.ids[name], chimp.ids[name]) for name in human.ids if name in chimp.ids}
    _write_compara(folder / "compara_81", human, chimp, [pairs[name] for name in pairs if name != UNLISTED])
    rows = [
        (one, "P1", human.name, 99, "ortholog_one2one", two, "P2", chimp.name, 99, *["NULL"] * 4, 1, number)
        for number, (one, two) in enumerate(pairs[name] for name in pairs if name != RETRACTED)
    ]
    _write_table(folder / "later.homologies.tsv.gz", [_HOMOLOGY_COLUMNS.split(), *rows])
    return pairs


def _write(path, text):
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(gzip.compress(text.encode(), 1))


def _write_table(path, rows):
    _write(path, "".join("\t".join(map(str, row)) + "\n" for row in rows))


def _write_core(folder, species):
    regions = {chrom: number for number, chrom in enumerate(species.letters, start=1)}
    date = "2015-07-01 00:00:00"
    tables = {
        "gene": [
            (
                *(key, "protein_coding", 1, regions[chrom], start + 1, start + len(part.bases)),
                *(int(part.strand + "1"), _NULL, "ensembl", "KNOWN", f"{name} protein", 1, key),
                *(species.ids[name], 1, date, date),
            )
            for key, (name, (chrom, start, part)) in enumerate(species.genes.items(), start=1)
        ],
        "seq_region": [(key, chrom, 1, len(species.letters[chrom])) for chrom, key in regions.items()],
        "coord_system": [(1, 1, "chromosome", "test", 1, "default_version")],
        "attrib_type": [(6, "toplevel", "Top Level", _NULL), (16, "non_ref", "Non Reference", _NULL)],
        "seq_region_attrib": [(key, 6, 1) for key in regions.values()],
    }
    schema = ""
    for table, rows in tables.items():
        _write_table(folder / f"{table}.txt.gz", rows)
        columns = _CORE_COLUMNS[table].split()
        lines = "".join(f"  `{column}` text,\n" for column in columns)
        schema += f"CREATE TABLE `{table}` (\n{lines}  PRIMARY KEY (`{columns[0]}`)\n) ENGINE=MyISAM;\n"
    _write(folder / f"{species.name}_core_81.sql.gz", schema)


def _write_compara(folder, human, chimp, pairs):
    genomes = {1: human, 2: chimp}
    genes = [(genome, gene) for genome, species in genomes.items() for gene in species.ids.values()]
    member = {gene: key for key, (_, gene) in enumerate(genes, start=1)}
    tables = {
        "genome_db": [
            (key, key, one.name, "test", 1, "2015", 1, 1, _NULL, _NULL) for key, one in genomes.items()
        ],
        "gene_member": [
            (member[gene], gene, 1, "ENSEMBLGENE", genome, genome, *[_NULL] * 7, *[0] * 6)
            for genome, gene in genes
        ],
        "homology": [(key, 1, "ortholog_one2one", 1, *[_NULL] * 8) for key in range(1, len(pairs) + 1)],
        "homology_member": [
            (key, member[gene], member[gene], "100M", 100, 99, 99)
            for key, pair in enumerate(pairs, start=1)
            for gene in pair
        ],
    }
    for table, rows in tables.items():
        _write_table(folder / f"{table}.txt.gz", rows)


def _write_net(path, human, chimp):
    """The true alignment: a block for each part that both inherited, and a MAF file for each chromosome."""
    texts = dict.fromkeys(human.letters, "##maf version=1\n\n")
    for origin, one in human.descendant.items():
        if two := chimp.descendant.get(origin):
            size, length1, length2 = (
                len(one.part.bases),
                len(human.letters[one.chrom]),
                len(chimp.letters[two.chrom]),
            )
            start, strand, letters = two.start, "+", two.part.forward_bases()
            if one.part.strand != two.part.strand:
                start, strand, letters = length2 - start - size, "-", reverse_complement(letters)
            texts[one.chrom] += (
                f"# id: {one.start}\na\n"
                f"s {human.name}.{one.chrom}    {one.start} {size} + {length1} {one.part.forward_bases()}\n"
                f"s {chimp.name}.{two.chrom} {start} {size} {strand} {length2} {letters}\n\n"
            )
    with tarfile.open(path, "w:gz", compresslevel=1) as archive:
        for chrom, text in texts.items():
            member = tarfile.TarInfo(f"lastz_net/lastz_net.{chrom}_1.maf")
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
