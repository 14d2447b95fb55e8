import shlex
from fnmatch import fnmatchcase

import pytest

from orthoduck import InputError
from orthoduck.readers.annotations.names import renamings
from orthoduck.readers.annotations.patches import patch_like, warn_of_patches
from tests.readers.annotations.writing import gff, places


def genes(**counts):
    """So many genes on each sequence, one in every 100 bases."""
    rows = [(name, 100 * index) for name, count in counts.items() for index in range(count)]
    return gff(*(f"{name} gene {at + 1} {at + 50} + . ID={name}_{at}" for name, at in rows))


def test_foreign_names_are_refused_with_examples_from_both_sides(read):
    with pytest.raises(InputError, match="annotation has NC_1; the genome has one, two"):
        read(genes(NC_1=2), {"one": 900, "two": 900})


def test_one_small_shared_sequence_is_no_fit(read):
    with pytest.raises(InputError, match="20 of its 21 genes"):
        read(genes(NC_1=20, MT=1), {"one": 9000, "MT": 100})


def test_swapped_files_are_told_by_names(read):
    with pytest.raises(InputError, match="look swapped"):
        read(genes(b=2), {"a": 900}, other={"b": 900})


def test_swapped_files_with_shared_names_are_told_by_coordinates(read):
    with pytest.raises(InputError, match=r"c_9900 ends at 9,950 but c has 9,700 bases.*look swapped"):
        read(genes(c=100), {"c": 9700}, other={"c": 10_000})


def test_another_assembly_is_told_by_its_stated_lengths(read):
    with pytest.raises(InputError, match="c has 800 bases in the annotation and 900 in the genome"):
        read("##sequence-region c 1 800\n" + genes(c=2), {"c": 900})


def test_a_stated_region_that_only_bounds_the_genes_is_no_length(read):
    assert (
        len(
            read(
                "##sequence-region c 1 50\n##sequence-region d 5 9\n##sequence-region e 7 9\n" + genes(c=1),
                {"c": 900},
            ).genes
        )
        == 1
    )


@pytest.mark.parametrize(
    ("counts", "length"), [({"c": 4}, 200), ({"c": 500}, 47_500), ({"c": 50, "d": 50, "e": 50}, 4900)]
)
def test_another_assembly_is_told_by_genes_beyond_the_ends(read, counts, length):
    with pytest.raises(InputError, match="beyond a sequence's end"):
        read(genes(**counts), dict.fromkeys(counts, length))


def test_a_partial_fit_warns_with_counts(read, caplog):
    assert len(read(genes(c=10, d=3), {"c": 900}).genes) == 9
    assert "left out 3 of 13 genes, on 1 sequence that a.fa lacks (d)" in caplog.text
    assert "1 of its 13 genes lie beyond" in caplog.text


def test_one_chosen_chromosome_fits_a_whole_annotation(read):
    assert len(read(genes(c=1, d=50), {"c": 900}, other={"c": 900, "d": 9000}).genes) == 1


def test_an_unmarked_circle_is_presumed_aloud(read, caplog):
    assert places(read(genes(c=3), {"c": 220}))[-1] == ("c_200", "c", 200, 250, 1)
    assert "cross the origin" in caplog.text


def test_names_are_reconciled_aloud(read, caplog):
    assert {gene.sequence for gene in read(genes(chr1=1, chrM=1), {"1": 900, "MT": 900}).genes} == {"1", "MT"}
    assert "chr1 as 1, chrM as MT" in caplog.text


@pytest.mark.parametrize(
    ("annotated", "genome", "expected"),
    [
        (["1", "X"], ["Chr01", "chrX"], {"1": "Chr01", "X": "chrX"}),
        (["chrUn_KI270302v1"], ["KI270302.1"], {"chrUn_KI270302v1": "KI270302.1"}),
        (["NC_000913"], ["NC_000913.3"], {"NC_000913": "NC_000913.3"}),
        (["NC_000913.2"], ["NC_000913.3"], {}),
        (["c1 a whole header"], ["c1"], {"c1 a whole header": "c1"}),
        (["c_1_a_whole_header"], ["c_1", "c_2"], {"c_1_a_whole_header": "c_1"}),
        (["scaffold_1_2"], ["scaffold_1"], {}),
        (["gnl|X|c_1"], ["c_1"], {"gnl|X|c_1": "c_1"}),
        (["OZ900001"], ["ENA|OZ900001|OZ900001.1"], {"OZ900001": "ENA|OZ900001|OZ900001.1"}),
        (["NC_000913.3"], ["gi|5|ref|NC_000913.3|"], {"NC_000913.3": "gi|5|ref|NC_000913.3|"}),
        (["c1 one", "c1 two"], ["c1"], {}),
        (["1"], ["chr1", "Chr1"], {}),
        (["1", "chr1"], ["chr1"], {}),
    ],
)
def test_only_unambiguous_names_are_reconciled(annotated, genome, expected):
    assert renamings(annotated, genome) == expected


def test_genes_on_patches_are_left_out_even_if_the_genome_has_them(read, caplog):
    annotation = read(genes(c=1, HG1_PATCH=2, LRG_1=1), {"c": 900, "HG1_PATCH": 900})
    assert [gene.sequence for gene in annotation.genes] == ["c"]
    assert "left out 3 genes on patches" in caplog.text


def test_refseqs_alternate_loci_are_told_by_their_band(read):
    regions = [
        f"{name} region 1 900 + . ID={name};gbkey=Src;genome=genomic;map={place}"
        for name, place in (("NT_1", "unlocalized"), ("NT_2", "6p21.3"))
    ]
    annotation = read(gff(*regions) + genes(NT_1=1, NT_2=1), {"NT_1": 900, "NT_2": 900})
    assert [gene.sequence for gene in annotation.genes] == ["NT_1"]


def test_a_region_that_ends_beyond_the_sequence_shows_another_assembly(read):
    with pytest.raises(InputError, match="at least 5,000 bases"):
        read("##sequence-region c 21 5000\n" + genes(c=2), {"c": 900})


def test_a_haplotype_that_is_compared_alone_keeps_its_genes(read):
    assert len(read(genes(c=1, HSCHR6_MHC_COX=2), {"HSCHR6_MHC_COX": 900}).genes) == 2


PRIMARY = dict.fromkeys(["1", "chr1_hap1", "chrUn_KI270302v1", "KI270302.1", "NT_187361.1", "CHR_1"], "")
PATCHES = dict.fromkeys(
    [
        "CHR_HG1_PATCH",
        "HSCHR6_MHC_COX",
        "CHR_WSB_EIJ_MMCHR11_CTG1",
        "LRG_11",
        "chr6_cox_hap2",
        "chr1_KI2v1_alt",
    ],
    "",
) | {
    "NT_187515.1": "Homo sapiens chromosome 1 genomic scaffold, GRCh38 alternate locus group ALT_REF_LOCI_1",
    "odd": "dna:chromosome chromosome:GRCh38:odd:1:9:1 PATCH_FIX",
}


def test_the_suggested_patterns_leave_out_the_patches_and_nothing_else(caplog):
    sequences = PRIMARY | PATCHES
    assert {name for name, text in sequences.items() if patch_like(name, text)} == set(PATCHES)
    warn_of_patches(sequences, sequences.values(), 2)
    options = shlex.split(caplog.messages[0].partition("out with: ")[2])
    assert set(options[::2]) == {"--exclude2"}
    assert {name for name in sequences if any(fnmatchcase(name, p) for p in options[1::2])} == set(PATCHES)


def test_a_primary_assembly_draws_no_warning(caplog):
    warn_of_patches(PRIMARY, PRIMARY.values(), 1)
    assert not caplog.messages
