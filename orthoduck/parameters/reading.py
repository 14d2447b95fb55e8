"""What the content of a file must show before its names are believed."""

from typing import Annotated, NamedTuple


class FileKinds(NamedTuple):
    """Judged on the first 64 kB of a file in a folder."""

    min_sequence_lines: Annotated[
        float, "share of lines", "Prose that quotes with > has few lines of residues alone"
    ] = 0.9
    min_coding_count: Annotated[int, "records", "A plasmid or two may start at a gene by chance"] = 3
    min_coding_records: Annotated[
        float,
        "share of records",
        "A file of CDSs has some partial genes and RNAs. Of contigs, 2% are whole codons from a start codon",
    ] = 0.7


class Isoforms(NamedTuple):
    """Isoforms share whole exons, while paralogs differ at scattered residues."""

    shared_exon: Annotated[
        int, "residues", "Half of a typical exon, and far more than unrelated proteins share by chance"
    ] = 20
    min_distinct_residues: Annotated[
        int, "kinds of residue", "Unrelated proteins share runs of X or Q, and other simple repeats"
    ] = 4
    min_locus_tags: Annotated[
        int, "proteins", "Fewer cannot show that most of those with one stem are unrelated"
    ] = 4
    window: Annotated[int, "residues", "Half of such windows are identical only above 97% identity"] = 30
    min_identical_windows: Annotated[
        float, "share of windows", "Where only a title or a symbol proposes a gene, paralogs have it too"
    ] = 0.5
    min_confirmed_names: Annotated[
        int, "genes", "One pair of alike proteins named .1 and .2 may be a tandem duplication"
    ] = 2
    min_confirmed_share: Annotated[
        float, "share of genes", "If an ending numbers isoforms, nearly all that share a stem are alike"
    ] = 0.7
    max_isoforms: Annotated[
        int, "proteins", "A plain number that counts further numbers the genes of a sequence"
    ] = 50


class Loci(NamedTuple):
    """Whether a protein is as long as the locus that bears its name."""

    max_length_ratio: Annotated[
        float,
        "ratio",
        "Releases move start codons and exons, but two thirds of unrelated proteins differ by more",
    ] = 1.5
    length_slack: Annotated[int, "residues", "A stop codon, and a partial codon at either end"] = 3
    max_misfits: Annotated[
        float, "share of proteins", "With more, the names agree by chance, as between two runs of one tool"
    ] = 0.5
    min_gene_span: Annotated[
        int, "bases", "If most loci are shorter, the file gives ranks or start sites and no lengths"
    ] = 30


class GeneticCodes(NamedTuple):
    """When stop codons inside CDSs show another genetic code."""

    min_broken: Annotated[int, "CDSs", "Any genome has a few broken genes"] = 3
    min_broken_in_genome: Annotated[
        float, "share of CDSs", "More than the broken genes of a sound annotation"
    ] = 0.1
    min_broken_on_sequence: Annotated[
        float, "share of CDSs", "Among thousands of scaffolds, some have several broken genes by chance"
    ] = 0.5
    min_reassigned_codons: Annotated[
        int, "codons", "Nonsense mutations give a gene one stop codon, of any of the three kinds"
    ] = 10
    min_mended: Annotated[float, "share of broken CDSs", "The rest may be broken under any code"] = 0.7
    tolerance: Annotated[
        float, "share of CDSs", "Codes that differ on fewer CDSs differ only on broken or partial genes"
    ] = 0.05
    min_expected_codons: Annotated[
        float, "codons", "Sense codons that are expected this often are absent with a chance of 1 in 20,000"
    ] = 10.0
    max_animal_mitochondrion: Annotated[int, "bases", "Nearly all have 14 to 20 kb"] = 20_000
    min_hydrophobic_codons: Annotated[
        float,
        "share of codons",
        "T is the second base of 40% or more of the codons for a mitochondrion's membrane proteins, "
        "and of about 30% elsewhere",
    ] = 0.38


FILE_KINDS = FileKinds()
ISOFORMS = Isoforms()
LOCI = Loci()
GENETIC_CODES = GeneticCodes()
